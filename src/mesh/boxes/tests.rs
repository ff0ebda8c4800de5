use proptest::prelude::*;

use super::box_mesh;
use crate::mesh::testing::{assert_close, assert_conforming, boundary_measure, seeded};

fn check<const D: usize>(low: [f64; 3], lengths: [f64; 3], cells: [usize; 3]) {
    let corners = [0.0, 1.0].map(|share| std::array::from_fn(|axis| low[axis] + share * lengths[axis]));
    let mesh = box_mesh::<D>(corners, std::array::from_fn(|axis| cells[axis]));
    let volume = lengths[..D].iter().product();
    assert_conforming(&mesh);
    assert_eq!(mesh.bounds(), corners);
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
