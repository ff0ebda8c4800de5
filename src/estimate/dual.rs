//! The dual problem, marched backwards through the slabs.

use super::variants::upwinded_start;
use crate::Result;
use crate::fem::{
    Broken, Collocation, Interval, MAX_MODES, MODES_AT_START, approach_projection, average, largest,
    mode_weights, modes_at,
};
use crate::goal::Target;
use crate::linalg::dense::{add_scaled, dot, larger};
use crate::solve::{
    DofHandler, Dual, Facet, Formulation, Group, Loads, Model, Newton, Outflow, Side, SlabProblem, Solution,
    System, Trace,
};
use std::rc::Rc;

/// An algebraic error in the dual solution changes the estimate by about the same share.
const STEADY_REDUCTION: f64 = 1e-6;

const DAMPED_STEPS: usize = 2;

/// The time weight is the highest mode, which is smaller than the change over the step by about the step to the power r.
fn step_reduction(time_degree: usize, share_of_time: f64) -> f64 {
    ([1e-4, 1e-4, 1e-7][time_degree] * (10.0 * share_of_time).min(1.0).powi(time_degree as i32)).max(1e-10)
}

/// Where the slab after shows how small that mode is, it is found to this share of itself,
const TOP_MODE_ACCURACY: f64 = 1e-3;
/// but the change over the step at least to this share.
const LOOSEST_REDUCTION: f64 = 1e-4;

/// The size of the highest mode in time beside that of the linear one.
fn top_share(modes: &Broken) -> f64 {
    let cells = || 0..modes.values.len() / (modes.components * modes.element.node_count());
    let size = |mode: usize| cells().map(|cell| largest(modes.component(cell, mode))).fold(0.0, larger);
    if modes.components > 2 { size(modes.components - 1) / size(1).max(f64::MIN_POSITIVE) } else { 0.0 }
}

pub struct DualMarch {
    /// One for each group.
    pub systems: Vec<System>,
    form: Formulation,
    /// dG, which damps, and cG, which is cheaper by a stage.
    damped: Collocation,
    undamped: Option<Collocation>,
    /// z at the start of the slab after.
    later: Option<(Rc<DofHandler>, Vec<Vec<f64>>)>,
    steps: usize,
    /// The time at which the march began.
    origin: f64,
    /// On the slab after, the size of the highest mode of z beside that of its change; 0 if it is not known.
    top_share: f64,
}

/// What the dual problem needs to know of a slab. The lists have an entry for each field.
#[derive(Clone, Copy)]
pub struct DualData<'a> {
    pub handler: &'a Rc<DofHandler>,
    pub interval: Interval,
    pub loads: &'a [Loads],
    /// The density of J′ at the end time, for the last slab of an unsteady problem; otherwise empty.
    pub end_density: &'a [Broken],
    /// The modes of the fields at which the law is linearised.
    pub state: &'a [&'a Broken],
}

pub struct DualSlab {
    form: Formulation,
    pub scheme: Collocation,
    pub start: Vec<Broken>,
    pub solution: Solution,
    /// For each group.
    pub outflows: Vec<Option<Outflow>>,
    /// The modes of z where the goal reads a reaction with the factor 1, beyond those of the scheme too.
    pub reaction_modes: [f64; MAX_MODES],
    /// The modes of z.
    pub modes: Vec<Broken>,
}

impl DualSlab {
    /// The state of its problems: the primal fields, and then z.
    pub fn state<'a>(&'a self, data: &DualData<'a>) -> Vec<&'a Broken> {
        data.state.iter().copied().chain(&self.modes).collect()
    }

    pub fn problem<'a>(
        &'a self,
        data: &DualData<'a>,
        group: &'a Group,
        state: &'a [&'a Broken],
    ) -> SlabProblem<'a> {
        SlabProblem {
            handler: data.handler,
            group,
            form: self.form,
            scheme: &self.scheme,
            interval: data.interval,
            start: &self.start,
            loads: data.loads,
            state,
            crosswind: &self.solution.crosswind[group.number],
            outflow: self.outflows[group.number].as_ref(),
        }
    }
}

