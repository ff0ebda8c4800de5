//! The stabilised operator and its adjoint, point by point on one cell.
//!
//! Vectors are held by their components along ∇λ₁…∇λ_D, so that they pair directly with the jets of `fem::Table`.

use super::coefficients::Tables;
use super::{Model, SlabProblem};
use crate::Result;
use crate::fem::{Integrand, MAX_JET, MAX_NODES, modes_at};
use crate::linalg::dense::larger;
use crate::mesh::{Point, Simplex, dot};
use crate::problem::Stabilization;
use std::rc::Rc;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Side {
    /// L u = b·∇u − ∇·(ε∇u) + αu + r(u), tested with φ + δ b·∇φ.
    Primal,
    /// L* z = −∇·(bz) − ∇·(ε∇z) + (α + r′) z, tested with ψ − δ b·∇ψ: first dualised, then stabilised.
    Adjoint,
    /// The transpose of `Primal`: first stabilised, then dualised.
    Transposed,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Form {
    pub side: Side,
    pub stabilization: Stabilization,
    pub degree: usize,
}

/// The form at one point.
#[derive(Clone, Copy)]
pub struct PointForm<const D: usize> {
    pub diffusion: f64,
    /// α + r′(u*)
    pub decay: f64,
    /// r(u*) − r′(u*) u*: what the linearised reaction leaves for the right-hand side.
    pub offset: f64,
    pub velocity: Point<D>,
    /// b·∇λ_d
    pub stream: Point<D>,
    /// L or L*, as factors of the jet.
    pub strong: [f64; MAX_JET],
}

/// The form on the cell that was last sampled.
pub struct CellForm<'a, const D: usize> {
    model: &'a Model<D>,
    pub form: Form,
    pub tables: Rc<Tables>,
    /// One for each point of the rule, or one for all.
    pub points: Vec<PointForm<D>>,
    /// ∇λ_d·∇λ_e
    pub metric: [Point<D>; D],
    /// ±δ_K: the test function gains this times b·∇φ.
    pub upwind: f64,
    /// τ_K of shock capturing.
    crosswind: f64,
    coefficients: Vec<f64>,
    /// The time of `coefficients`, which is all that matters to uniform ones.
    sampled_at: f64,
    places: Vec<Point<D>>,
    state: Vec<f64>,
    reaction: Vec<f64>,
}

impl<'a, const D: usize> CellForm<'a, D> {
    pub fn new(model: &'a Model<D>, form: Form) -> Self {
        Self {
            model,
            form,
            tables: model.coefficients.standard_tables(form.degree).clone(),
            points: Vec::new(),
            metric: [[0.0; D]; D],
            upwind: 0.0,
            crosswind: 0.0,
            coefficients: Vec::new(),
            sampled_at: f64::NAN,
            places: Vec::new(),
            state: Vec::new(),
            reaction: Vec::new(),
        }
    }

    /// Evaluates the form on a cell, at a position in the slab.
    pub fn sample(
        &mut self,
        slab: &SlabProblem<D>,
        cell: usize,
        simplex: &Simplex<D>,
        position: f64,
    ) -> Result<()> {
        let coefficients = &self.model.coefficients;
        let time = if coefficients.varies_in_time { slab.interval.time(position) } else { 0.0 };
        self.tables = coefficients.tables(self.form.degree, simplex, time);
        let reaction = coefficients.reaction.as_ref().zip(slab.state);
        self.places.clear();
        if reaction.is_some() || !coefficients.uniform {
            self.places.extend(self.tables.data.rule.points.iter().map(|at| simplex.point(at)));
        }
        if !coefficients.uniform {
            coefficients.evaluate(&self.places, time, &mut self.coefficients)?;
        } else if self.sampled_at != time {
            coefficients.evaluate(&[simplex.centroid()], time, &mut self.coefficients)?;
            self.sampled_at = time;
        }
        self.metric = std::array::from_fn(|d| {
            std::array::from_fn(|e| dot(&simplex.gradients[d + 1], &simplex.gradients[e + 1]))
        });
        self.set_points(simplex);
        let rate = self.transport_rate(simplex);
        if let Some((program, state)) = reaction {
            let nodal = &mut [0.0; MAX_NODES][..state.element.node_count()];
            if state.components == 1 {
                nodal.copy_from_slice(state.cell(cell))
            } else {
                state.mix(cell, &modes_at(position), nodal)
            }
            self.tables.data.values(nodal, &mut self.state);
            self.reaction.resize(2 * self.places.len(), 0.0);
            program.evaluate(&self.places, time, &self.state, &mut self.reaction)?;
            self.add_reaction();
        }
        let decay = self.points.iter().fold(0.0, |most: f64, point| larger(most, point.decay.abs()));
        let delta = 1.0 / larger(rate, decay);
        let sign = if self.form.side == Side::Adjoint { -1.0 } else { 1.0 };
        let stabilised = self.form.stabilization != Stabilization::None && delta.is_finite();
        self.upwind = if stabilised { sign * self.model.method.delta0 * delta } else { 0.0 };
        self.crosswind = slab.crosswind.get(cell).map_or(0.0, |&tau| f64::from(tau));
        Ok(())
    }

