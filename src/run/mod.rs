//! A run: the adaptive loop with its limits, advanced in short steps.

mod engine;
mod flow;
mod results;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use crate::adapt::refiners::{Refiner, Stretcher};
use crate::adapt::{Adaptation, Stop, Task};
use crate::budget::Budget;
use crate::error::Halt;
use crate::mesh::{Point, distance_squared};
use crate::output::{Cycle, Frame, Progress, Report, SlabSummary, SpeciesResult, Stopped};
use crate::problem::{Compiled, Problem};
use crate::solve::Refine;
use crate::{Error, Result, host};
use engine::{Engine, Finished};
use results::Naming;
use std::rc::Rc;

/// What a call of [`Run::step`] brought.
#[derive(Debug, Clone, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "steps are not stored, and callers match on the cycle itself")]
pub enum Step {
    /// The cycle goes on.
    Progress(Progress),
    /// A cycle is finished, and its fields can be read until the next step.
    Cycle(Cycle),
    /// The run has ended.
    Done,
}

/// A solve that its owner advances, to show progress or to stop it without threads.
pub struct Run {
    engine: Engine,
    stop: Stop,
    budget: Rc<Budget>,
    cycles: Vec<Cycle>,
    last: Finished,
    /// Whether the run or any goal has a tolerance.
    has_tolerance: bool,
    warnings: Vec<String>,
    notes: Vec<String>,
    ending: Option<(Stopped, Option<String>)>,
    most_stored: usize,
}

/// Solves a problem to the end.
pub fn solve(problem: Problem) -> Result<Report> {
    let mut run = Run::new(problem);
    while run.step()? != Step::Done {}
    Ok(run.report())
}

impl Run {
    /// Starts the clock; the work is done in [`Run::step`].
    pub fn new(problem: Problem) -> Self {
        let (boundaries, problem) = (problem.1.names, problem.0);
        let stretches = problem.task.mesh.dimension == 2 && problem.task.method.refine == Refine::Anisotropic;
        let refiner = stretches.then(|| Box::new(Stretcher::new(&problem.task)) as _);
        let Compiled { task, species, warnings, notes, .. } = problem;
        let goals = task.goals.iter().filter_map(|goal| goal.name.clone()).collect();
        let length = |line: &Vec<Point>| distance_squared(&line[0], &line[line.len() - 1]).sqrt();
        let naming =
            Naming { boundaries, species, goals, line_lengths: task.lines.iter().map(length).collect() };
        Self { warnings, notes, ..Self::of_task(&task, naming, refiner) }
    }

    fn of_task(task: &Task, naming: Naming, refiner: Option<Box<dyn Refiner>>) -> Self {
        let budget = Rc::new(Budget::new(task.stop.max_seconds, task.stop.max_memory_bytes));
        let adaptation =
            Adaptation::new(task, refiner, budget.clone()).expect("the goal was checked when it was read");
        Self {
            engine: Engine { adaptation, naming },
            stop: task.stop,
            budget,
            cycles: Vec::new(),
            last: Finished::default(),
            has_tolerance: task
                .goals
                .iter()
                .flat_map(|goal| goal.tolerances)
                .chain([task.stop.tolerance, task.stop.relative_tolerance])
                .any(|own| own.is_some()),
            warnings: Vec::new(),
            notes: Vec::new(),
            ending: None,
            most_stored: 0,
        }
    }

    /// Keeps the last finished cycle's fields on all its slabs, and while the next is computed, at the cost of their memory.
    pub fn keep_fields(&mut self, keep: bool) {
        self.engine.keep_fields(keep);
    }

    /// Leaves a pause out of the run's time.
    #[doc(hidden)]
    pub fn discount(&mut self, seconds: f64) {
        self.budget.discount(seconds);
    }

