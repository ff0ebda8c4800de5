//! Finite element systems for the linear solver, assembled without the rest of the solver.

use goalmesh::budget::Budget;
use goalmesh::fem::{Lagrange, Rule};
use goalmesh::linalg::{Layout, StageSystem, dense};
use goalmesh::mesh::{Mesh, Point, box_mesh, dot};
use nalgebra_sparse::{CooMatrix, CsrMatrix};
use std::collections::HashMap;

/// −∇·(ε∇u) + b·∇u + αu
#[derive(Clone, Copy)]
pub struct Equation<const D: usize> {
    pub diffusion: fn(Point<D>) -> f64,
    pub velocity: fn(Point<D>) -> Point<D>,
    pub decay: f64,
    pub supg: bool,
    /// Where on the boundary the value is given.
    pub fixed: fn(Point<D>) -> bool,
}

pub fn unit_box<const D: usize>(cells: usize) -> Mesh<D> {
    box_mesh([[0.0; D], [1.0; D]], [cells; D])
}

/// Crowds the cells towards the middle of the last axis, where they are 1 / `ratio` as thick.
pub fn stretched<const D: usize>(cells: usize, ratio: f64) -> Mesh<D> {
    let mut mesh = unit_box(cells);
    for vertex in &mut mesh.vertices {
        let offset = 2.0 * vertex[D - 1] - 1.0;
        vertex[D - 1] = 0.5 + 0.5 * (offset / ratio + (1.0 - 1.0 / ratio) * offset.powi(5));
    }
    mesh
}

pub fn diffusion<const D: usize>() -> Equation<D> {
    Equation { diffusion: |_| 1.0, velocity: |_| [0.0; D], decay: 0.0, supg: true, fixed: |_| true }
}

pub fn convection<const D: usize>() -> Equation<D> {
    Equation {
        diffusion: |_| 1e-6,
        velocity: |_| std::array::from_fn(|axis| 1.0 + axis as f64),
        ..diffusion()
    }
}

pub fn vortex<const D: usize>(diffusion: fn(Point<D>) -> f64) -> Equation<D> {
    let velocity = |point: Point<D>| {
        let (x, y) = (2.0 * point[0] - 1.0, 2.0 * point[1] - 1.0);
        std::array::from_fn(|axis| [2.0 * y * (1.0 - x * x), -2.0 * x * (1.0 - y * y), 0.0][axis])
    };
    Equation { diffusion, velocity, ..convection() }
}

/// The inverse Butcher matrix over the step: it differentiates a polynomial that starts at 0, at its nodes.
pub fn collocation(nodes: &[f64], step: f64) -> Vec<f64> {
    let stages = nodes.len();
    let table = |entry: fn(f64, i32) -> f64| -> Vec<f64> {
        (0..stages * stages).map(|at| entry(nodes[at / stages], (at % stages) as i32)).collect()
    };
    let inverse = dense::inverse(&table(|node, k| node.powi(k + 1)), stages);
    let slopes = table(|node, k| f64::from(k + 1) * node.powi(k));
    let entry = |j: usize, l: usize| {
        (0..stages).map(|k| slopes[j * stages + k] * inverse[k * stages + l]).sum::<f64>()
    };
    (0..stages * stages).map(|at| entry(at / stages, at % stages) / step).collect()
}

pub const RADAU: [&[f64]; 4] = [
    &[1.0],
    &[1.0 / 3.0, 1.0],
    &[0.155051026, 0.644948974, 1.0],
    &[0.088587960, 0.409466864, 0.787659462, 1.0],
];

#[derive(Clone, Default)]
pub struct Model {
    pub dimension: usize,
    pub mass: Vec<CsrMatrix<f64>>,
    pub stiffness: Vec<CsrMatrix<f64>>,
    pub coupling: Vec<f64>,
    pub rhs: Vec<f64>,
    pub key: Vec<f64>,
    pub prolongation: Option<CsrMatrix<f64>>,
}

