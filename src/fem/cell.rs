//! One cell or facet at the points of a rule: its map, its integration weight, and the fields and formulas there.
//!
//! The elements are differentiated by the barycentric coordinates λ₁…λ_D. So a vector is held by its products with
//! ∇λ₁…∇λ_D, which pair directly with those derivatives.
//!
//! On a curved cell these gradients differ from point to point, and each integrand is multiplied by the point's
//! `stretch`. The measure, the simplex and all densities stay those of the straight cell.

use super::images::Images;
use super::point_map::PointMap;
use super::{Lagrange, MAX_NODES, Placement, Rules, Tabulation};
use crate::Result;
use crate::formula::{Derivative, Program, Site, Variable};
use crate::mesh::{Barycentric, Chart, Mesh, Point, Simplex, dot};
use std::rc::Rc;
use std::sync::Arc;

/// Writes the nodal values that the field with some number has on the cell.
pub type NodalValues<'a> = &'a dyn Fn(usize, &mut [f64]);

pub struct CellValues {
    pub cell: usize,
    /// The facet that is integrated over, by the vertex that lies opposite; none for the cell itself.
    pub facet: Option<usize>,
    pub simplex: Simplex,
    pub site: Site,
    /// Of the straight cell or facet. Times a weight of the rule and the `stretch`, it is a point's integration weight.
    pub measure: f64,
    /// ∇λ_d·∇λ_e on the straight cell.
    pub metric: [Point; 3],
    pub tables: Rc<Tabulation>,
    /// The vertices of the cell or the facet.
    corners: [Point; 4],
    /// Where the points of the rule lie; empty until a formula needs them.
    positions: Vec<Point>,
    charts: Arc<[Chart]>,
    chart: Option<usize>,
    /// These are empty on a straight cell, and otherwise have an entry for each point of the rule.
    images: Images,
    maps: Vec<PointMap>,
    jets: Vec<f64>,
    inputs: Vec<f64>,
}

impl CellValues {
    /// The first cell of a mesh, with the standard one of these rules.
    pub fn new(mesh: &Mesh, rules: &Rules) -> Self {
        let simplex = mesh.simplex(0);
        let mut values = Self {
            cell: 0,
            facet: None,
            simplex,
            site: Site::default(),
            measure: 0.0,
            metric: [[0.0; 3]; 3],
            tables: rules.standard(None, false).clone(),
            corners: simplex.vertices,
            positions: Vec::new(),
            charts: mesh.charts.clone(),
            chart: None,
            images: Images::default(),
            maps: Vec::new(),
            jets: Vec::new(),
            inputs: Vec::new(),
        };
        values.move_to(mesh, 0, None);
        values
    }

    #[inline]
    pub fn dimension(&self) -> usize {
        self.simplex.dimension
    }

    /// Goes to a cell, or to one of its facets. A rule is to be chosen next.
    #[inline]
    pub fn move_to(&mut self, mesh: &Mesh, cell: usize, facet: Option<usize>) {
        let simplex = mesh.simplex(cell);
        (self.cell, self.facet, self.simplex) = (cell, facet, simplex);
        (self.site, self.chart) = (mesh.site(cell, 0.0), mesh.chart_number(cell));
        (self.measure, self.corners) = (simplex.volume, simplex.vertices);
        for d in 0..3 {
            for e in 0..3 {
                self.metric[d][e] = dot(&simplex.gradients[d + 1], &simplex.gradients[e + 1]);
            }
        }
        self.forget_points();
        if let Some(facet) = facet {
            let inward = &simplex.gradients[facet];
            (0..3).for_each(|axis| self.site.normal[axis] = -inward[axis] / dot(inward, inward).sqrt());
            self.measure = simplex.facet_measure(facet);
            self.corners[..3].copy_from_slice(&simplex.facet_vertices(facet));
        }
    }

    /// Goes to a time, with the rule that suits it.
    #[inline]
    pub fn choose_rule(&mut self, rules: &Rules, time: f64) {
        self.site.time = time;
        self.set_tables(rules.choose(self.vertices(), self.facet, self.placement()));
    }

    #[inline]
    pub fn set_tables(&mut self, tables: Rc<Tabulation>) {
        if !Rc::ptr_eq(&tables, &self.tables) {
            self.tables = tables;
            self.forget_points();
        }
        if self.is_curved() && self.maps.is_empty() {
            self.map_points();
        }
    }

    #[inline]
    fn forget_points(&mut self) {
        self.positions.clear();
        self.images.clear();
        self.maps.clear();
    }

    fn map_points(&mut self) {
        let Some(chart) = self.chart.map(|number| &self.charts[number]) else { return };
        let across = self.facet.map(|_| [self.site.normal[0], self.site.normal[1]]);
        for at in &self.tables.rule.points {
            let point = self.simplex.point(at);
            let jet = chart.jet(&point);
            self.images.push(&jet, across, &self.site);
            self.maps.push(PointMap::new(&self.simplex, &jet));
        }
    }

    #[inline]
    pub fn is_curved(&self) -> bool {
        self.chart.is_some()
    }

