//! The dual problem, marched backwards through the slabs.

use super::Goal;
use crate::Result;
use crate::fem::{
    Broken, Collocation, Interval, MAX_MODES, MAX_NODES, approach_projection, average, combine, mode_weights,
    modes_at,
};
use crate::linalg::dense::{add_scaled, dot};
use crate::problem::Dual;
use crate::transport::{
    CellForm, Facet, Form, Iteration, Level, Loads, Model, Outflow, Side, SlabProblem, System, Trace,
};
use std::rc::Rc;

/// An algebraic error in the dual solution changes the estimate by about the same share.
const STEADY_REDUCTION: f64 = 1e-6;

const DAMPED_STEPS: usize = 2;

/// The time weight is the highest mode, which is smaller than the change over the step by about the step to the power r.
fn step_reduction(time_degree: usize, share_of_time: f64) -> f64 {
    ([1e-4, 1e-4, 1e-7][time_degree] * (10.0 * share_of_time).min(1.0).powi(time_degree as i32)).max(1e-10)
}

pub struct DualMarch<const D: usize> {
    pub system: System<D>,
    form: Form,
    /// dG, which damps, and cG, which is cheaper by a stage.
    damped: Collocation,
    undamped: Option<Collocation>,
    /// z at the start of the slab after.
    later: Option<(Rc<Level<D>>, Vec<f64>)>,
    steps: usize,
}

/// What the dual problem needs to know of a slab.
#[derive(Clone, Copy)]
pub struct DualData<'a, const D: usize> {
    pub level: &'a Rc<Level<D>>,
    pub interval: Interval,
    pub loads: &'a Loads,
    /// z at the end time, for the last slab of an unsteady problem.
    pub end_value: Option<&'a Broken>,
    pub state: Option<&'a Broken>,
}

pub struct DualSlab {
    form: Form,
    pub scheme: Collocation,
    pub start: Option<Broken>,
    pub stages: Vec<f64>,
    crosswind: Vec<f32>,
    pub outflow: Outflow,
    /// The modes of z where a flux is wanted, beyond those of the scheme too.
    pub flux_modes: [f64; MAX_MODES],
    /// The modes of z.
    pub solution: Broken,
}

impl DualSlab {
    /// The problem that this solves. A transposed one is given as the adjoint, which has the same principal part.
    pub fn problem<'a, const D: usize>(&'a self, data: &DualData<'a, D>) -> SlabProblem<'a, D> {
        let DualData { level, interval, loads, state, .. } = *data;
        let (form, start) = (Form { side: Side::Adjoint, ..self.form }, self.start.as_ref());
        SlabProblem {
            level,
            form,
            scheme: &self.scheme,
            interval,
            start,
            loads,
            state,
            crosswind: &self.crosswind,
            outflow: Some(&self.outflow),
        }
    }
}

impl<const D: usize> DualMarch<D> {
    /// In the dual's space with cG(r + 1), or else in the primal's space with dG(r).
    pub fn new(model: &Model<D>, higher_order: bool) -> Self {
        let method = &model.method;
        let side = if method.dual == Dual::StabilizeFirst { Side::Transposed } else { Side::Adjoint };
        let degree = if higher_order { method.dual_degree } else { method.degree };
        let time_degree = method.time_degree + usize::from(higher_order);
        // The transpose of dG is dG.
        let continuous = higher_order && side == Side::Adjoint && !model.is_steady();
        Self {
            system: System::default(),
            form: Form { side, stabilization: method.dual_stabilization, degree },
            damped: if model.is_steady() {
                Collocation::steady()
            } else {
                Collocation::discontinuous(time_degree, true)
            },
            undamped: continuous.then(|| Collocation::continuous(time_degree, true)),
            later: None,
            steps: 0,
        }
    }

    /// Whether the last step was one of the first, which are damped with one stage more than the rest.
    pub fn is_starting(&self) -> bool {
        self.undamped.is_some() && self.steps <= DAMPED_STEPS
    }

    /// Makes ready for the next march.
    pub fn finish(&mut self) {
        (self.later, self.steps) = (None, 0);
        self.system.release();
    }

