//! Any bytes are refused, or make a conforming mesh with named regions and finite curves.

#![no_main]

use goalmesh::mesh::{GmshFile, INTERIOR, NO_NEIGHBOUR};

fn check<const D: usize>(file: &GmshFile, curved: bool) {
    let Ok(named) = file.mesh::<D>(curved) else { return };
    for cell in 0..named.mesh.cell_count() {
        let region = named.mesh.region(cell);
        assert!(region == 0 || file.regions().iter().any(|name| name.regions.contains(&region)));
        assert!(curved || named.mesh.chart(cell).is_none());
        assert!(named.mesh.facet_midpoint(cell, 0).iter().all(|coordinate| coordinate.is_finite()));
    }
    for (neighbour, label) in named.mesh.neighbours().into_iter().zip(&named.mesh.labels) {
        assert_eq!(neighbour == NO_NEIGHBOUR, *label != INTERIOR);
    }
    assert!(named.names.iter().flat_map(|name| &name.labels).all(|label| named.mesh.labels.contains(label)));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(file) = GmshFile::read(bytes) {
        for curved in [false, true] {
            [check::<1>, check::<2>, check::<3>][file.dimension() - 1](&file, curved);
        }
    }
});
