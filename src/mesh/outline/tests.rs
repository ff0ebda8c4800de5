use std::f64::consts::{PI, TAU};

use crate::mesh::{padded, plane};
use proptest::prelude::*;

use super::{Circle, Drawing, Figure, OutlineFault, Ring};
use crate::mesh::remesh::{Constraints, Metric, remesh};
use crate::mesh::testing::{assert_close, assert_conforming, boundary_measure, region_measures, seeded};
use crate::mesh::{Forest, Label, Mesh, Point, distance_squared, dot};

fn outline_mesh(rings: &[Ring], size: Option<f64>) -> Result<Mesh, OutlineFault> {
    let boundaries = rings.iter().cloned().map(Figure::Polygon).collect();
    super::outline_mesh(&Drawing { boundaries, size, ..Drawing::default() })
}

fn circle(centre: Point<2>, radius: f64) -> Figure {
    Figure::Circle(Circle { centre, radius }, 5)
}

fn block(low: Point<2>, high: Point<2>) -> Figure {
    Figure::Polygon(rectangle(low, high, 1))
}

/// The regions are numbered from 1.
fn drawn(boundaries: &[Figure], regions: &[Figure]) -> Mesh {
    let regions = regions.iter().cloned().zip(1..).collect();
    let drawing = Drawing { boundaries: boundaries.into(), regions, ..Drawing::default() };
    let mesh = super::outline_mesh(&drawing).unwrap();
    assert_conforming(&mesh);
    mesh
}

#[track_caller]
fn assert_areas(mesh: &Mesh, wanted: &[f64]) {
    let found = region_measures(mesh);
    assert_eq!(found.len(), wanted.len());
    for (found, wanted) in found.into_iter().zip(wanted) {
        assert!((found - wanted).abs() <= 1e-9 * wanted + 1e-14, "found {found}, wanted {wanted}");
    }
}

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
fn check(rings: &[Ring], size: Option<f64>) -> Mesh {
    let mesh = outline_mesh(rings, size).unwrap();
    assert_conforming(&mesh);
    let area = |ring: &Ring| {
        edges(ring).map(|[a, b]| (b[0] - a[0]) * (a[1] + b[1] - 2.0 * ring[0].0[1])).sum::<f64>().abs() / 2.0
    };
    assert_close(mesh.volume(), area(&rings[0]) - rings[1..].iter().map(area).sum::<f64>());
    for ring in rings {
        let length = edges(ring).map(|[a, b]| distance_squared(&a, &b).sqrt()).sum();
        assert_close(boundary_measure(&mesh, |label| label == ring[0].1), length);
        assert!(ring.iter().all(|vertex| mesh.vertices.contains(&padded(&vertex.0))));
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
        let [x, y, _] = mesh.simplex(cell).facet_centroid(facet);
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
    let meets = |figure, other, near| OutlineFault::Meets { figure, other, near };
    let cases = [
        (vec![ring(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]], 1)], meets(0, 0, [0.5, 0.5])),
        (vec![ring(&[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]], 1)], OutlineFault::NoArea { figure: 0 }),
        (vec![ring(&[[1.0, 1.0]; 3], 1)], OutlineFault::NoArea { figure: 0 }),
        (vec![square(), ring(&[[2.0, 0.0], [3.0, 1.0], [1.0, 1.0]], 2)], meets(1, 0, [2.0, 0.0])),
        (vec![square(), hole([1.0, 1.0], [2.0, 2.0]), hole([2.0, 2.0], [3.0, 3.0])], meets(2, 1, [2.0, 2.0])),
        (vec![square(), hole([4.2, 1.0], [4.6, 2.0])], OutlineFault::Outside { figure: 1 }),
        (vec![square(), hole([-0.5, -0.5], [4.5, 4.5])], OutlineFault::Outside { figure: 1 }),
        (
            vec![square(), hole([1.0, 1.0], [3.0, 3.0]), hole([1.5, 1.5], [2.0, 2.0])],
            OutlineFault::Outside { figure: 2 },
        ),
    ];
    for (rings, fault) in cases {
        assert_eq!(outline_mesh(&rings, None), Err(fault));
    }
    assert_eq!(outline_mesh(&[square()], Some(1e-6)), Err(OutlineFault::TooManyCells));
}

#[test]
fn circles_are_exact_as_outlines_holes_and_regions() {
    let pipe = drawn(&[circle([0.0; 2], 1.0), circle([0.0; 2], 0.4)], &[circle([0.0; 2], 0.5)]);
    assert_areas(&pipe, &[0.75 * PI, 0.09 * PI]);
    assert_eq!(pipe.bounds(), [[-1.0, -1.0, 0.0], [1.0, 1.0, 0.0]]);
    assert!(pipe.cell_count() < 600, "{}", pipe.cell_count());
    let pinhole = drawn(&[circle([0.0; 2], 1.0), circle([0.99, 0.1], 1e-4)], &[]);
    assert_areas(&pinhole, &[PI * (1.0 - 1e-8)]);
    let touching = [circle([0.0; 2], 1.0), circle([0.5, 0.0], 0.5)].into();
    let fault = super::outline_mesh(&Drawing { boundaries: touching, ..Drawing::default() });
    assert_eq!(fault, Err(OutlineFault::Meets { figure: 1, other: 0, near: [1.0, 0.0] }));
}

