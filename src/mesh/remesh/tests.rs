use super::*;
use crate::mesh::walk::twice_area;
use crate::mesh::{INTERIOR, NO_NEIGHBOUR, Point, box_mesh, distance_squared, dot, intersect};
use crate::mesh::{padded, plane};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

/// The unit square in 8 × 8 blocks without those whose bit is set, turned by an angle. Holes may touch each
/// other or cut the square apart. The label of their walls changes at x = 1/2.
fn square_with_holes(holes: u64, angle: f64) -> Mesh {
    let whole = box_mesh([[0.0; 2], [1.0; 2]], [8, 8]);
    let mut mesh = Mesh { dimension: 2, ..Mesh::default() };
    let mut numbers = BTreeMap::new();
    for cell in 0..whole.cell_count() {
        let [i, j, _] = whole.simplex(cell).centroid().map(|x| (8.0 * x) as u32);
        if holes >> (8 * j + i) & 1 == 0 {
            for &vertex in whole.cell(cell) {
                mesh.cells.push(*numbers.entry(vertex).or_insert_with(|| {
                    mesh.vertices.push(whole.vertices[vertex as usize]);
                    mesh.vertices.len() as u32 - 1
                }));
            }
            mesh.labels.extend(&whole.labels[3 * cell..][..3]);
        }
    }
    for (facet, neighbour) in mesh.neighbours().into_iter().enumerate() {
        if neighbour == NO_NEIGHBOUR && mesh.labels[facet] == INTERIOR {
            mesh.labels[facet] = 5 + u16::from(mesh.simplex(facet / 3).facet_centroid(facet % 3)[0] > 0.5);
        }
    }
    let (sine, cosine) = angle.sin_cos();
    mesh.vertices
        .iter_mut()
        .for_each(|p| *p = [cosine * p[0] - sine * p[1], sine * p[0] + cosine * p[1], 0.0]);
    mesh
}

/// Per label, the length of the boundary and its first moments.
fn boundary_moments(mesh: &Mesh) -> Vec<f64> {
    let mut moments = vec![0.0; 21];
    for (cell, facet, label) in mesh.boundary_facets() {
        let [a, b, _] = mesh.simplex(cell).facet_vertices(facet);
        for (index, factor) in [2.0, a[0] + b[0], a[1] + b[1]].into_iter().enumerate() {
            moments[3 * label as usize + index] += factor * distance_squared(&a, &b).sqrt();
        }
    }
    moments
}

fn assert_same_domain(old: &Mesh, new: &Mesh) {
    for corners in new.cells.chunks_exact(3) {
        assert!(runs_anticlockwise([0, 1, 2].map(|i| new.plane_vertex(corners[i] as usize)).each_ref()));
    }
    for (neighbour, label) in new.neighbours().into_iter().zip(&new.labels) {
        assert_eq!(neighbour == NO_NEIGHBOUR, *label != INTERIOR);
    }
    let euler = |mesh: &Mesh| {
        2 * mesh.vertices.len() as i64 - (mesh.cell_count() + mesh.boundary_facets().count()) as i64
    };
    assert_eq!(euler(old), euler(new));
    for (before, after) in boundary_moments(old).into_iter().zip(boundary_moments(new)) {
        assert!((before - after).abs() < 1e-11, "{before} became {after}");
    }
    let mut shared = 0.0;
    intersect(old, new, &mut |_, _, [a, b, c]| shared += twice_area(a, b, c).abs() / 2.0);
    assert!((shared - old.volume()).abs() < 1e-12 && (shared - new.volume()).abs() < 1e-12);
}

/// Remeshes a few times to a metric that is known everywhere.
fn fit(mut mesh: Mesh, rounds: usize, metric: impl Fn(&Point<2>) -> Metric) -> Mesh {
    for _ in 0..rounds {
        let mut metrics: Vec<Metric> = mesh.vertices.iter().map(|vertex| metric(&plane(vertex))).collect();
        grade(&mesh, &mut metrics, 1.0);
        let new = remesh(&mesh, &metrics, &Constraints::default(), 100_000).unwrap();
        assert_same_domain(&mesh, &new);
        mesh = new;
    }
    mesh
}

