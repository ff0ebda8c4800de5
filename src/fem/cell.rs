//! One cell or facet at the points of a rule: its map, its integration weight, and the fields and formulas there.
//!
//! The elements are differentiated by the barycentric coordinates λ₁…λ_D. So a vector is held by its products with
//! ∇λ₁…∇λ_D, which pair directly with those derivatives.

use super::{Lagrange, MAX_NODES, Rules, Tables};
use crate::Result;
use crate::formula::{Derivative, Program, Site, Variable};
use crate::mesh::{Barycentric, Mesh, Point, Simplex, dot};
use std::rc::Rc;

/// Writes the nodal values that the field with some number has on the cell.
pub type NodalValues<'a> = &'a dyn Fn(usize, &mut [f64]);

pub struct CellValues<const D: usize> {
    pub cell: usize,
    /// The facet that is integrated over, by the vertex that lies opposite; none for the cell itself.
    pub facet: Option<usize>,
    pub simplex: Simplex<D>,
    pub site: Site,
    /// Of the cell or the facet. Times a weight of the rule, it is that point's integration weight.
    pub measure: f64,
    /// ∇λ_d·∇λ_e
    pub metric: [Point<D>; D],
    pub tables: Rc<Tables>,
    /// The vertices of the cell or the facet.
    corners: [Point<D>; 4],
    /// Where the points of the rule lie; empty until a formula needs them.
    positions: Vec<Point<D>>,
    jets: Vec<f64>,
    inputs: Vec<f64>,
}

impl<const D: usize> CellValues<D> {
    /// The first cell of a mesh, with the standard one of these rules.
    pub fn new(mesh: &Mesh<D>, rules: &Rules) -> Self {
        let simplex = mesh.simplex(0);
        let mut values = Self {
            cell: 0,
            facet: None,
            simplex,
            site: Site::default(),
            measure: 0.0,
            metric: [[0.0; D]; D],
            tables: rules.standard(None).clone(),
            corners: simplex.vertices,
            positions: Vec::new(),
            jets: Vec::new(),
            inputs: Vec::new(),
        };
        values.move_to(mesh, 0, None);
        values
    }

    /// The site of a cell at t = 0.
    #[inline]
    pub fn site_of(_mesh: &Mesh<D>, _cell: usize) -> Site {
        Site::default()
    }

    /// Goes to a cell, or to one of its facets. A rule is to be chosen next.
    #[inline]
    pub fn move_to(&mut self, mesh: &Mesh<D>, cell: usize, facet: Option<usize>) {
        let simplex = mesh.simplex(cell);
        (self.cell, self.facet, self.simplex, self.site) = (cell, facet, simplex, Self::site_of(mesh, cell));
        (self.measure, self.corners) = (simplex.volume, simplex.vertices);
        self.metric = std::array::from_fn(|d| self.along(&simplex.gradients[d + 1]));
        self.positions.clear();
        if let Some(facet) = facet {
            let inward = &simplex.gradients[facet];
            (0..D).for_each(|axis| self.site.normal[axis] = -inward[axis] / dot(inward, inward).sqrt());
            self.measure = simplex.facet_measure(facet);
            self.corners[..3].copy_from_slice(&simplex.facet_vertices(facet));
        }
    }

    /// Goes to a time, with the rule that suits it.
    #[inline]
    pub fn choose_rule(&mut self, rules: &Rules, time: f64) {
        self.site.time = time;
        self.set_tables(rules.choose(self.vertices(), self.facet, self.site));
    }

    #[inline]
    pub fn set_tables(&mut self, tables: Rc<Tables>) {
        if !Rc::ptr_eq(&tables, &self.tables) {
            self.tables = tables;
            self.positions.clear();
        }
    }

    /// Of the cell or the facet.
    #[inline]
    pub fn vertices(&self) -> &[Point<D>] {
        &self.corners[..D + usize::from(self.facet.is_none())]
    }

    #[inline]
    pub fn point_count(&self) -> usize {
        self.tables.rule.weights.len()
    }

    pub fn position(&self, at: &Barycentric) -> Point<D> {
        self.simplex.point(at)
    }

    /// The products of a vector with ∇λ₁…∇λ_D.
    #[inline]
    pub fn along(&self, vector: &Point<D>) -> Point<D> {
        std::array::from_fn(|d| dot(&self.simplex.gradients[d + 1], vector))
    }

