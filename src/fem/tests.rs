//! Meshes stay conforming under any refinement and coarsening, and functions move between them exactly.

use crate::fem::{Broken, Lagrange, Space, interpolate, transfer};
use crate::mesh::{Forest, Grid, INTERIOR, Leaves, Mesh, NO_NEIGHBOUR, box_mesh};

struct Random(u64);

impl Random {
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    fn changes(&mut self, leaves: &Leaves) -> Vec<i8> {
        let refined = (30.0 / leaves.count() as f64).min(0.5);
        (0..leaves.count())
            .map(|_| if self.next() < refined { 1 + i8::from(self.next() < 0.3) } else { -2 })
            .collect()
    }
}

/// The unit box with its inner vertices moved, so that no two cells are alike.
fn irregular<const D: usize>(random: &mut Random) -> Mesh {
    let mut mesh = box_mesh([[0.0; D], [1.0; D]], [2; D]);
    for coordinate in mesh.vertices.iter_mut().flatten().filter(|x| **x > 0.0 && **x < 1.0) {
        *coordinate += 0.15 * (random.next() - 0.5);
    }
    mesh
}

fn assert_conforming(mesh: &Mesh) {
    assert!((mesh.volume() - 1.0).abs() < 1e-12);
    for (label, neighbour) in mesh.labels.iter().zip(mesh.neighbours()) {
        assert_eq!(*label == INTERIOR, neighbour != NO_NEIGHBOUR, "a facet hangs");
    }
    for (cell, facet, label) in mesh.boundary_facets() {
        let (axis, side) = (usize::from(label - 1) / 2, f64::from((label - 1) % 2));
        assert!((mesh.simplex(cell).facet_centroid(facet)[axis] - side).abs() < 1e-12);
    }
}

/// ∫ f (1 + x)²
fn moment(grid: &Grid, function: &Broken) -> f64 {
    let element = function.element;
    let on_cell = |cell: usize| {
        let simplex = grid.mesh.simplex(cell);
        let weight: Vec<f64> = (0..element.node_count())
            .map(|node| (1.0 + simplex.point(&element.node(node))[0]).powi(2))
            .collect();
        simplex.volume * element.mean_product(function.cell(cell), &weight)
    };
    (0..grid.mesh.cell_count()).map(on_cell).sum()
}

fn random_history<const D: usize>(seed: u64) {
    let mut random = Random(seed);
    let mut forest = Forest::new(&irregular::<D>(&mut random));
    let (mut leaves, element) = (forest.roots(), Lagrange::get(D, 2));
    let mut most = 0;
    for _ in 0..12 {
        let before = forest.grid(&leaves);
        leaves = forest.adapt(&leaves, &random.changes(&leaves));
        most = most.max(leaves.count());
        let after = forest.grid(&leaves);
        assert_conforming(&after.mesh);
        let mut function = Broken::zero(element, before.mesh.cell_count(), 1);
        function.values.fill_with(|| random.next());
        assert!(
            (moment(&before, &function) - moment(&after, &transfer(&before, &function, &after, element)))
                .abs()
                < 1e-11
        );
        let [old, new] = [&before, &after].map(|grid| Space::new(&grid.mesh, 2));
        let quadratic = |space: &Space, mesh| {
            space.points(mesh).iter().map(|x: &[f64; 3]| x[0] * (1.0 + x[D - 1])).collect::<Vec<_>>()
        };
        let function = Broken::from_continuous(&old, &quadratic(&old, &before.mesh), element);
        let moved = interpolate(&before, &function, &after, &new);
        assert!(moved.iter().zip(quadratic(&new, &after.mesh)).all(|(a, b)| (a - b).abs() < 1e-11));
    }
    assert!(most > forest.roots().count());
    assert_eq!(forest.adapt(&leaves, &vec![-100; leaves.count()]), forest.roots());
}

#[test]
fn random_refinement_and_coarsening() {
    for seed in 1..=4 {
        random_history::<1>(seed);
        random_history::<2>(seed);
        random_history::<3>(seed);
    }
}

#[test]
fn cells_agree_on_the_nodes_that_they_share() {
    let mesh = irregular::<3>(&mut Random(7));
    for degree in 1..=6 {
        let space = Space::new(&mesh, degree);
        assert_eq!(space.count, (2 * degree + 1).pow(3));
        let points = space.points(&mesh);
        for cell in 0..mesh.cell_count() {
            for (node, &number) in space.cell(cell).iter().enumerate() {
                let own = mesh.simplex(cell).point(&space.element.node(node));
                assert!((0..3).all(|axis| (own[axis] - points[number as usize][axis]).abs() < 1e-12));
            }
        }
    }
}