/// The share of edges with a length between 0.6 and 1.6, and the mean quality.
fn fitness(mesh: &Mesh, metric: impl Fn(&Point<2>) -> Metric) -> (f64, f64) {
    let (mut fitting, mut quality) = (0, 0.0);
    for simplex in (0..mesh.cell_count()).map(|cell| mesh.simplex(cell)) {
        let (metric, [a, b, c, _]) =
            (metric(&plane(&simplex.centroid())), &simplex.vertices.each_ref().map(plane));
        let lengths = [(a, b), (b, c), (c, a)].map(|(p, q)| metric.length_squared(p, q).sqrt());
        fitting += lengths.iter().filter(|length| (0.6..1.6).contains(*length)).count();
        quality += metric.shape.quality([a, b, c]);
    }
    (fitting as f64 / mesh.cells.len() as f64, quality / mesh.cell_count() as f64)
}

#[test]
fn a_constant_metric_gets_the_cells_it_asks_for() {
    for lengths in [[0.02, 0.02], [0.004, 0.1], [0.2, 0.2]] {
        let metric = |_: &Point<2>| Metric::from_lengths(lengths, &[0.6, 0.8]);
        let mesh = fit(square_with_holes(0, 0.0), 1, metric);
        let share = mesh.cell_count() as f64 * 3f64.sqrt() / 4.0 * lengths[0] * lengths[1];
        let (fitting, quality) = fitness(&mesh, metric);
        assert!(
            (0.8..1.3).contains(&share) && fitting > 0.95 && quality > 0.88,
            "{share} {fitting} {quality}"
        );
    }
}

#[test]
fn periodic_sides_are_refined_and_coarsened_alike() {
    for axes in [[true, true, false], [true, false, false]] {
        let mut mesh = box_mesh([[0.0; 2], [1.0, 0.7]], [4, 4]);
        mesh.wrap(axes);
        for (lengths, angle) in
            [([0.01, 0.1], 0.4f64), ([0.04, 0.04], 0.0), ([0.005, 0.1], 0.0), ([5.0, 5.0], 0.0)]
        {
            // The cells asked for are four times as large at the far side as at the near one.
            let metric = |p: &Point<2>| {
                Metric::from_lengths(lengths.map(|h| h * (1.0 + 3.0 * p[0])), &[angle.cos(), angle.sin()])
            };
            let metrics: Vec<Metric> = mesh.vertices.iter().map(|vertex| metric(&plane(vertex))).collect();
            mesh = remesh(&mesh, &metrics, &Constraints::default(), 100_000).unwrap();
            crate::mesh::testing::assert_conforming(&mesh);
            assert_eq!(mesh.boundary_facets().count() == 0, axes[1]);
            let on_side = mesh.vertices.iter().filter(|vertex| vertex[0] == 1.0).count() as f64;
            let wanted = metric(&[0.0; 2]).length_squared(&[0.0; 2], &[0.0, 0.7]).sqrt().max(if axes[1] {
                5.0
            } else {
                2.0
            });
            assert!((0.6 * wanted..2.0 * wanted + 2.0).contains(&on_side), "{on_side} for {wanted}");
        }
    }
}

#[test]
fn a_slanted_layer_gets_aspect_ratios_beyond_ten_thousand() {
    let normal = [0.8, -0.6];
    let metric = |p: &Point<2>| {
        Metric::from_lengths([(1e-6 + 0.3 * (dot(p, &normal) - 0.13).abs()).min(0.1), 0.1], &normal)
    };
    let mesh = fit(square_with_holes(0, 0.0), 8, metric);
    let aspect = |cell| mesh.simplex(cell).diameter() / mesh.simplex(cell).least_height();
    let thin = (0..mesh.cell_count()).filter(|&cell| aspect(cell) > 1e4).count();
    let (fitting, quality) = fitness(&mesh, metric);
    assert!(thin > 200 && mesh.cell_count() < 3000 && fitting > 0.9 && quality > 0.8);
}

