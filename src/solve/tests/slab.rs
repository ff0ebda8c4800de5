//! The first slab of a task, with all of its fields in one group, assembled at any state.

use crate::adapt::Task;
use crate::budget::Budget;
use crate::fem::{Broken, Interval};
use crate::mesh::Grid;
use crate::solve::{Accuracy, DofHandler, Formulation, Model, Side, SlabProblem, System};
use std::rc::Rc;

pub struct FirstSlab {
    pub model: Model,
    pub handler: Rc<DofHandler>,
}

impl FirstSlab {
    pub fn new(task: &Task) -> Self {
        let (end, budget) = (task.time.map(|time| time.end), Rc::new(Budget::unlimited()));
        let model = Model::new(task.law.clone(), task.method, end, &task.mesh, budget);
        assert_eq!(model.groups.len(), 1);
        let grid = Grid::alone(task.mesh.clone(), Grid::new_family());
        Self { handler: Rc::new(DofHandler::new(grid, &model.law)), model }
    }

    /// The unknowns of all fields and stages.
    pub fn count(&self) -> usize {
        let numbering = self.handler.numbering(&self.model.groups[0].fields, self.model.method.degree);
        numbering.count() * self.model.scheme.stage_count()
    }

    /// Lends the problem that is linearised at `stages`. They stand in for the dual fields too.
    pub fn with_problem<T>(&self, side: Side, stages: &[f64], work: impl FnOnce(SlabProblem) -> T) -> T {
        let Self { model, handler } = self;
        let (group, interval) = (&model.groups[0], Interval { start: 0.0, end: model.end.unwrap_or(1.0) });
        let numbering = handler.numbering(&group.fields, model.method.degree);
        let fields: Vec<_> = (0..group.fields.len()).map(|place| numbering.extract(place, stages)).collect();
        let modes = model.primal_modes(handler, &fields);
        work(SlabProblem {
            handler,
            group,
            form: Formulation { side, ..model.primal_form() },
            scheme: &model.scheme,
            interval,
            start: &model.start(handler, None, Accuracy::Scheme).unwrap(),
            loads: &model.loads(handler, interval, Accuracy::Scheme).unwrap(),
            state: &modes.iter().chain(&modes).collect::<Vec<&Broken>>(),
            crosswind: &[],
            outflow: None,
        })
    }

    pub fn assemble(&self, side: Side, stages: &[f64]) -> System {
        let mut system = System::default();
        self.with_problem(side, stages, |problem| system.assemble(&self.model, &problem)).unwrap();
        system
    }

    /// A vector without any pattern, with entries between −1 and 1.
    pub fn irregular(&self, seed: f64) -> Vec<f64> {
        (0..self.count()).map(|index| (seed * (1 + index * index) as f64).sin()).collect()
    }

    /// The vector with zeros where a value is imposed.
    pub fn free_part(&self, mut vector: Vec<f64>) -> Vec<f64> {
        let fixed = self.with_problem(Side::Primal, &vector, |problem| problem.fixed());
        for stage in vector.chunks_exact_mut(self.count() / self.model.scheme.stage_count()) {
            fixed.iter().for_each(|&node| stage[node as usize] = 0.0);
        }
        vector
    }
}
