use proptest::prelude::*;

use super::{GridLines, box_mesh};
use crate::mesh::Forest;
use crate::mesh::padded;
use crate::mesh::testing::{assert_close, assert_conforming, boundary_measure, region_measures, seeded};

fn check<const D: usize>(low: [f64; 3], lengths: [f64; 3], cells: [usize; 3]) {
    let corners = [0.0, 1.0].map(|share| std::array::from_fn(|axis| low[axis] + share * lengths[axis]));
    let mesh = box_mesh::<D>(corners, std::array::from_fn(|axis| cells[axis]));
    let volume = lengths[..D].iter().product();
    assert_conforming(&mesh);
    assert_eq!(mesh.bounds(), corners.map(|corner| padded(&corner)));
    assert_close(mesh.volume(), volume);
    for side in 0..2 * D {
        assert_close(
            boundary_measure(&mesh, |label| usize::from(label) == side + 1),
            volume / lengths[side / 2],
        );
    }
    for (cell, facet, label) in mesh.boundary_facets() {
        let (axis, end) = (usize::from(label - 1) / 2, usize::from(label - 1) % 2);
        assert!(
            mesh.simplex(cell).facet_vertices(facet)[..D]
                .iter()
                .all(|vertex| vertex[axis] == corners[end][axis])
        );
    }
}

#[test]
fn sixteen_by_sixteen_has_the_published_545_vertices() {
    assert_eq!(box_mesh([[0.0; 2], [1.0; 2]], [16, 16]).vertices.len(), 545);
}

/// A unit box with a thin inner one, wrapped round along some axes, and bisected again and again at a corner.
fn check_wrapped<const D: usize>(axes: [bool; 3]) {
    let (low, high) = ([-1.0, 0.3, 0.1], [0.1 + 0.2, 0.3001, 0.6]);
    let lines = GridLines::new([&[0.0; D], &[1.0; D]], &[3; D], &[[&low, &high], [&[0.3; D], &[2.0; D]]]);
    let mut mesh: crate::mesh::Mesh =
        lines.mesh(&|point| u16::from((0..D).all(|axis| (low[axis]..high[axis]).contains(&point[axis]))));
    mesh.wrap(axes);
    let mut forest = Forest::new(&mesh);
    let mut leaves = forest.roots();
    for _ in 0..3 {
        let mut changes = vec![0; leaves.count()];
        changes[0] = 2;
        leaves = forest.adapt(&leaves, &changes);
    }
    let mesh = forest.grid(&leaves).mesh;
    assert_conforming(&mesh);
    assert_close(region_measures(&mesh)[1], [0.3, 1e-4, 0.5][..D].iter().product());
    let open = axes[..D].iter().filter(|wraps| !**wraps).count();
    assert_close(boundary_measure(&mesh, |_| true), 2.0 * open as f64);
}

#[test]
fn bisection_keeps_regions_and_matches_periodic_sides() {
    for axes in [[true; 3], [false, true, false]] {
        check_wrapped::<1>(axes);
        check_wrapped::<2>(axes);
        check_wrapped::<3>(axes);
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn a_box_is_filled_and_its_sides_are_labelled(
        low in prop::array::uniform3(-10.0..10.0),
        lengths in prop::array::uniform3(0.01..100.0),
        cells in prop::array::uniform3(1..5usize),
    ) {
        check::<1>(low, lengths, cells);
        check::<2>(low, lengths, cells);
        check::<3>(low, lengths, cells);
    }
}
