//! Iterations and memory of the linear solver as adapted meshes grow: the tables of docs/linear-solvers.md.
//!
//!     cargo run --release --example linear [-- bandwidth | -- PART_OF_A_NAME]

#![allow(clippy::needless_range_loop)]

#[path = "../tests/solver/linear/model.rs"]
mod model;

use goalmesh::linalg::{Dropping, Ilu, Layout, Matrix, Pencil, Solver, frontal};
use goalmesh::mesh::{Forest, Mesh, Point, distance_squared};
use model::{Equation, Model, RADAU, collocation, convection, diffusion, stretched, unit_box, vortex};
use std::hint::black_box;
use std::time::Instant;

const SIZES: [usize; 3] = [2_000, 20_000, 200_000];
const REDUCTION: f64 = 1e-8;

/// Bisects the cells that are largest against `spacing`, until there are about `vertices`.
fn graded<const D: usize>(vertices: usize, spacing: fn(Point<D>) -> f64) -> Mesh<D> {
    let mut forest = Forest::new(&unit_box(2));
    let mut leaves = forest.roots();
    loop {
        let mesh = forest.grid(&leaves).mesh;
        let missing = vertices as f64 / mesh.vertices.len() as f64 - 1.0;
        if missing < 0.02 {
            return mesh;
        }
        let excess = |cell| mesh.simplex(cell).diameter() / spacing(mesh.simplex(cell).centroid());
        let excess: Vec<f64> = (0..mesh.cell_count()).map(excess).collect();
        let mut cells: Vec<usize> = (0..excess.len()).collect();
        cells.sort_by(|&a, &b| excess[b].total_cmp(&excess[a]));
        let mut changes = vec![0; cells.len()];
        let marked = (cells.len() as f64 * (missing / 4.0).min(0.2)).ceil() as usize;
        cells[..marked].iter().for_each(|&cell| changes[cell] = 1);
        leaves = forest.adapt(&leaves, &changes);
    }
}

/// With about `size` nodes.
fn on_graded<const D: usize>(
    size: usize,
    degree: usize,
    spacing: fn(Point<D>) -> f64,
    equation: Equation<D>,
    coupling: &[f64],
) -> Model {
    Model::new(&graded(size / degree.pow(D as u32), spacing), degree, equation, coupling)
}

fn point<const D: usize>(at: Point<D>) -> f64 {
    distance_squared(&at, &[0.5; D]).powf(0.35)
}

fn layer<const D: usize>(at: Point<D>) -> f64 {
    (2.0 * at[0] - at[1] - 0.25).abs() + if D == 2 { 0.004 } else { 0.05 }
}

fn walls([x, y]: Point<2>) -> f64 {
    (x * (1.0 - x)).min(y * (1.0 - y)) + 0.03
}

fn ring(at: Point<2>) -> f64 {
    (distance_squared(&at, &[0.5; 2]).sqrt() - 0.25).abs() + 0.003
}

fn on_stretched(size: usize, equation: Equation<2>) -> Model {
    Model::new(&stretched((size / 32).isqrt() * 2, 1000.0), 2, equation, &[])
}

fn time_step(size: usize, stages: usize) -> Model {
    on_graded(size / stages, 2, ring, convection(), &collocation(RADAU[stages - 1], 0.02))
}