#[test]
fn coarsening_leaves_only_corners_and_pinned_vertices() {
    let mesh = square_with_holes(0, 0.0);
    let pinned = mesh.vertices.iter().position(|&vertex| vertex == [0.375, 0.0, 0.0]).unwrap();
    let metrics = vec![Metric::from_lengths([9.0; 2], &[1.0, 0.0]); mesh.vertices.len()];
    let mut vertices =
        remesh(&mesh, &metrics, &Constraints { vertices: vec![pinned as u32], seams: Vec::new() }, 1000)
            .unwrap()
            .vertices;
    vertices.sort_by(|a, b| a.partial_cmp(b).unwrap());
    assert_eq!(
        vertices,
        [[0.0, 0.0], [0.0, 1.0], [0.375, 0.0], [1.0, 0.0], [1.0, 1.0]].map(|point| padded(&point))
    );
}

#[test]
fn impossible_metrics_are_errors() {
    let mesh = square_with_holes(0, 0.0);
    for size in [f64::NAN, 0.0, 1e-6] {
        let metrics = vec![Metric { size, shape: SymmetricTensor::IDENTITY }; mesh.vertices.len()];
        assert!(remesh(&mesh, &metrics, &Constraints::default(), 5000).is_err());
    }
}

#[test]
fn a_triangle_has_unit_edges_in_its_own_metric() {
    let [a, b, c] = [[0.1, 0.2], [3.0, 1.0], [1.0, 0.45]];
    let metric = Metric::of_triangle([&a, &b, &c]);
    for (p, q) in [(a, b), (b, c), (c, a)] {
        assert!((metric.length_squared(&p, &q) - 1.0).abs() < 1e-9);
    }
    assert!((metric.shape.determinant() - 1.0).abs() < 1e-6);
}

#[test]
fn limiting_takes_the_shorter_length_in_each_direction() {
    let [first, second] = [[0.01, 2.0], [1.0, 0.5]].map(|lengths| Metric::from_lengths(lengths, &[0.6, 0.8]));
    let ([shortest, longest], axis) = first.limited_by(&second).unwrap().lengths();
    assert!((shortest - 0.01).abs() + (longest - 0.5).abs() + (axis[0] * 0.8 - axis[1] * 0.6).abs() < 1e-9);
    assert_eq!(first.limited_by(&Metric { size: 2.0 * first.size, ..first }), None);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn random_metrics_keep_domains_with_holes(
        holes in any::<[u64; 3]>(),
        angle in 0.0..6.3f64,
        waves in proptest::array::uniform6(-6.0..6.0f64),
        stretch in 0.0..7.0f64,
        graded in any::<bool>(),
        with_seams in any::<bool>(),
    ) {
        let mut mesh = square_with_holes(holes[0] & holes[1] & holes[2], angle);
        let in_patch = |mesh: &Mesh, cell: usize| {
            let centroid = mesh.simplex(cell).centroid();
            let [x, y] = [angle, angle + FRAC_PI_2].map(|angle| dot(&centroid, &[angle.cos(), angle.sin(), 0.0]));
            with_seams && x > 0.25 && y > x
        };
        let patch_area = |mesh: &Mesh| -> f64 {
            (0..mesh.cell_count()).filter(|&cell| in_patch(mesh, cell)).map(|cell| mesh.simplex(cell).volume).sum()
        };
        let seams = |mesh: &Mesh| {
            let parts = |&(other, own): &(u32, u32)| {
                other != NO_NEIGHBOUR && in_patch(mesh, own as usize / 3) != in_patch(mesh, other as usize / 3)
            };
            mesh.neighbours().into_iter().zip(0..).filter(parts).map(|(_, own)| own).collect()
        };
        for round in 0..3 {
            let metric = |p: &Point<2>| {
                let wave = |i: usize| (waves[2 * i] * p[0] + waves[2 * i + 1] * p[1] + round as f64).sin();
                let (size, ratio) = (0.1 * wave(0).exp(), (stretch * (1.0 + wave(1)) / 4.0).exp());
                Metric::from_lengths([size / ratio, size * ratio], &(2.0 * wave(2)).sin_cos().into())
            };
            let mut metrics: Vec<Metric> = mesh.vertices.iter().map(|vertex| metric(&plane(vertex))).collect();
            if graded {
                grade(&mesh, &mut metrics, 2.0);
            }
            let new = remesh(&mesh, &metrics, &Constraints { vertices: Vec::new(), seams: seams(&mesh) }, 1_000_000).unwrap();
            assert_same_domain(&mesh, &new);
            assert!((patch_area(&mesh) - patch_area(&new)).abs() < 1e-12);
            mesh = new;
        }
    }
}
