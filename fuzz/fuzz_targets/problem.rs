//! Any bytes are refused, or make a problem that can be described and that normalising leaves alone.

#![no_main]

use goalmesh::Problem;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(clean) = Problem::normalize(bytes) else { return };
    let plate = include_bytes!("../../tests/meshes/plate-4.1.msh");
    if let Ok(problem) = Problem::parse_with_files(bytes, &[("plate.msh", plate)]) {
        let description = problem.description();
        assert!(description.cells > 0);
        assert!(description.sliders.iter().all(|slider| slider.min.is_finite() && slider.max.is_finite()));
    }
    assert_eq!(Problem::normalize(&clean).as_ref(), Ok(&clean));
});
