use super::{Bulge, Chart};
use crate::mesh::{Point, distance_squared};
use crate::mesh::{padded, plane};

const CENTRE: Point<2> = [3.0, -1.0];

fn on_circle(angle: f64) -> Point<2> {
    [CENTRE[0] + 2.0 * angle.cos(), CENTRE[1] + 2.0 * angle.sin()]
}

/// A triangle with its apex at `apex`, on the arc of radius 2 from the angle 0.1 to 0.5.
fn on_arc(apex: Point<2>) -> Chart {
    let [a, b] = [0.1, 0.5].map(on_circle);
    Chart::new([apex, a, b], [Bulge::of_arc(&a, &b, &CENTRE), Bulge::default(), Bulge::default()], 0)
}

#[test]
fn a_chord_goes_onto_its_arc_and_the_other_edges_stay() {
    let chart = on_arc(CENTRE);
    for share in [0.0, 1e-9, 0.3, 0.5, 0.9, 1.0] {
        let image = chart.image(&chart.triangle.point(&[0.0, 1.0 - share, share, 0.0]));
        assert!(distance_squared(&plane(&image), &on_circle(0.1 + 0.4 * share)) < 1e-29);
        let side = chart.triangle.point(&[share, 1.0 - share, 0.0, 0.0]);
        assert!(distance_squared(&chart.image(&side), &side) < 1e-29);
    }
}

#[test]
fn an_edge_passes_its_nodes() {
    for order in 2..=5 {
        let nodes: Vec<_> =
            (0..=order).map(|i| on_circle(0.5 * (i as f64 / order as f64).powf(1.1))).collect();
        let bulges = [Bulge::through(&nodes), Bulge::default(), Bulge::default()];
        let chart = Chart::new([CENTRE, nodes[0], nodes[order]], bulges, 0);
        for (index, node) in nodes.iter().enumerate() {
            let share = index as f64 / order as f64;
            let image = chart.image(&chart.triangle.point(&[0.0, 1.0 - share, share, 0.0]));
            assert!(distance_squared(&plane(&image), node) < 1e-28);
        }
    }
    assert!(Bulge::through(&[[0.0, 0.0], [0.4, 0.8], [1.0, 2.0]]).is_straight());
}

#[test]
fn derivatives_match_differences_and_the_map_is_inverted() {
    const STEP: f64 = 1e-5;
    let chart = on_arc([5.6, -0.3]);
    let point = chart.triangle.point(&[0.2, 0.1, 0.7, 0.0]);
    let jet = chart.jet(&point);
    for j in 0..2 {
        let [before, after] = [-STEP, STEP].map(|step| {
            let mut moved = point;
            moved[j] += step;
            chart.jet(&moved)
        });
        for i in 0..2 {
            assert!((jet.jacobian[i][j] - (after.point[i] - before.point[i]) / (2.0 * STEP)).abs() < 1e-9);
            for k in 0..2 {
                let difference = (after.jacobian[i][k] - before.jacobian[i][k]) / (2.0 * STEP);
                assert!((jet.hessian[i][j][k] - difference).abs() < 1e-9);
            }
        }
    }
    assert!(distance_squared(&chart.preimage(&padded(&jet.point), 1e-9).unwrap(), &point) < 1e-28);
    let chord = chart.triangle.point(&[0.01, 0.5, 0.49, 0.0]);
    assert_eq!(chart.preimage(&chord, 1e-9), None, "the arc cuts this point off");
}

#[test]
fn a_flat_triangle_outside_the_arc_folds() {
    assert!(on_arc([5.6, -0.3]).is_sound(0.3, [false; 3]));
    assert!(!on_arc(on_circle(0.3).map(|part| part + 0.01)).is_sound(0.0, [false; 3]));
}
