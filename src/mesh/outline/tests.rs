use std::f64::consts::TAU;

use proptest::prelude::*;

use super::{OutlineFault, Ring, outline_mesh};
use crate::mesh::testing::{assert_close, assert_conforming, boundary_measure, seeded};
use crate::mesh::{Label, Mesh, Point, distance_squared, dot};

fn ring(points: &[Point<2>], label: Label) -> Ring {
    points.iter().map(|&point| (point, label)).collect()
}

fn rectangle([x0, y0]: Point<2>, [x1, y1]: Point<2>, label: Label) -> Ring {
    ring(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1]], label)
}

fn star(centre: Point<2>, radii: &[f64], label: Label) -> Ring {
    let vertex = |(index, radius): (usize, &f64)| {
        let (sin, cos) = (TAU * index as f64 / radii.len() as f64).sin_cos();
        ([centre[0] + radius * cos, centre[1] + radius * sin], label)
    };
    radii.iter().enumerate().map(vertex).collect()
}

fn edges(ring: &Ring) -> impl Iterator<Item = [Point<2>; 2]> {
    (0..ring.len()).map(|index| [ring[index].0, ring[(index + 1) % ring.len()].0])
}

/// The mesh has the rings' area, each ring's length under its label, and all their vertices.
fn check(rings: &[Ring], size: Option<f64>) -> Mesh<2> {
    let mesh = outline_mesh(rings, size).unwrap();
    assert_conforming(&mesh);
    let area = |ring: &Ring| {
        edges(ring).map(|[a, b]| (b[0] - a[0]) * (a[1] + b[1] - 2.0 * ring[0].0[1])).sum::<f64>().abs() / 2.0
    };
    assert_close(mesh.volume(), area(&rings[0]) - rings[1..].iter().map(area).sum::<f64>());
    for ring in rings {
        let length = edges(ring).map(|[a, b]| distance_squared(&a, &b).sqrt()).sum();
        assert_close(boundary_measure(&mesh, |label| label == ring[0].1), length);
        assert!(ring.iter().all(|vertex| mesh.vertices.contains(&vertex.0)));
    }
    mesh
}

#[test]
fn the_default_mesh_has_a_few_hundred_well_shaped_cells() {
    let mesh = check(&[rectangle([-3.0, -3.0], [9.0, 3.0], 1), star([0.0, 0.0], &[1.0; 64], 2)], None);
    assert!((200..900).contains(&mesh.cell_count()), "{}", mesh.cell_count());
    for cell in 0..mesh.cell_count() {
        let normals = mesh.simplex(cell).gradients.map(|g| g.map(|part| part / dot(&g, &g).sqrt()));
        assert!((0..3).all(|i| -dot(&normals[i], &normals[(i + 1) % 3]) < 25f64.to_radians().cos()));
    }
}

#[test]
fn size_is_about_the_mean_edge_length() {
    let mesh = check(&[rectangle([0.0, 0.0], [1.0, 0.7], 1)], Some(0.05));
    let equilateral = 3f64.sqrt() / 4.0 * 0.05 * 0.05;
    assert!((0.75..1.25).contains(&(mesh.volume() / mesh.cell_count() as f64 / equilateral)));
}

#[test]
fn a_right_triangle_is_meshed_to_size() {
    for height in [0.1, 0.2, 0.3, 0.7] {
        let mesh = check(&[ring(&[[0.0, 0.0], [1.0, 0.0], [1.0, height]], 1)], None);
        assert!((150..400).contains(&mesh.cell_count()));
    }
}

#[test]
fn straight_sides_stay_exactly_in_place() {
    let mesh = check(&[rectangle([0.1, 0.3], [0.7, 1.1], 1)], None);
    for (cell, facet, _) in mesh.boundary_facets() {
        let [x, y] = mesh.simplex(cell).facet_centroid(facet);
        assert!(x == 0.1 || x == 0.7 || y == 0.3 || y == 1.1);
    }
}

