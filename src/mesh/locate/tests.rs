use proptest::prelude::*;

use super::{Locator, locate};
use crate::mesh::testing::seeded;
use crate::mesh::{Point, box_mesh, distance_squared};

/// On the unit box, graded towards one corner.
fn check<const D: usize>(coordinates: [f64; 3], cells: usize) {
    let mut mesh = box_mesh([[0.0; D], [1.0; D]], [cells; D]);
    mesh.vertices.iter_mut().flatten().for_each(|coordinate| *coordinate = coordinate.powi(4));
    let point: Point = crate::mesh::padded(&coordinates[..D]);
    let inside = point.iter().all(|coordinate| (-1e-12..=1.0 + 1e-12).contains(coordinate));
    for found in [locate(&mesh, &point), Locator::new(&mesh).locate(&mesh, &point)] {
        assert_eq!(found.is_some(), inside);
        if let Some((cell, at)) = found {
            assert!(at.iter().all(|&share| share >= 0.0));
            assert!(distance_squared(&mesh.simplex(cell).point(&at), &point) < 1e-18);
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn points_are_found_up_to_rounding_at_the_boundary(
        point in prop::array::uniform3(prop_oneof![6 => -0.05..1.05, 1 => Just(-1e-14), 1 => Just(1.0), 1 => Just(1.000001)]),
        cells in 1..7usize,
    ) {
        check::<1>(point, 10 * cells);
        check::<2>(point, cells);
        check::<3>(point, cells);
    }
}