    /// Does about one linear solve. Bad input that shows only now is an error; a failed solve ends the run.
    pub fn step(&mut self) -> Result<Step> {
        if self.ending.is_some() {
            return Ok(Step::Done);
        }
        let needed = self.engine.upcoming().unwrap_or(0).max(self.memory_bytes());
        match self.budget.check(needed).and_then(|()| self.engine.advance()) {
            Ok(Some(finished)) => Ok(Step::Cycle(self.record(finished))),
            Ok(None) => {
                let (phase, fraction) = self.engine.position();
                Ok(Step::Progress(Progress { cycle: self.cycles.len(), phase, fraction }))
            }
            Err(error) => {
                self.ending = match error {
                    Error::Halted(Halt::OutOfTime) => {
                        self.short_of_tolerance(Stopped::MaxSeconds, "time", "maxSeconds")
                    }
                    Error::Halted(Halt::OutOfMemory) => {
                        self.short_of_tolerance(Stopped::MaxMemory, "memory", "maxMemoryMB")
                    }
                    Error::Halted(halt @ (Halt::Indivisible | Halt::Rounded(_))) => {
                        Some((Stopped::Rounding, Some(format!("The tolerance is out of reach: {halt}."))))
                    }
                    _ => Some((Stopped::Failed, Some(error.to_string()))),
                };
                if let Error::Input { .. } = error { Err(error) } else { Ok(Step::Done) }
            }
        }
    }

    /// Ends the run, keeping its finished cycles.
    pub fn cancel(&mut self) {
        self.ending.get_or_insert((Stopped::Cancelled, None));
    }

    /// The result so far. A run that has not ended counts as cancelled.
    pub fn report(&self) -> Report {
        let (stopped, message) = self.ending.clone().unwrap_or((Stopped::Cancelled, None));
        let (cycles, notes) = (self.cycles.clone(), self.notes.clone());
        let SpeciesResult { probes, history, lines, balance, .. } = self.last.first.clone();
        Report {
            stopped,
            message,
            cycles,
            probes,
            warnings: [self.warnings.clone(), self.engine.warnings(), self.last.warnings.clone()].concat(),
            notes,
            history,
            lines,
            balance,
            species: self.last.species.clone(),
            memory_bytes: host::memory_bytes().unwrap_or(self.most_stored),
        }
    }

    /// The time slabs of the last finished cycle, while its fields are held.
    pub fn slabs(&self) -> Vec<SlabSummary> {
        self.engine.slabs()
    }

    /// The fields of one of those slabs, if it [has them](SlabSummary::has_fields).
    pub fn frame(&self, slab: usize) -> Option<Frame> {
        self.engine.frame(slab)
    }

    fn memory_bytes(&mut self) -> usize {
        host::memory_bytes().unwrap_or_else(|| {
            self.most_stored = self.most_stored.max(self.engine.stored_bytes());
            self.most_stored
        })
    }

    fn record(&mut self, finished: Finished) -> Cycle {
        let (seconds, memory_bytes) = (self.budget.elapsed(), self.memory_bytes());
        let cycle = Cycle { cycle: self.cycles.len(), seconds, memory_bytes, ..finished.cycle.clone() };
        self.cycles.push(cycle.clone());
        self.last = finished;
        self.ending = if let Some(stopped) = self.last.ending {
            let advice = "The level is not reached before the end time. Raise time.end, or change `reaches`.";
            Some((stopped, (stopped == Stopped::NotReached).then(|| advice.into())))
        } else if self.stop.max_dofs.is_some_and(|most| cycle.dofs >= most) {
            self.short_of_tolerance(Stopped::MaxDofs, "unknowns", "maxDofs")
        } else if self.stop.max_cycles.is_some_and(|most| self.cycles.len() >= most) {
            self.short_of_tolerance(Stopped::MaxCycles, "cycles", "maxCycles")
        } else {
            None
        };
        cycle
    }

    fn short_of_tolerance(
        &self,
        stopped: Stopped,
        limit: &str,
        field: &str,
    ) -> Option<(Stopped, Option<String>)> {
        let message = match (self.cycles.is_empty(), self.has_tolerance) {
            (true, _) => format!(
                "The limit on {limit} was reached before the first cycle was done. Raise stop.{field}, or start from fewer cells or steps."
            ),
            (false, true) => format!(
                "The limit on {limit} was reached before the tolerance was confirmed. Raise stop.{field}, or loosen the tolerance."
            ),
            (false, false) => format!(
                "The limit on {limit} was reached. Raise stop.{field} to go on, or set stop.tolerance."
            ),
        };
        Some((stopped, Some(message)))
    }
}
