use super::homogeneous::{Homogeneous, best_stretch};
use super::recovery::Recovery;
use crate::fem::Space;
use crate::mesh::box_mesh;

#[test]
fn recovery_is_exact_for_polynomials_one_degree_higher() {
    let mut mesh = box_mesh([[0.0; 2], [1.0; 2]], [4, 4]);
    mesh.vertices
        .iter_mut()
        .for_each(|p| *p = [p[0] + 0.1 * p[1] * p[1], 1e-3 * (p[1] + 0.1 * p[0] * p[0]), 0.0]);
    for degree in 1..=4 {
        let space = Space::new(&mesh, degree);
        let (points, order) = (space.points(&mesh), degree as i32 + 1);
        let function = |node: usize| {
            let [x, y] = [4.0 * points[node][0], 4e3 * points[node][1]];
            (x + 1.0).powi(order) - 3.0 * x * (y - 2.0).powi(order - 1) + y
        };
        let mut recovery = Recovery::new(&mesh, &space);
        for vertex in 0..mesh.vertices.len() {
            recovery.centre_on(vertex, &[[4.0, 0.0], [0.0, 4e3]]);
            let mut expected = [0.0; 6];
            (expected[0], expected[degree]) = (1.0, -3.0);
            let found = recovery.leading_form(&function).0.coefficients;
            assert!(
                (0..6).all(|k| (found[k] - expected[k]).abs() < 1e-6),
                "P{degree} at {vertex}: {found:?}"
            );
        }
    }
}

#[test]
fn the_best_shape_for_a_hessian_is_its_absolute_value() {
    // 25 s² − t², with s along (0.6, 0.8).
    let form = Homogeneous { order: 2, coefficients: [25.0, 0.0, -1.0, 0.0, 0.0, 0.0] }
        .mapped(&[[0.6, 0.8], [-0.8, 0.6]]);
    let stretch = best_stretch(&[form], 100.0);
    assert!((stretch.squeeze.powi(2) - 0.2).abs() < 1e-9);
    assert!((0.8 * stretch.axis[0] - 0.6 * stretch.axis[1]).abs() < 1e-9);
    assert!((stretch.gain - 50.0 / 626.0).abs() < 1e-9);
}

#[test]
fn a_plane_wave_is_stretched_as_far_as_allowed_and_two_crossing_ones_not_at_all() {
    for order in 2..=5 {
        let wave = |x: f64, y: f64| {
            Homogeneous { order, coefficients: [1.0, 0.0, 0.0, 0.0, 0.0, 0.0] }.mapped(&[[x, y], [0.0; 2]])
        };
        let stretch = best_stretch(&[wave(0.6, 0.8)], 9.0);
        assert!(
            (stretch.squeeze - 1.0 / 3.0).abs() + (0.8 * stretch.axis[0] - 0.6 * stretch.axis[1]).abs()
                < 1e-9
        );
        assert_eq!(best_stretch(&[wave(0.6, 0.8), wave(-0.8, 0.6)], 9.0).squeeze, 1.0);
    }
}