#[test]
fn awkward_outlines_are_meshed() {
    let map_coordinates = [[512_000.0, 5_400_000.0], [512_300.0, 5_400_040.0], [512_100.0, 5_400_200.0]];
    check(&[ring(&map_coordinates, 1)], None);
    check(&[ring(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.001]], 1)], None);
    check(&[rectangle([0.0, 0.0], [1.0, 1.0], 1), rectangle([0.2, 1e-8], [0.8, 0.5], 2)], None);
    let slanted: Vec<_> =
        (0..=30).map(|i| [0.1 * f64::from(i), 0.07 * f64::from(i)]).chain([[0.0, 2.0]]).collect();
    check(&[ring(&slanted, 1)], None);
    let closed = ring(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 1e-16]], 1);
    assert_close(outline_mesh(&[closed], None).unwrap().volume(), 0.5);
}

#[test]
fn faults_name_the_rings_and_the_place() {
    let square = || rectangle([0.0, 0.0], [4.0, 4.0], 1);
    let hole = |low, high| rectangle(low, high, 2);
    let meets = |ring, other, near| OutlineFault::Meets { ring, other, near };
    let cases = [
        (vec![ring(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]], 1)], meets(0, 0, [0.5, 0.5])),
        (vec![ring(&[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]], 1)], OutlineFault::NoArea { ring: 0 }),
        (vec![ring(&[[1.0, 1.0]; 3], 1)], OutlineFault::NoArea { ring: 0 }),
        (vec![square(), ring(&[[2.0, 0.0], [3.0, 1.0], [1.0, 1.0]], 2)], meets(1, 0, [2.0, 0.0])),
        (vec![square(), hole([1.0, 1.0], [2.0, 2.0]), hole([2.0, 2.0], [3.0, 3.0])], meets(2, 1, [2.0, 2.0])),
        (vec![square(), hole([4.2, 1.0], [4.6, 2.0])], OutlineFault::Outside { ring: 1 }),
        (vec![square(), hole([-0.5, -0.5], [4.5, 4.5])], OutlineFault::Outside { ring: 1 }),
        (
            vec![square(), hole([1.0, 1.0], [3.0, 3.0]), hole([1.5, 1.5], [2.0, 2.0])],
            OutlineFault::Outside { ring: 2 },
        ),
    ];
    for (rings, fault) in cases {
        assert_eq!(outline_mesh(&rings, None), Err(fault));
    }
    assert_eq!(outline_mesh(&[square()], Some(1e-6)), Err(OutlineFault::TooManyCells));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn stars_with_holes_are_meshed_at_any_scale(
        outline in prop::collection::vec(1.0..3.0, 6..30),
        holes in prop::array::uniform2(prop::collection::vec(0.05..0.35, 3..12)),
        reversed: [bool; 3],
        exponent in -9..9,
    ) {
        let mut rings = [star([0.0, 0.0], &outline, 1), star([-0.4, 0.0], &holes[0], 2), star([0.4, 0.0], &holes[1], 3)];
        for (ring, reversed) in rings.iter_mut().zip(reversed) {
            ring.iter_mut().for_each(|vertex| vertex.0 = vertex.0.map(|part| part * 10f64.powi(exponent)));
            if reversed {
                ring.reverse();
            }
        }
        check(&rings, None);
    }

    /// Vertices on a coarse grid often touch, cross and double back.
    #[test]
    fn any_polygon_is_meshed_or_refused(polygons in prop::collection::vec(prop::collection::vec((0..4, 0..4), 3..7), 10)) {
        for polygon in polygons {
            let mut rings = [polygon.iter().map(|&(x, y)| ([f64::from(x), f64::from(y)], 1)).collect::<Ring>()];
            rings[0].dedup();
            if outline_mesh(&rings, Some(1.0)).is_ok() {
                check(&rings, Some(1.0));
            }
        }
    }
}