#[test]
fn regions_touch_overlap_and_are_cut_off() {
    let square = [block([0.0; 2], [2.0; 2])];
    assert_areas(&drawn(&square, &[circle([1.0; 2], 1.0)]), &[4.0 - PI, PI]);
    let nested = [circle([1.0; 2], 0.8), circle([1.24, 1.32], 0.4)];
    assert_areas(&drawn(&square, &nested), &[4.0 - 0.64 * PI, 0.48 * PI, 0.16 * PI]);
    let lens = 2.0 * PI / 3.0 - 0.75f64.sqrt();
    let overlapping = [circle([0.0, 0.0], 1.0), circle([1.0, 0.0], 1.0), block([-1e9, 1.0], [1e9, 1e9])];
    let left = PI / 4.0 - lens / 2.0;
    assert_areas(&drawn(&square, &overlapping), &[2.0 - left - PI / 2.0, left, PI / 2.0, 2.0]);
    let ring = [circle([0.0; 2], 2.0), circle([0.0; 2], 1.0)];
    let filled = [circle([0.0; 2], 2.0), circle([0.0; 2], 1.0), block([0.0, -3.0], [3.0, 3.0])];
    assert_areas(&drawn(&ring, &filled), &[0.0, 1.5 * PI, 0.0, 1.5 * PI]);
}

#[test]
fn thin_layers_get_thin_cells() {
    let strip = ring(&[[-1.0, 0.2], [2.0, 0.8], [2.0, 0.8 + 1e-7], [-1.0, 0.2 + 1e-7]], 1);
    let layered = drawn(&[block([0.0; 2], [1.0; 2])], &[Figure::Polygon(strip)]);
    assert!((region_measures(&layered)[1] - 1e-7).abs() < 1e-15);
    let coated = drawn(&[block([-2.0; 2], [2.0; 2])], &[circle([0.0; 2], 1.001), circle([0.0; 2], 1.0)]);
    assert_areas(&coated, &[16.0 - 1.002001 * PI, 0.002001 * PI, PI]);
    assert!(
        layered.cell_count() < 1500 && coated.cell_count() < 4000,
        "{} {}",
        layered.cell_count(),
        coated.cell_count()
    );
}

#[test]
fn matched_sides_wrap_round() {
    let sides = [[0.0, 0.0], [1.0, 0.0], [1.0, 0.7], [0.0, 0.7]].into_iter().zip([3, 2, 4, 1]).collect();
    let regions = vec![(circle([0.1, 0.33], 0.2), 1), (circle([0.6, 0.69], 0.005), 2)];
    let drawing = Drawing {
        cell_share: None,
        most_cells: None,
        boundaries: vec![Figure::Polygon(sides)],
        regions,
        size: None,
        matched: [true; 2],
    };
    let mut mesh = super::outline_mesh(&drawing).unwrap();
    mesh.wrap([true, true, false]);
    assert_conforming(&mesh);
    assert_eq!(mesh.boundary_facets().count(), 0);
}

/// Places on a coarse grid make figures touch and coincide often.
fn figures() -> impl Strategy<Value = Figure> {
    let point = || (0..9, 0..9).prop_map(|(x, y)| [x, y].map(|step| 0.3 * f64::from(step - 1)));
    prop_oneof![
        (point(), 1..5).prop_map(|(centre, radius)| circle(centre, 0.15 * f64::from(radius))),
        (point(), 0.01..1.0).prop_map(|(centre, radius)| circle(centre, radius)),
        (point(), point())
            .prop_map(|([x, y], [width, height])| block([x, y], [x + width + 0.6, y + height + 0.6])),
        (point(), prop::collection::vec(0.1..1.0, 3..7))
            .prop_map(|(at, radii)| Figure::Polygon(star(at, &radii, 1))),
    ]
}

fn covers(figure: &Figure, point: &Point<2>) -> bool {
    match figure {
        Figure::Circle(circle, _) => distance_squared(&circle.centre, point) < circle.radius.powi(2),
        Figure::Polygon(ring) => {
            let angle = |vertex: Point<2>| (vertex[1] - point[1]).atan2(vertex[0] - point[0]);
            edges(ring).map(|[a, b]| (angle(b) - angle(a) + 3.0 * PI) % TAU - PI).sum::<f64>().abs() > PI
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_cell_lies_in_its_region_after_bisecting_and_remeshing(
        regions in prop::collection::vec(figures(), 1..5),
        lengths in prop::array::uniform2(0.08..1.0),
        angle in 0.0..PI,
    ) {
        let first = drawn(&[block([0.0; 2], [1.8; 2]), circle([0.6, 0.9], 0.3)], &regions);
        let areas = region_measures(&first);
        assert_close(areas.iter().sum(), 3.24 - 0.09 * PI);
        let mut forest = Forest::new(&first);
        let changes: Vec<i8> = (0..first.cell_count()).map(|cell| i8::from(cell % 7 == 0)).collect();
        let leaves = forest.adapt(&forest.roots(), &changes);
        let metrics = vec![Metric::from_lengths(lengths, &[angle.cos(), angle.sin()]); first.vertices.len()];
        let remeshed = remesh(&first, &metrics, &Constraints::default(), 100_000).unwrap();
        for mesh in [forest.grid(&leaves).mesh, remeshed] {
            assert_areas(&mesh, &areas);
            for cell in 0..mesh.cell_count() {
                let point = mesh.place(cell, &[0.02, 0.45, 0.53, 0.0]);
                let wanted = regions.iter().rposition(|figure| covers(figure, &plane(&point))).map_or(0, |index| index + 1);
                assert_eq!(usize::from(mesh.region(cell)), wanted);
                assert!(cell % 50 != 0 || crate::mesh::locate(&mesh, &point).unwrap().0 == cell);
            }
        }
    }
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