    /// ∇λ_d·T∇λ_e for a tensor T, which is given by rows.
    #[inline]
    pub fn along_both(&self, tensor: &[Point<D>; D]) -> [Point<D>; D] {
        let rows = tensor.map(|row| self.along(&row));
        let columns: [Point<D>; D] = std::array::from_fn(|e| self.along(&rows.map(|row| row[e])));
        std::array::from_fn(|d| columns.map(|column| column[d]))
    }

    /// A derivative by the axes, from the jet of a function.
    #[inline]
    fn derivative(&self, derivative: Derivative, jet: &[f64]) -> f64 {
        let slope = |d: usize, axis: u8| self.simplex.gradients[d + 1][axis as usize];
        match derivative {
            Derivative::Value => jet[0],
            Derivative::First(axis) => (0..D).map(|d| jet[1 + d] * slope(d, axis)).sum(),
            Derivative::Second(a, b) => {
                let second = |d: usize, e: usize| jet[1 + D + d.max(e) * (d.max(e) + 1) / 2 + d.min(e)];
                (0..D).map(|d| slope(d, a) * (0..D).map(|e| second(d, e) * slope(e, b)).sum::<f64>()).sum()
            }
        }
    }

    /// The value or a derivative of a polynomial, anywhere in the cell.
    pub fn derivative_at(
        &self,
        element: &Lagrange,
        nodal: &[f64],
        derivative: Derivative,
        at: &Barycentric,
    ) -> f64 {
        if derivative == Derivative::Value {
            return element.evaluate(nodal, at);
        }
        let mut basis = vec![0.0; (D + 1) * (D + 2) / 2 * nodal.len()];
        element.jets(at, &mut basis);
        let jet: Vec<f64> =
            basis.chunks_exact(nodal.len()).map(|row| crate::linalg::dense::dot(row, nodal)).collect();
        self.derivative(derivative, &jet)
    }

    /// A row of `rows` for each of the variables, which are sorted, from fields in the element of this degree.
    pub fn sample_fields(
        &mut self,
        variables: &[Variable],
        degree: usize,
        fields: NodalValues,
        rows: &mut Vec<f64>,
    ) {
        rows.clear();
        if variables.is_empty() {
            return;
        }
        let table = self.tables.of(degree);
        let nodal = &mut [0.0; MAX_NODES][..table.element.node_count()];
        for own in variables.chunk_by(|a, b| a.field() == b.field()) {
            fields(own[0].field().unwrap_or(0), nodal);
            if let [Variable::Field(_, Derivative::Value)] = own {
                table.values(nodal, &mut self.jets);
                rows.extend_from_slice(&self.jets);
                continue;
            }
            table.jets(nodal, &mut self.jets);
            for variable in own {
                let Variable::Field(_, derivative) = *variable else { continue };
                rows.extend(self.jets.chunks_exact(table.jet).map(|jet| self.derivative(derivative, jet)));
            }
        }
    }

    /// ∫ of a function, given at each point, times the value or a first derivative of each basis function.
    pub fn moments(&mut self, degree: usize, derivative: Derivative, values: &[f64], moments: &mut [f64]) {
        let table = self.tables.of(degree);
        if let Derivative::First(axis) = derivative {
            let slopes: [f64; 4] =
                std::array::from_fn(|i| if i == 0 { 0.0 } else { self.simplex.gradients[i][axis as usize] });
            self.jets.clear();
            self.jets
                .extend(values.iter().flat_map(|value| slopes[..=D].iter().map(move |slope| slope * value)));
            table.test(&self.jets, moments);
        } else {
            table.moments(values, moments);
        }
        moments.iter_mut().for_each(|moment| *moment *= self.measure);
    }

    /// A row of `values` for each formula, from a row of `inputs` for each of the program's.
    pub fn evaluate_with(&mut self, program: &Program, inputs: &[f64], values: &mut Vec<f64>) -> Result<()> {
        if self.positions.is_empty() {
            self.positions.extend(self.tables.rule.points.iter().map(|at| self.simplex.point(at)));
        }
        values.resize(program.formulas().len() * self.positions.len(), 0.0);
        program.evaluate(&self.positions, self.site, inputs, values)
    }

    /// A row of `values` for each formula, with the fields in the element of this degree.
    pub fn evaluate(
        &mut self,
        program: &Program,
        degree: usize,
        fields: NodalValues,
        values: &mut Vec<f64>,
    ) -> Result<()> {
        let mut inputs = std::mem::take(&mut self.inputs);
        self.sample_fields(program.inputs(), degree, fields, &mut inputs);
        let outcome = self.evaluate_with(program, &inputs, values);
        self.inputs = inputs;
        outcome
    }
}