impl Layout for Model {
    fn budget(&self) -> &Budget {
        Box::leak(Box::new(Budget::unlimited()))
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

impl Model {
    pub fn system(&self) -> StageSystem<'_> {
        StageSystem {
            mass: &self.mass,
            stiffness: &self.stiffness,
            coupling: &self.coupling,
            mass_by_column: false,
        }
    }

    /// An empty `coupling` gives a steady system.
    pub fn new<const D: usize>(
        mesh: &Mesh<D>,
        degree: usize,
        equation: Equation<D>,
        coupling: &[f64],
    ) -> Self {
        let element = Lagrange::get(D, degree);
        let nodes = Nodes::new(mesh, element);
        let (size, count) = (nodes.prolongation.nrows(), element.node_count());
        let mut fixed = vec![false; size];
        for (cell, facet, _) in mesh.boundary_facets() {
            if (equation.fixed)(mesh.simplex(cell).facet_centroid(facet)) {
                element
                    .facet_nodes(facet)
                    .iter()
                    .for_each(|i| fixed[nodes.of_cells[cell * count + i]] = true);
            }
        }
        let rule = Rule::get(D, 2 * degree);
        let tabulate = |at, by: usize| element.derivatives(at, std::array::from_fn(|i| usize::from(i == by)));
        // Derivatives by each barycentric coordinate, then the values.
        let tables: Vec<[Vec<f64>; 5]> =
            rule.points.iter().map(|at| std::array::from_fn(|by| tabulate(at, by))).collect();
        let (mut mass, mut stiffness) = (CooMatrix::new(size, size), CooMatrix::new(size, size));
        let (mut load, mut drift) = (vec![0.0; size], [0.0; D]);
        for (cell, unknowns) in nodes.of_cells.chunks(count).enumerate() {
            let simplex = mesh.simplex(cell);
            let (epsilon, wind) =
                ((equation.diffusion)(simplex.centroid()), (equation.velocity)(simplex.centroid()));
            let p = degree as f64;
            let bound =
                (simplex.chord(&wind) / p).min(simplex.least_height().powi(2) / (p.powi(4) * epsilon));
            let delta = if equation.supg && bound.is_finite() { bound / 2.0 } else { 0.0 };
            (0..D).for_each(|axis| drift[axis] += simplex.volume * wind[axis]);
            let mut local = vec![[0.0; 2]; count * count];
            for ((at, weight), table) in rule.points.iter().zip(&rule.weights).zip(&tables) {
                let (weight, wind) = (weight * simplex.volume, (equation.velocity)(simplex.point(at)));
                let slope =
                    |i: usize, axis: usize| (0..=D).map(|v| table[v][i] * simplex.gradients[v][axis]).sum();
                let gradients: Vec<Point<D>> =
                    (0..count).map(|i| std::array::from_fn(|axis| slope(i, axis))).collect();
                for i in 0..count {
                    let test = weight * (table[4][i] + delta * dot(&wind, &gradients[i]));
                    load[unknowns[i]] += test * (1.0 + (5.0 * at[0] + cell as f64).sin());
                    for j in 0..count {
                        local[i * count + j][0] += test * table[4][j];
                        local[i * count + j][1] += weight * epsilon * dot(&gradients[i], &gradients[j])
                            + test * (dot(&wind, &gradients[j]) + equation.decay * table[4][j]);
                    }
                }
            }
            for (at, &entries) in local.iter().enumerate() {
                let (row, column) = (unknowns[at / count], unknowns[at % count]);
                let [m, a] = if fixed[row] { [0.0, f64::from(row == column)] } else { entries };
                mass.push(row, column, m);
                stiffness.push(row, column, a);
            }
        }
        let stages = coupling.len().isqrt().max(1);
        let rhs = |at: usize| if fixed[at % size] { 0.0 } else { load[at % size] * (1 + at / size) as f64 };
        Self {
            dimension: D,
            mass: if coupling.is_empty() { Vec::new() } else { vec![CsrMatrix::from(&mass)] },
            stiffness: vec![CsrMatrix::from(&stiffness)],
            coupling: coupling.to_vec(),
            rhs: (0..stages * size).map(rhs).collect(),
            key: mesh.vertices.iter().map(|point| dot(point, &drift)).collect(),
            prolongation: (degree > 1).then(|| CsrMatrix::from(&nodes.prolongation)),
        }
    }
}

struct Nodes {
    of_cells: Vec<usize>,
    prolongation: CooMatrix<f64>,
}

impl Nodes {
    /// A node is known by the vertices that it lies between, each with its multi-index.
    fn new<const D: usize>(mesh: &Mesh<D>, element: &Lagrange) -> Self {
        let degree = element.degree as u8;
        let mut numbers: HashMap<_, _> =
            (0..mesh.vertices.len()).map(|v| (vec![(v as u32, degree)], v)).collect();
        let mut of_cells = Vec::new();
        for cell in 0..mesh.cell_count() {
            for index in &element.nodes {
                let mut name: Vec<_> =
                    mesh.cell(cell).iter().copied().zip(*index).filter(|part| part.1 > 0).collect();
                name.sort_unstable();
                let next = numbers.len();
                of_cells.push(*numbers.entry(name).or_insert(next));
            }
        }
        let mut prolongation = CooMatrix::new(numbers.len(), mesh.vertices.len());
        for (name, row) in numbers {
            for (vertex, index) in name {
                prolongation.push(row, vertex as usize, f64::from(index) / f64::from(degree));
            }
        }
        Self { of_cells, prolongation }
    }
}