type Case = (&'static str, fn(usize) -> Model);

const CASES: [Case; 14] = [
    ("diffusion, graded to a point", |size| on_graded(size, 2, point::<2>, diffusion(), &[])),
    ("the same, P1", |size| on_graded(size, 1, point::<2>, diffusion(), &[])),
    ("the same, P4", |size| on_graded(size, 4, point::<2>, diffusion(), &[])),
    ("diffusion that jumps by 10⁵", |size| {
        let chequered = |[x, y]: Point<2>| {
            if ((4.0 * x) as u32 + (4.0 * y) as u32).is_multiple_of(2) { 1.0 } else { 1e-5 }
        };
        on_graded(size, 2, point, Equation { diffusion: chequered, ..diffusion() }, &[])
    }),
    ("interior layer, ε = 10⁻⁶", |size| on_graded(size, 2, layer::<2>, convection(), &[])),
    ("the same, P4", |size| on_graded(size, 4, layer::<2>, convection(), &[])),
    ("closed streamlines, ε = 2.5·10⁻³", |size| on_graded(size, 2, walls, vortex(|_| 2.5e-3), &[])),
    ("closed streamlines, ε = 10⁻⁵", |size| on_graded(size, 2, walls, vortex(|_| 1e-5), &[])),
    ("diffusion, cells stretched 1000:1", |size| on_stretched(size, diffusion())),
    ("flow along such cells", |size| {
        on_stretched(size, Equation { velocity: |_| [1.0, 0.0], ..convection() })
    }),
    ("3D diffusion, graded to a point", |size| on_graded(size, 2, point::<3>, diffusion(), &[])),
    ("3D interior layer", |size| on_graded(size, 2, layer::<3>, convection(), &[])),
    ("dG(1) step over a ring-shaped layer", |size| time_step(size, 2)),
    ("dG(2) step", |size| time_step(size, 3)),
];

/// Solves with the preconditioner that the solver has.
fn solve(solver: &mut Solver, model: &Model) -> usize {
    let mut x = vec![0.0; model.rhs.len()];
    solver.solve(&model.system(), model, &model.rhs, &mut x, REDUCTION).expect("every case has a solution")
}

/// A stored entry takes 12 bytes and a row 4, as in WebAssembly.
fn matrix_bytes(model: &Model) -> usize {
    model.mass.iter().chain(&model.stiffness).map(|matrix| 12 * matrix.nnz() + 4 * matrix.nrows()).sum()
}

fn print_counts(filter: &str) {
    println!("| system | {} |", SIZES.map(|size| format!("{size} unknowns")).join(" | "));
    for (name, build) in CASES.iter().filter(|case| case.0.contains(filter)) {
        let columns = SIZES.map(|size| {
            let (model, mut solver) = (build(size), Solver::default());
            let [first, next] = [(); 2].map(|()| {
                solver.prepare(&model.system());
                solve(&mut solver, &model)
            });
            format!("{next} ({first}), {} B", (solver.bytes() + matrix_bytes(&model)) / model.rhs.len())
        });
        println!("| {name} | {} |", columns.join(" | "));
    }
}

fn least_seconds(mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..9).map(time).fold(f64::MAX, f64::min)
}

/// The speed of some work that reads this many bytes once, and that of a plain read of as many.
fn speeds(bytes: usize, work: impl FnMut()) -> String {
    let words = vec![1u64; bytes / 8];
    let read = least_seconds(|| _ = black_box(black_box(&words).iter().fold(0, |all, word| all ^ word)));
    let [ours, plain] = [least_seconds(work), read].map(|seconds| bytes as f64 / seconds / 1e9);
    format!("{:.1} MB at {ours:.1} GB/s ({plain:.1})", bytes as f64 / 1e6)
}

fn print_bandwidth() {
    println!("| unknowns | sparse product | triangular solves |");
    for size in SIZES {
        let model = time_step(size, 1);
        let (stiffness, shift) = (&model.stiffness[0], model.system().coupling[0]);
        let pencil = Pencil { mass: model.mass.first(), stiffness, shift };
        let (mut factors, mut x) = (Ilu::default(), model.rhs.clone());
        let dropping = Dropping { tolerance: 0.005, capacity: 2 * stiffness.nnz(), compensate: false };
        factors.factor(&pencil, frontal(&pencil, &model.downwind_key()), dropping, model.budget()).unwrap();
        let matrices = (16 + size_of::<usize>()) * stiffness.nnz() + size_of::<usize>() * x.len();
        let product = speeds(matrices + 16 * x.len(), || pencil.multiply(&model.rhs, &mut x));
        let solves = speeds(factors.bytes() + 16 * x.len(), || {
            x.copy_from_slice(&model.rhs);
            factors.solve(&mut x);
        });
        println!("| {size} | {product} | {solves} |");
    }
}

fn main() {
    match std::env::args().nth(1).unwrap_or_default().as_str() {
        "bandwidth" => print_bandwidth(),
        filter => print_counts(filter),
    }
}
