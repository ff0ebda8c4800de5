//! Finite element systems for the linear solver, assembled without the rest of the solver.

use goalmesh::fem::{Lagrange, Rule};
use goalmesh::linalg::{Layout, StageSystem};
use goalmesh::mesh::{Mesh, Point, dot};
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

#[derive(Clone, Default)]
pub struct Model {
    pub mass: Vec<CsrMatrix<f64>>,
    pub stiffness: Vec<CsrMatrix<f64>>,
    pub coupling: Vec<f64>,
    pub rhs: Vec<f64>,
    pub key: Vec<f64>,
    pub prolongation: Option<CsrMatrix<f64>>,
}

impl Layout for Model {
    fn downwind_key(&self) -> Vec<f64> {
        self.key.clone()
    }
    fn linear_prolongation(&self) -> Option<CsrMatrix<f64>> {
        self.prolongation.clone()
    }
}

impl Model {
    pub fn system(&self) -> StageSystem<'_> {
        StageSystem { mass: &self.mass, stiffness: &self.stiffness, coupling: &self.coupling }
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
        let (size, count) = (nodes.points.len(), element.node_count());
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
            mass: if coupling.is_empty() { Vec::new() } else { vec![CsrMatrix::from(&mass)] },
            stiffness: vec![CsrMatrix::from(&stiffness)],
            coupling: coupling.to_vec(),
            rhs: (0..stages * size).map(rhs).collect(),
            key: nodes.points.iter().map(|point| dot(point, &drift)).collect(),
            prolongation: (degree > 1).then(|| CsrMatrix::from(&nodes.prolongation)),
        }
    }
}

struct Nodes<const D: usize> {
    points: Vec<Point<D>>,
    of_cells: Vec<usize>,
    prolongation: CooMatrix<f64>,
}

impl<const D: usize> Nodes<D> {
    /// A node is known by the vertices that it lies between, each with its multi-index.
    fn new(mesh: &Mesh<D>, element: &Lagrange) -> Self {
        let degree = element.degree as u8;
        let mut points = mesh.vertices.clone();
        let mut numbers: HashMap<_, _> = (0..points.len()).map(|v| (vec![(v as u32, degree)], v)).collect();
        let mut of_cells = Vec::new();
        for cell in 0..mesh.cell_count() {
            for (node, index) in element.nodes.iter().enumerate() {
                let mut name: Vec<_> =
                    mesh.cell(cell).iter().copied().zip(*index).filter(|part| part.1 > 0).collect();
                name.sort_unstable();
                of_cells.push(*numbers.entry(name).or_insert_with(|| {
                    points.push(mesh.simplex(cell).point(&element.node(node)));
                    points.len() - 1
                }));
            }
        }
        let mut prolongation = CooMatrix::new(points.len(), mesh.vertices.len());
        for (name, row) in numbers {
            for (vertex, index) in name {
                prolongation.push(row, vertex as usize, f64::from(index) / f64::from(degree));
            }
        }
        Self { points, of_cells, prolongation }
    }
}