impl DualMarch {
    /// In the dual's space with cG(r + 1), or else in the primal's space with dG(r).
    pub fn new(model: &Model, higher_order: bool) -> Self {
        let method = &model.method;
        let side = if method.dual == Dual::StabilizeFirst { Side::Transposed } else { Side::Adjoint };
        let degree = if higher_order { method.dual_degree } else { method.degree };
        let time_degree = method.time_degree + usize::from(higher_order);
        // The transpose of dG is dG.
        let continuous = higher_order && side == Side::Adjoint && !model.is_steady();
        Self {
            systems: model.groups.iter().map(|_| System::default()).collect(),
            form: Formulation { side, stabilization: method.dual_stabilization, degree, smoothing: 0.0 },
            damped: if model.is_steady() {
                Collocation::steady()
            } else {
                Collocation::discontinuous(time_degree, true)
            },
            undamped: continuous.then(|| Collocation::continuous(time_degree, true)),
            later: None,
            steps: 0,
            origin: 0.0,
            top_share: 0.0,
        }
    }

    /// Frees what the next step cannot use: everything if its mesh differs, and the preconditioner if its scheme does.
    pub fn tidy(&mut self, mesh_stays: bool) {
        if !mesh_stays {
            self.systems.iter_mut().for_each(System::release);
        } else if self.undamped.is_some() && self.steps <= DAMPED_STEPS {
            self.systems.iter_mut().for_each(System::release_solver);
        }
    }

    /// Makes ready for the next march.
    pub fn finish(&mut self) {
        (self.later, self.steps, self.top_share) = (None, 0, 0.0);
        self.tidy(false);
    }

    pub fn step(&mut self, model: &Model, target: &Target, data: &DualData) -> Result<DualSlab> {
        if self.steps == 0 {
            self.origin = data.interval.end;
        }
        // cG does not damp. Rough end data has modes of every speed, and only those faster than
        // the time that has passed are gone, so a step longer than that time is taken with dG.
        let smoothed = self.steps >= DAMPED_STEPS && data.interval.length() < self.origin - data.interval.end;
        let undamped = self.undamped.as_ref().filter(|_| smoothed);
        let (fields, is_continuous) = (model.field_count(), undamped.is_some());
        let mut dual = DualSlab {
            form: self.form,
            scheme: undamped.unwrap_or(&self.damped).clone(),
            start: data.end_density.to_vec(),
            solution: Solution {
                stages: vec![Vec::new(); fields],
                crosswind: vec![Vec::new(); model.groups.len()],
            },
            outflows: model.groups.iter().map(|_| None).collect(),
            reaction_modes: self.reaction_modes(model, target, data.interval),
            modes: vec![Broken::none(model.data); fields],
        };
        if let Some((handler, values)) = &self.later {
            let later = Trace { handler, degree: self.form.degree, values };
            dual.start = (0..fields).map(|field| model.carry(later, field, data.handler)).collect();
        }
        let mut earliest = vec![Vec::new(); fields];
        for group in model.groups.iter().rev() {
            self.systems[group.number].expect_one_use(self.undamped.is_some() && self.steps < DAMPED_STEPS);
            let entries = self.prepare(model, target, (data, group), is_continuous, &mut dual)?;
            self.solve(model, target, (data, group), &entries, &mut dual)?;
            for (&field, entry) in group.fields.iter().zip(&entries) {
                let stages = &dual.solution.stages[field];
                let modes = if is_continuous {
                    dual.scheme.modes_with_start(entry, stages)
                } else {
                    dual.scheme.modes(stages)
                };
                earliest[field] = vec![0.0; entry.len()];
                modes
                    .chunks_exact(entry.len())
                    .zip(MODES_AT_START)
                    .for_each(|(mode, sign)| add_scaled(&mut earliest[field], sign, mode));
                dual.modes[field] =
                    Broken::from_continuous(data.handler.space(field, self.form.degree), &modes, model.data);
            }
        }
        self.top_share = dual.modes.iter().map(top_share).fold(1.0, f64::min);
        (self.later, self.steps) = (Some((data.handler.clone(), earliest)), self.steps + 1);
        Ok(dual)
    }