    /// For integrating a formula over `vertices`.
    #[inline]
    pub fn placement(&self) -> Placement<'_> {
        Placement { site: self.site, chart: self.chart.map(|number| &self.charts[number]), as_density: false }
    }

    /// The true measure over the straight one, at a point of the rule.
    #[inline]
    pub fn stretch(&self, point: usize) -> f64 {
        if self.is_curved() { self.images.stretches[point] } else { 1.0 }
    }

    /// Multiplies rows of values at the points by the stretch, which makes them densities on the straight cell.
    #[inline]
    pub fn stretch_rows(&self, rows: &mut [f64]) {
        if self.is_curved() {
            self.images.stretch(rows);
        }
    }

    /// The true integral of a function that is given at each point.
    pub fn integral(&self, values: impl Iterator<Item = f64>) -> f64 {
        let terms = values.zip(&self.tables.rule.weights).enumerate();
        self.measure * terms.map(|(point, (value, weight))| value * weight * self.stretch(point)).sum::<f64>()
    }

    /// The chart's derivatives at a point of the rule, on a curved cell.
    #[inline]
    pub fn map(&self, point: usize) -> Option<&PointMap> {
        self.is_curved().then(|| &self.maps[point])
    }

    /// ∇λ₁…∇λ_D
    #[inline]
    fn gradients<'a>(&'a self, map: Option<&'a PointMap>) -> &'a [Point; 3] {
        let [_, straight @ ..] = &self.simplex.gradients;
        map.map_or(straight, |map| &map.gradients)
    }

    /// ∇λ_d·∇λ_e at a point of the rule.
    #[inline]
    pub fn metric_at(&self, point: usize) -> [Point; 3] {
        self.map(point).map_or(self.metric, |map| map.gradients.map(|gradient| self.along(&gradient, point)))
    }

    /// Of the cell or the facet.
    #[inline]
    pub fn vertices(&self) -> &[Point] {
        &self.corners[..self.dimension() + usize::from(self.facet.is_none())]
    }

    #[inline]
    pub fn point_count(&self) -> usize {
        self.tables.rule.weights.len()
    }

    /// Where a point of the cell truly lies.
    pub fn position(&self, at: &Barycentric) -> Point {
        let point = self.simplex.point(at);
        self.placement().chart.map_or(point, |chart| chart.image(&point))
    }

    /// The products of a vector with ∇λ₁…∇λ_D, at a point of the rule.
    #[inline]
    pub fn along(&self, vector: &Point, point: usize) -> Point {
        let [first, second, third] = self.gradients(self.map(point));
        [dot(first, vector), dot(second, vector), dot(third, vector)]
    }

    /// The same for the unit vector along an axis.
    #[inline(always)]
    pub fn along_axis(&self, axis: usize, point: usize) -> Point {
        let [first, second, third] = self.gradients(self.map(point));
        [first[axis], second[axis], third[axis]]
    }

    /// A derivative by the axes, from the jet of a function.
    #[inline]
    fn derivative(&self, derivative: Derivative, jet: &[f64], map: Option<&PointMap>) -> f64 {
        let dimension = self.dimension();
        let slope = |d: usize, axis: u8| self.gradients(map)[d][axis as usize];
        match derivative {
            Derivative::Value => jet[0],
            Derivative::First(axis) => (0..dimension).map(|d| jet[1 + d] * slope(d, axis)).sum(),
            Derivative::Second(a, b) => {
                let second =
                    |d: usize, e: usize| jet[1 + dimension + d.max(e) * (d.max(e) + 1) / 2 + d.min(e)];
                let bend =
                    |d: usize| map.map_or(0.0, |map| jet[1 + d] * map.hessians[d][a as usize][b as usize]);
                (0..dimension)
                    .map(|d| {
                        bend(d)
                            + slope(d, a) * (0..dimension).map(|e| second(d, e) * slope(e, b)).sum::<f64>()
                    })
                    .sum()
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
        let dimension = self.dimension();
        if derivative == Derivative::Value {
            return element.evaluate(nodal, at);
        }
        let mut basis = vec![0.0; (dimension + 1) * (dimension + 2) / 2 * nodal.len()];
        element.jets(at, &mut basis);
        let jet: Vec<f64> =
            basis.chunks_exact(nodal.len()).map(|row| crate::linalg::dense::dot(row, nodal)).collect();
        let point = self.simplex.point(at);
        let map = self.placement().chart.map(|chart| PointMap::new(&self.simplex, &chart.jet(&point)));
        self.derivative(derivative, &jet, map.as_ref())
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
                let jets = self.jets.chunks_exact(table.jet).enumerate();
                rows.extend(jets.map(|(point, jet)| self.derivative(derivative, jet, self.map(point))));
            }
        }
    }

    /// ∫ of a function, given at each point, times the value or a first derivative of each basis function.
    pub fn moments(&mut self, degree: usize, derivative: Derivative, values: &[f64], moments: &mut [f64]) {
        let (table, mut factors) = (self.tables.of(degree), std::mem::take(&mut self.jets));
        factors.clear();
        if let Derivative::First(axis) = derivative {
            for (point, value) in values.iter().enumerate() {
                let slopes = self.gradients(self.map(point))[..self.dimension()]
                    .iter()
                    .map(|gradient| gradient[axis as usize]);
                factors.push(0.0);
                factors.extend(slopes.map(|slope| slope * value * self.stretch(point)));
            }
            table.test(&factors, moments);
        } else {
            factors.extend_from_slice(values);
            self.stretch_rows(&mut factors);
            table.moments(&factors, moments);
        }
        self.jets = factors;
        moments.iter_mut().for_each(|moment| *moment *= self.measure);
    }

    /// A row of `values` for each formula, from a row of `inputs` for each of the program's.
    pub fn evaluate_with(&mut self, program: &Program, inputs: &[f64], values: &mut Vec<f64>) -> Result<()> {
        if self.is_curved() {
            values.resize(program.formulas().len() * self.point_count(), 0.0);
            return self.images.evaluate(program, self.site, inputs, values);
        }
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
