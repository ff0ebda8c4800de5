//! Not tests, but the measurements for the tables of docs/linear-solvers.md and docs/performance.md. They stand here
//! because they need the crate's internals.
//!
//!     cargo test --release --lib -- --ignored --nocapture --test-threads 1 linear_benchmark

use super::systems::{Assembled, CONVECTION, DIFFUSION, Equation, radau, stretched, unit_box, vortex};
use crate::linalg::{Dropping, Ilu, Layout, Matrix, Pencil, Solver, frontal};
use crate::mesh::{Forest, Mesh, Point, distance_squared};
use std::hint::black_box;
use std::time::Instant;

const SIZES: [usize; 3] = [2_000, 20_000, 200_000];
const REDUCTION: f64 = 1e-8;

/// Bisects the cells that are largest against `spacing`, until there are about `vertices`.
fn graded<const D: usize>(vertices: usize, spacing: fn(Point<D>) -> f64) -> Mesh {
    let mut forest = Forest::new(&unit_box::<D>(2));
    let mut leaves = forest.roots();
    loop {
        let mesh = forest.grid(&leaves).mesh;
        let missing = vertices as f64 / mesh.vertices.len() as f64 - 1.0;
        if missing < 0.02 {
            return mesh;
        }
        let excess = |cell| {
            mesh.simplex(cell).diameter()
                / spacing(std::array::from_fn(|axis| mesh.simplex(cell).centroid()[axis]))
        };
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
    equation: Equation,
    coupling: &[f64],
) -> Assembled {
    Assembled::new(&graded(size / degree.pow(D as u32), spacing), degree, equation, coupling)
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

fn on_stretched(size: usize, equation: Equation) -> Assembled {
    Assembled::new(&stretched::<2>((size / 32).isqrt() * 2, 1000.0), 2, equation, &[])
}

fn time_step(size: usize, stages: usize) -> Assembled {
    on_graded(size / stages, 2, ring, CONVECTION, &radau(stages - 1, 0.02))
}

type Case = (&'static str, fn(usize) -> Assembled);

const CASES: [Case; 14] = [
    ("diffusion, graded to a point", |size| on_graded(size, 2, point::<2>, DIFFUSION, &[])),
    ("the same, P1", |size| on_graded(size, 1, point::<2>, DIFFUSION, &[])),
    ("the same, P4", |size| on_graded(size, 4, point::<2>, DIFFUSION, &[])),
    ("diffusion that jumps by 10⁵", |size| {
        let chequered = "if(sin(4*pi*x)*sin(4*pi*y) > 0, 1, 1e-5)";
        on_graded(size, 2, point::<2>, Equation { diffusion: chequered, ..DIFFUSION }, &[])
    }),
    ("interior layer, ε = 10⁻⁶", |size| on_graded(size, 2, layer::<2>, CONVECTION, &[])),
    ("the same, P4", |size| on_graded(size, 4, layer::<2>, CONVECTION, &[])),
    ("closed streamlines, ε = 2.5·10⁻³", |size| on_graded(size, 2, walls, vortex("2.5e-3"), &[])),
    ("closed streamlines, ε = 10⁻⁵", |size| on_graded(size, 2, walls, vortex("1e-5"), &[])),
    ("diffusion, cells stretched 1000:1", |size| on_stretched(size, DIFFUSION)),
    ("flow along such cells", |size| {
        on_stretched(size, Equation { velocity: ["1", "0", "0"], ..CONVECTION })
    }),
    ("3D diffusion, graded to a point", |size| on_graded(size, 2, point::<3>, DIFFUSION, &[])),
    ("3D interior layer", |size| on_graded(size, 2, layer::<3>, CONVECTION, &[])),
    ("dG(1) step over a ring-shaped layer", |size| time_step(size, 2)),
    ("dG(2) step", |size| time_step(size, 3)),
];

/// Solves with the preconditioner that the solver has.
fn solve(solver: &mut Solver, case: &Assembled) -> usize {
    let mut x = vec![0.0; case.rhs.len()];
    solver.solve(&case.system(), case, &case.rhs, &mut x, REDUCTION).expect("every case has a solution")
}

/// A stored entry takes 12 bytes and a row 4, as in WebAssembly.
fn matrix_bytes(case: &Assembled) -> usize {
    case.mass.iter().chain(&case.stiffness).map(|matrix| 12 * matrix.nnz() + 4 * matrix.nrows()).sum()
}

#[test]
#[ignore = "a measurement"]
fn iterations() {
    println!("| system | {} |", SIZES.map(|size| format!("{size} unknowns")).join(" | "));
    for (name, build) in CASES {
        let columns = SIZES.map(|size| {
            let (case, mut solver) = (build(size), Solver::default());
            let [first, next] = [(); 2].map(|()| {
                solver.prepare(&case.system());
                solve(&mut solver, &case)
            });
            format!("{next} ({first}), {} B", (solver.bytes() + matrix_bytes(&case)) / case.rhs.len())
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

#[test]
#[ignore = "a measurement"]
fn bandwidth() {
    println!("| unknowns | sparse product | triangular solves |");
    for size in SIZES {
        let case = time_step(size, 1);
        let (stiffness, shift) = (&case.stiffness[0], case.system().coupling[0]);
        let pencil = Pencil { mass: case.mass.first(), stiffness, shift };
        let (mut factors, mut x) = (Ilu::default(), case.rhs.clone());
        let dropping = Dropping { tolerance: 0.005, capacity: 2 * stiffness.nnz(), compensate: false };
        factors.factor(&pencil, frontal(&pencil, &case.downwind_key()), dropping, case.budget()).unwrap();
        let matrices = (16 + size_of::<usize>()) * stiffness.nnz() + size_of::<usize>() * x.len();
        let product = speeds(matrices + 16 * x.len(), || pencil.multiply(&case.rhs, &mut x));
        let solves = speeds(factors.bytes() + 16 * x.len(), || {
            x.copy_from_slice(&case.rhs);
            factors.solve(&mut x);
        });
        println!("| {size} | {product} | {solves} |");
    }
}
