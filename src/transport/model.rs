//! The equation with its data, and the discrete problem on one time slab.

use super::coefficients::Coefficients;
use super::{Boundary, Datum, Form, Level, Outflow, Projection, Sampling, Side};
use crate::Result;
use crate::fem::{Broken, Collocation, Interval, Lagrange, combine, transfer};
use crate::linalg::dense::add_scaled;
use crate::mesh::Point;
use crate::problem::{Compiled, Method, Quadrature};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Model<const D: usize> {
    pub method: Method,
    /// The end time; none for a steady problem.
    pub end: Option<f64>,
    /// The primal problem's scheme in time.
    pub scheme: Collocation,
    /// The element of the dual solution. Data is projected onto it, since its moments are all that is ever needed.
    pub data: &'static Lagrange,
    pub bounds: [Point<D>; 2],
    pub coefficients: Coefficients,
    pub boundary: Vec<Boundary>,
    accurate: Data,
    /// What the primal problem uses instead, under `quadrature: fixed`.
    fixed: Option<Data>,
}

struct Data {
    source: Datum,
    initial: Datum,
}

/// The right-hand side on a slab, by Legendre modes in time.
#[derive(Default)]
pub struct Loads {
    /// A density, which is part of the cell's residual and so is stabilised.
    pub volume: Option<Broken>,
    /// By cell: the moments, against the data's element, of loads on its boundary facets.
    pub surface: FxHashMap<usize, Vec<f64>>,
    /// For each cell, the estimated quadrature error of its total load; empty if there is none.
    pub errors: Vec<f32>,
}

/// A continuous function at one time.
#[derive(Clone, Copy)]
pub struct Trace<'a, const D: usize> {
    pub level: &'a Level<D>,
    pub degree: usize,
    pub values: &'a [f64],
}

/// The primal, dual or enriched problem on one slab.
#[derive(Clone, Copy)]
pub struct SlabProblem<'a, const D: usize> {
    pub level: &'a Rc<Level<D>>,
    pub form: Form,
    pub scheme: &'a Collocation,
    pub interval: Interval,
    /// What the march brings into the slab; none for a steady problem.
    pub start: Option<&'a Broken>,
    pub loads: &'a Loads,
    /// The modes of u*, at which the reaction is linearised.
    pub state: Option<&'a Broken>,
    /// τ_K of shock capturing for each cell, or empty.
    pub crosswind: &'a [f32],
    /// For a dual problem: the facets on which it drops its boundary value.
    pub outflow: Option<&'a Outflow>,
}

impl<const D: usize> Model<D> {
    pub fn new(problem: &Compiled<D>) -> Self {
        let (method, equation) = (problem.method, &problem.equation);
        let data = Lagrange::get(D, method.dual_degree);
        let sampled = |sampling| Data {
            source: Datum::new(&equation.source, sampling),
            initial: Datum::new(&equation.initial, sampling),
        };
        Self {
            method,
            end: problem.time.map(|time| time.end),
            scheme: problem
                .time
                .map_or_else(Collocation::steady, |_| Collocation::discontinuous(method.time_degree, false)),
            data,
            bounds: problem.mesh.bounds(),
            coefficients: Coefficients::new(equation, &problem.boundary, data),
            boundary: problem.boundary.iter().map(Boundary::new).collect(),
            accurate: sampled(Sampling::Accurate),
            fixed: (method.quadrature == Quadrature::Fixed).then(|| sampled(Sampling::Fixed(method.degree))),
        }
    }

    pub fn is_steady(&self) -> bool {
        self.end.is_none()
    }

    pub fn has_fixed_rule(&self) -> bool {
        self.fixed.is_some()
    }

    /// By how much to cut a residual where `wanted` would do for a well-conditioned system. Residuals are scaled by
    /// their rows, which hides an imbalance of fluxes in cells that conduct far better than the rest: cells with
    /// a large ε and, in one dimension, small cells.
    pub fn reduction(&self, wanted: f64) -> f64 {
        if D == 1 {
            1e-14
        } else if self.coefficients.diffusion_varies {
            (1e-4 * wanted).max(1e-12)
        } else {
            wanted
        }
    }

    /// The modes in time of the dual solution: one more than the primal has, unless the problem is steady.
    pub fn modes(&self) -> usize {
        self.scheme.stage_count() + usize::from(!self.is_steady())
    }

    pub fn primal_form(&self) -> Form {
        Form { side: Side::Primal, stabilization: self.method.stabilization, degree: self.method.degree }
    }

    fn all_data(&self) -> impl Iterator<Item = &Datum> {
        [&self.accurate].into_iter().chain(&self.fixed).flat_map(|data| [&data.source, &data.initial])
    }

    /// Drops the projections that were kept for the families of grids that `keep` turns down.
    pub fn retain(&self, keep: &dyn Fn(u32) -> bool) {
        self.all_data().for_each(|datum| datum.retain(keep));
    }

    pub fn bytes(&self) -> usize {
        self.all_data().map(Datum::bytes).sum()
    }

    fn sampled(&self, accurately: bool) -> &Data {
        self.fixed.as_ref().filter(|_| !accurately).unwrap_or(&self.accurate)
    }

    /// u at t = 0: accurately, or as the primal problem sees it.
    pub fn initial(&self, level: &Level<D>, accurately: bool) -> Result<Projection> {
        self.sampled(accurately).initial.project_steady(&level.grid, self.data)
    }