    pub fn step(&mut self, model: &Model<D>, goal: &Goal<D>, data: &DualData<D>) -> Result<DualSlab> {
        let DualData { level, interval, loads, state, .. } = *data;
        let (degree, nodes) = (self.form.degree, level.nodes(self.form.degree));
        // cG does not damp. Rough end data has modes of every speed, and only those faster than
        // the time that has passed are gone, so a step longer than that time is taken with dG.
        let smoothed =
            self.steps >= DAMPED_STEPS && interval.length() < model.end.unwrap_or(0.0) - interval.end;
        let undamped = self.undamped.as_ref().filter(|_| smoothed);
        let scheme = undamped.unwrap_or(&self.damped);
        let carried = self
            .later
            .as_ref()
            .map(|(later, values)| model.carry(Trace { level: later, degree, values }, level));
        let mut start = carried.or_else(|| data.end_value.cloned());

        // The transposed system has the primal's constraints.
        let may_open = |facet: &Facet| self.form.side == Side::Adjoint && !goal.is_flux_through(level, facet);
        let outflow = Outflow::new(model, level, interval, degree, &may_open)?;
        let (through, flux_modes) = (goal.flux_nodes(level, degree), self.flux_modes(model, goal, interval));
        let with_boundary = |mut values: Vec<f64>, position: f64| {
            outflow.fixed.iter().for_each(|&node| values[node as usize] = 0.0);
            let value = dot(&flux_modes[..scheme.stage_count()], &modes_at(position)[..scheme.stage_count()]);
            through.iter().for_each(|&node| values[node as usize] = value);
            values
        };
        // Rough end data is a worse guess than none.
        let smooth_start = start.as_ref().filter(|_| self.steps > 0);
        let mut entry = with_boundary(
            smooth_start.map_or_else(|| vec![0.0; nodes.space.count], |start| average(&nodes.space, start)),
            1.0,
        );
        if let (Some(start), Some(_)) = (&mut start, undamped) {
            // cG starts from a function of this slab's space.
            if self.later.as_ref().is_some_and(|(later, _)| !Rc::ptr_eq(later, level)) {
                approach_projection(level.mesh(), &nodes.space, start, &outflow.fixed, &mut entry);
            }
            *start = Broken::from_continuous(&nodes.space, &entry, model.data);
        }

        let mut slab = SlabProblem {
            level,
            form: self.form,
            scheme,
            interval,
            start: start.as_ref(),
            loads,
            state,
            crosswind: &[],
            outflow: Some(&outflow),
        };
        let transposed = (self.form.side == Side::Transposed && self.steps > 0)
            .then(|| upwinded_start(model, &slab))
            .transpose()?;
        slab.start = transposed.as_ref().or(slab.start);
        let guess =
            scheme.positions.iter().flat_map(|&position| with_boundary(entry.clone(), position)).collect();
        let reduction = model.end.map_or(STEADY_REDUCTION, |end| {
            step_reduction(model.method.time_degree, interval.length() / end)
        });
        let Iteration { stages, crosswind, .. } =
            Iteration::new(guess, model.reduction(reduction)).finish(model, &mut self.system, slab)?;

        let modes =
            if undamped.is_some() { scheme.modes_with_start(&entry, &stages) } else { scheme.modes(&stages) };
        entry.fill(0.0);
        modes
            .chunks_exact(entry.len())
            .zip([1.0, -1.0, 1.0, -1.0])
            .for_each(|(mode, sign)| add_scaled(&mut entry, sign, mode));
        let solution = Broken::from_continuous(&nodes.space, &modes, model.data);
        let solved = DualSlab {
            form: self.form,
            scheme: scheme.clone(),
            start,
            stages,
            crosswind,
            outflow,
            flux_modes,
            solution,
        };
        (self.later, self.steps) = (Some((level.clone(), entry)), self.steps + 1);
        Ok(solved)
    }

    /// The modes in time of z on the boundary through which a flux is wanted. For the flux at the end time, it is the
    /// polynomial on the last slab that picks out that time.
    fn flux_modes(&self, model: &Model<D>, goal: &Goal<D>, interval: Interval) -> [f64; MAX_MODES] {
        match self.steps {
            _ if goal.over_time || model.is_steady() => std::array::from_fn(|mode| -f64::from(mode == 0)),
            0 => mode_weights(1.0, -1.0 / interval.length()),
            _ => [0.0; MAX_MODES],
        }
    }
}

/// z + δ b·∇z: the transposed mass matrix applied to the start, as a density.
fn upwinded_start<const D: usize>(model: &Model<D>, slab: &SlabProblem<D>) -> Result<Broken> {
    let mut upwinded = Broken::zero(model.data, slab.level.cell_count(), 1);
    let Some(start) = slab.start else { return Ok(upwinded) };
    let (mut form, mut jets) = (CellForm::new(model, slab.form), Vec::new());
    let moments = &mut [0.0; MAX_NODES][..model.data.node_count()];
    for cell in 0..slab.level.cell_count() {
        form.sample(slab, cell, &slab.level.mesh().simplex(cell), 1.0)?;
        let table = &form.tables.data;
        table.jets(start.cell(cell), &mut jets);
        let mut factors = vec![0.0; table.point_count() * (D + 1)];
        for (index, jet) in jets.chunks_exact(table.jet).enumerate() {
            factors[index * (D + 1)] = form.upwind * dot(&form.point(index).stream, &jet[1..]);
        }
        table.test(&factors, moments);
        combine(upwinded.cell_mut(cell), moments, &model.data.inverse_mass);
    }
    upwinded.blend(1.0, 1.0, start);
    Ok(upwinded)
}