    fn set_points(&mut self, simplex: &Simplex<D>) {
        let count = if self.model.coefficients.uniform { 1 } else { self.places.len() };
        let along = |vector: &Point<D>| -> Point<D> {
            std::array::from_fn(|d| dot(&simplex.gradients[d + 1], vector))
        };
        self.points.clear();
        for point in 0..count {
            let field = |index: usize| self.coefficients[index * count + point];
            let (diffusion, decay, velocity) =
                (field(0), field(1), std::array::from_fn(|axis| field(3 + axis)));
            let (stream, slope) = (along(&velocity), along(&std::array::from_fn(|axis| field(3 + D + axis))));
            let (sign, divergence) =
                if self.form.side == Side::Adjoint { (-1.0, field(2)) } else { (1.0, 0.0) };
            let mut strong = [0.0; MAX_JET];
            strong[0] = decay - divergence;
            for d in 0..D {
                strong[1 + d] = sign * stream[d] - slope[d];
                for e in 0..=d {
                    let twice = if d == e { 1.0 } else { 2.0 };
                    strong[1 + D + d * (d + 1) / 2 + e] = -twice * diffusion * self.metric[d][e];
                }
            }
            self.points.push(PointForm { diffusion, decay, offset: 0.0, velocity, stream, strong });
        }
    }

    fn add_reaction(&mut self) {
        let count = self.places.len();
        self.points.resize(count, self.points[0]);
        for (index, point) in self.points.iter_mut().enumerate() {
            let (value, slope) = (self.reaction[index], self.reaction[count + index]);
            point.decay += slope;
            point.strong[0] += slope;
            point.offset =
                if self.form.side == Side::Primal { value - slope * self.state[index] } else { 0.0 };
        }
    }

    /// max(p|b| / h, Cε / h²), with h the least height in the second term. In the first it is the longest edge,
    /// but at most 1.5 times the longest chord along b, which tells on stretched cells.
    /// C = 6 gives the nodally exact δ of linear elements in one dimension; p⁴ is the inverse estimate's growth.
    fn transport_rate(&self, simplex: &Simplex<D>) -> f64 {
        let (mut crossing_rate, mut speed_squared, mut diffusion) = (0.0, 0.0, 0.0);
        for point in &self.points {
            let total: f64 = point.stream.iter().map(|component| component.abs()).sum();
            crossing_rate = larger(crossing_rate, 0.5 * (total + point.stream.iter().sum::<f64>().abs()));
            speed_squared = larger(speed_squared, dot(&point.velocity, &point.velocity));
            diffusion = larger(diffusion, point.diffusion);
        }
        let crossing_rate = larger(crossing_rate / 1.5, speed_squared.sqrt() / simplex.diameter());
        let p = self.form.degree as f64;
        let steepest = simplex.gradients[..=D].iter().fold(0.0, |most, g| larger(most, dot(g, g)));
        larger(p * crossing_rate, p * p * larger(p * p, 6.0) * diffusion * steepest)
    }

    /// Whether the points differ in nothing but the reaction.
    pub fn has_uniform_coefficients(&self) -> bool {
        self.model.coefficients.uniform
    }

    #[inline]
    pub fn point(&self, index: usize) -> &PointForm<D> {
        &self.points[index.min(self.points.len() - 1)]
    }

    /// The mean of a quantity of the points over the cell.
    pub fn mean(&self, of: impl Fn(&PointForm<D>) -> f64) -> f64 {
        match &self.points[..] {
            [only] => of(only),
            points => points
                .iter()
                .zip(&self.tables.data.rule.weights)
                .map(|(point, weight)| weight * of(point))
                .sum(),
        }
    }

    /// (b·∇u) φ + ε∇u·∇φ + (α + r′) u φ, or its transpose, by [test][trial] entry of the jets.
    #[inline]
    pub fn galerkin(&self, point: &PointForm<D>) -> [[f64; 4]; 4] {
        let mut form = [[0.0; 4]; 4];
        form[0][0] = point.decay;
        for d in 0..D {
            *if self.form.side == Side::Adjoint { &mut form[1 + d][0] } else { &mut form[0][1 + d] } =
                point.stream[d];
            for e in 0..D {
                form[1 + d][1 + e] = point.diffusion * self.metric[d][e];
            }
        }
        form
    }

    /// τ (I − b ⊗ b / |b|²), if there is shock capturing.
    #[inline]
    pub fn crosswind(&self, point: &PointForm<D>) -> Option<[Point<D>; D]> {
        let speed_squared = dot(&point.velocity, &point.velocity);
        let entry = |d: usize, e: usize| {
            self.crosswind * (self.metric[d][e] - point.stream[d] * point.stream[e] / speed_squared)
        };
        (self.crosswind > 0.0 && speed_squared > 0.0)
            .then(|| std::array::from_fn(|d| std::array::from_fn(|e| entry(d, e))))
    }

    /// The Galerkin form + δ (L u)(b·∇φ) + crosswind diffusion.
    #[inline]
    pub fn stiffness(&self, point: &PointForm<D>) -> Integrand {
        let mut form = Integrand::default();
        let (galerkin, crosswind) = (self.galerkin(point), self.crosswind(point).unwrap_or([[0.0; D]; D]));
        form[0][..4].copy_from_slice(&galerkin[0]);
        for d in 0..D {
            for entry in 0..(D + 1) * (D + 2) / 2 {
                form[1 + d][entry] = self.upwind * point.stream[d] * point.strong[entry];
            }
            form[1 + d][0] += galerkin[1 + d][0];
            (0..D).for_each(|e| form[1 + d][1 + e] += galerkin[1 + d][1 + e] + crosswind[d][e]);
        }
        form
    }

    /// u (φ + δ b·∇φ)
    #[inline]
    pub fn mass(&self, point: &PointForm<D>) -> Integrand {
        let mut form = Integrand::default();
        form[0][0] = 1.0;
        (0..D).for_each(|d| form[1 + d][0] = self.upwind * point.stream[d]);
        form
    }
}