    /// The source and the boundary loads: accurately in space and in time, or as the primal problem sees them.
    pub fn loads(
        &self,
        level: &Level<D>,
        interval: Interval,
        [in_space, in_time]: [bool; 2],
    ) -> Result<Loads> {
        let mut loads = Loads::default();
        let source = &self.sampled(in_space).source;
        if !source.is_zero() {
            let bounds = (in_time || self.fixed.is_none()).then_some(&self.bounds);
            let projection =
                source.project(&level.grid, self.data, &source.plan(interval, self.modes(), bounds)?)?;
            loads.errors = projection.errors;
            for (cell, error) in loads.errors.iter_mut().enumerate().filter(|(_, error)| **error > 0.0) {
                *error = (f64::from(*error) * level.mesh().simplex(cell).volume) as f32;
            }
            loads.volume = Some(projection.modes);
        }
        for (entry, boundary) in self.boundary.iter().enumerate() {
            if !boundary.is_value() && !boundary.datum.is_zero() {
                self.add_surface_loads(level, interval, entry, &mut loads)?;
            }
        }
        Ok(loads)
    }

    fn add_surface_loads(
        &self,
        level: &Level<D>,
        interval: Interval,
        entry: usize,
        loads: &mut Loads,
    ) -> Result<()> {
        let (datum, element) = (&self.boundary[entry].datum, Lagrange::get(D - 1, self.data.degree));
        let plan = datum.plan(interval, self.modes(), Some(&self.bounds))?;
        let on_facet: Vec<Vec<usize>> = (0..=D).map(|facet| self.data.facet_nodes(facet)).collect();
        let (size, cell_size) = (element.node_count(), self.data.node_count());
        let (mut modes, mut means) = (vec![0.0; self.modes() * size], vec![0.0; size]);
        loads.errors.resize(level.cell_count(), 0.0);
        for facet in level.facets.iter().filter(|facet| facet.entry == Some(entry)) {
            let simplex = level.mesh().simplex(facet.cell);
            let measure = simplex.facet_measure(facet.index);
            let error = datum.project_simplex(
                &simplex.facet_vertices(facet.index)[..D],
                element,
                &plan,
                &mut modes,
            )?;
            loads.errors[facet.cell] += (measure * error) as f32;
            let moments =
                loads.surface.entry(facet.cell).or_insert_with(|| vec![0.0; self.modes() * cell_size]);
            for (nodal, moments) in modes.chunks_exact(size).zip(moments.chunks_exact_mut(cell_size)) {
                combine(&mut means, nodal, &element.mass);
                on_facet[facet.index]
                    .iter()
                    .zip(&means)
                    .for_each(|(&node, mean)| moments[node] += measure * mean);
            }
        }
        Ok(())
    }

    /// The modes of a solution in the data's element, from its stages in a space of this degree.
    pub fn broken(&self, level: &Level<D>, degree: usize, scheme: &Collocation, stages: &[f64]) -> Broken {
        Broken::from_continuous(&level.nodes(degree).space, &scheme.modes(stages), self.data)
    }

    /// What the march brings into a slab: the end of the slab before, or the initial data. None if steady.
    pub fn start(
        &self,
        level: &Level<D>,
        before: Option<Trace<D>>,
        accurately: bool,
    ) -> Result<Option<Broken>> {
        match before {
            Some(trace) => Ok(Some(self.carry(trace, level))),
            None if self.is_steady() => Ok(None),
            None => Ok(Some(self.initial(level, accurately)?.modes)),
        }
    }

    /// A function's projection onto the data's element on another mesh.
    pub fn carry(&self, from: Trace<D>, to: &Level<D>) -> Broken {
        let space = &from.level.nodes(from.degree).space;
        if std::ptr::eq(from.level, to) {
            return Broken::from_continuous(space, from.values, self.data);
        }
        transfer(
            &from.level.grid,
            &Broken::from_continuous(space, from.values, space.element),
            &to.grid,
            self.data,
        )
    }

    /// Writes the boundary values into each stage.
    pub fn impose(&self, slab: &SlabProblem<D>, stages: &mut [f64]) -> Result<()> {
        let nodes = slab.level.nodes(slab.form.degree);
        for (stage, &position) in stages.chunks_exact_mut(nodes.space.count).zip(&slab.scheme.positions) {
            nodes.impose(&self.boundary, slab.interval.time(position), stage)?;
        }
        Ok(())
    }
}

impl<const D: usize> SlabProblem<'_, D> {
    /// The nodes at which a value is imposed.
    pub fn fixed(&self) -> &[u32] {
        self.outflow.map_or(&self.level.nodes(self.form.degree).fixed, |outflow| &outflow.fixed)
    }

    /// The part of a stage's equation that is known on a cell: the source, and what the start adds to −∂u/∂t.
    #[inline]
    pub fn known(&self, cell: usize, stage: usize, nodal: &mut [f64]) {
        match &self.loads.volume {
            Some(volume) => volume.mix(cell, self.scheme.tested(stage), nodal),
            None => nodal.fill(0.0),
        }
        if let Some(start) = self.start {
            add_scaled(nodal, self.scheme.start_factor(stage) / self.interval.length(), start.cell(cell));
        }
    }

    /// Writes the moments of a stage's boundary loads on a cell, if it has any.
    #[inline]
    pub fn surface(&self, cell: usize, stage: usize, moments: &mut [f64]) -> bool {
        let Some(modes) = self.loads.surface.get(&cell) else { return false };
        let tested = self.scheme.tested(stage);
        combine(moments, &tested[..tested.len().min(modes.len() / moments.len())], modes);
        true
    }
}