    /// Finds a group's outflow and start. Returns, for each of its fields, the continuous function that enters the slab.
    fn prepare(
        &self,
        model: &Model,
        target: &Target,
        (data, group): (&DualData, &Group),
        is_continuous: bool,
        dual: &mut DualSlab,
    ) -> Result<Vec<Vec<f64>>> {
        let (handler, state) = (data.handler, dual.state(data));
        let problem = dual.problem(data, group, &state).with_strong_form();
        // The transposed system has the primal's constraints.
        let is_read = |field, facet: &Facet| {
            target.goal.reaction().is_some_and(|reaction| reaction.covers(handler, field, facet))
        };
        let outflow = Outflow::new(model, problem, &|field, facet| {
            self.form.side == Side::Adjoint && !is_read(field, facet)
        })?;
        if !data.end_density.is_empty() {
            let values = model.divide_by_capacity(problem, data.end_density)?;
            group.fields.iter().zip(values).for_each(|(&field, values)| dual.start[field] = values);
        }
        dual.outflows[group.number] = Some(outflow);

        let mut entries = Vec::new();
        for (place, &field) in group.fields.iter().enumerate() {
            let space = handler.space(field, self.form.degree);
            // On the last slab the first guess is zero, since rough end data would slow the solver down.
            let mut entry =
                if self.steps > 0 { average(space, &dual.start[field]) } else { vec![0.0; space.count] };
            dual.impose(target, handler, (group, place), 1.0, &mut entry);
            if is_continuous {
                // cG starts from a function of this slab's space.
                if self.later.as_ref().is_some_and(|(later, _)| !Rc::ptr_eq(later, handler)) {
                    approach_projection(
                        handler.mesh(),
                        space,
                        &dual.start[field],
                        dual.fixed(group, place),
                        &mut entry,
                    );
                }
                dual.start[field] = Broken::from_continuous(space, &entry, model.data);
            }
            entries.push(entry);
        }
        Ok(entries)
    }

    fn solve(
        &mut self,
        model: &Model,
        target: &Target,
        (data, group): (&DualData, &Group),
        entries: &[Vec<f64>],
        dual: &mut DualSlab,
    ) -> Result<()> {
        let state = dual.state(data);
        let problem = dual.problem(data, group, &state);
        let upwinded = (self.form.side == Side::Transposed && self.steps > 0)
            .then(|| upwinded_start(model, problem))
            .transpose()?;
        let problem = SlabProblem { start: upwinded.as_deref().unwrap_or(problem.start), ..problem };
        let mut guess = Vec::new();
        for &position in &dual.scheme.positions {
            for (place, entry) in entries.iter().enumerate() {
                let start = guess.len();
                guess.extend_from_slice(entry);
                dual.impose(target, data.handler, (group, place), position, &mut guess[start..]);
            }
        }
        let reduction = model.end.map_or(STEADY_REDUCTION, |end| {
            step_reduction(model.method.time_degree, data.interval.length() / end)
                .max(LOOSEST_REDUCTION.min(TOP_MODE_ACCURACY * self.top_share))
        });
        let solved = Newton::linear(guess, model.reduction(reduction)).finish(
            model,
            &mut self.systems[group.number],
            problem,
        )?;
        if model.is_steady() {
            self.systems[group.number].release();
        }
        solved.store(&data.handler.numbering(&group.fields, self.form.degree), group, &mut dual.solution);
        Ok(())
    }

    /// For a goal at the end time, it is the polynomial on the last slab that picks out that time.
    fn reaction_modes(&self, model: &Model, target: &Target, interval: Interval) -> [f64; MAX_MODES] {
        match self.steps {
            _ if target.over_time || model.is_steady() => std::array::from_fn(|mode| -f64::from(mode == 0)),
            0 => mode_weights(1.0, -1.0 / interval.length()),
            _ => [0.0; MAX_MODES],
        }
    }
}

impl DualSlab {
    fn fixed(&self, group: &Group, place: usize) -> &[u32] {
        self.outflows[group.number].as_ref().map_or(&[], |outflow| &outflow.fixed[place])
    }

    /// Writes the boundary values of a field of a group, at a position in the slab.
    fn impose(
        &self,
        target: &Target,
        handler: &DofHandler,
        (group, place): (&Group, usize),
        position: f64,
        values: &mut [f64],
    ) {
        self.fixed(group, place).iter().for_each(|&node| values[node as usize] = 0.0);
        if let Some(reaction) = target.goal.reaction() {
            let (field, modes) = (group.fields[place], self.scheme.stage_count());
            let value = reaction.factor(field) * dot(&self.reaction_modes[..modes], &modes_at(position));
            reaction
                .nodes(handler, field, self.form.degree)
                .iter()
                .for_each(|&node| values[node as usize] = value);
        }
    }
}
