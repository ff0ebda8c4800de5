//! Systems for the linear solver, from the assembly that runs use.

use super::slab::FirstSlab;
use crate::budget::Budget;
use crate::fem::Collocation;
use crate::linalg::{Layout, StageSystem};
use crate::mesh::{Mesh, box_mesh};
use crate::solve::Side;
use crate::solve::layout::SlabLayout;
use crate::testing::{self, task};
use nalgebra_sparse::CsrMatrix;
use serde_json::json;
use std::rc::Rc;

/// −∇·(ε∇u) + b·∇u + αu
#[derive(Clone, Copy)]
pub struct Equation {
    pub diffusion: &'static str,
    pub velocity: [&'static str; 3],
    pub decay: f64,
    pub supg: bool,
    /// Where on the boundary the value is given, if anywhere.
    pub fixed: Option<&'static str>,
}

pub const DIFFUSION: Equation =
    Equation { diffusion: "1", velocity: ["0"; 3], decay: 0.0, supg: true, fixed: Some("x < 2") };

pub const CONVECTION: Equation = Equation { diffusion: "1e-6", velocity: ["1", "2", "3"], ..DIFFUSION };

pub fn vortex(diffusion: &'static str) -> Equation {
    Equation { diffusion, velocity: ["8*(2*y - 1)*x*(1 - x)", "-8*(2*x - 1)*y*(1 - y)", "0"], ..DIFFUSION }
}

pub fn unit_box<const D: usize>(cells: usize) -> Mesh {
    box_mesh([[0.0; D], [1.0; D]], [cells; D])
}

/// Crowds the cells towards the middle of the last axis, where they are 1 / `ratio` as thick.
pub fn stretched<const D: usize>(cells: usize, ratio: f64) -> Mesh {
    let mut mesh = unit_box::<D>(cells);
    for vertex in &mut mesh.vertices {
        let offset = 2.0 * vertex[D - 1] - 1.0;
        vertex[D - 1] = 0.5 + 0.5 * (offset / ratio + (1.0 - 1.0 / ratio) * offset.powi(5));
    }
    mesh
}

/// The coupling of the stages in a step of this length.
pub fn coupling(scheme: &Collocation, step: f64) -> Vec<f64> {
    scheme.coupling.iter().map(|entry| entry / step).collect()
}

/// That of dG(degree).
pub fn radau(degree: usize, step: f64) -> Vec<f64> {
    coupling(&Collocation::discontinuous(degree, false), step)
}

/// A copy of an assembled system, for a test to change.
#[derive(Clone)]
pub struct Assembled {
    pub mass: Vec<CsrMatrix<f64>>,
    pub stiffness: Vec<CsrMatrix<f64>>,
    pub coupling: Vec<f64>,
    pub rhs: Vec<f64>,
    dimension: usize,
    key: Vec<f64>,
    prolongation: Option<CsrMatrix<f64>>,
    budget: Rc<Budget>,
}

impl Assembled {
    /// An empty `coupling` gives a steady system.
    pub fn new(mesh: &Mesh, degree: usize, equation: Equation, coupling: &[f64]) -> Self {
        let mut task = task(&json!({
            "domain": testing::unit_box(mesh.dimension, 1), "diffusion": equation.diffusion, "velocity": equation.velocity[..mesh.dimension],
            "decay": equation.decay, "source": 1, "boundary": [{ "where": equation.fixed, "value": 0 }],
            "time": (!coupling.is_empty()).then(|| json!({ "end": 1 })),
            "method": { "stabilization": if equation.supg { "supg" } else { "none" } },
        }));
        // No problem file may ask for the degrees of a dual problem, or leave the solution undetermined.
        (task.method.degree, task.method.dual_degree, task.method.time_degree) = (degree, degree, 0);
        task.law.fields[0].boundary.retain(|_| equation.fixed.is_some());
        task.mesh = mesh.clone();

        let slab = FirstSlab::new(&task);
        let (zero, budget) = (vec![0.0; slab.count()], slab.model.budget.clone());
        let system = slab.assemble(Side::Primal, &zero);
        let (key, prolongation) = slab.with_problem(Side::Primal, &zero, |problem| {
            let layout = SlabLayout { slab: &problem, wind: system.wind, budget: &budget };
            (layout.downwind_key(), layout.linear_prolongation())
        });
        // The load is roughened, so that it has a part in every mode of the matrix.
        let (load, noise) = (system.residual(&zero), slab.irregular(1.0));
        let of_stage = |stage: usize| {
            load.iter().zip(&noise).map(move |(load, noise)| load * (1.0 + noise) * stage as f64)
        };
        Self {
            mass: system.stage_system().mass.to_vec(),
            stiffness: system.stage_system().stiffness.to_vec(),
            coupling: coupling.to_vec(),
            rhs: (1..=coupling.len().isqrt().max(1)).flat_map(of_stage).collect(),
            dimension: mesh.dimension,
            key,
            prolongation,
            budget,
        }
    }

    pub fn system(&self) -> StageSystem<'_> {
        StageSystem {
            mass: &self.mass,
            stiffness: &self.stiffness,
            coupling: &self.coupling,
            mass_by_column: false,
        }
    }
}

impl Layout for Assembled {
    fn budget(&self) -> &Budget {
        &self.budget
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn downwind_key(&self) -> Vec<f64> {
        self.key.clone()
    }

    fn linear_prolongation(&self) -> Option<CsrMatrix<f64>> {
        self.prolongation.clone()
    }
}
