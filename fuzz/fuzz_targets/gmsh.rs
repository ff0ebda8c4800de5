//! Any bytes are refused, or make a conforming mesh.

#![no_main]

use goalmesh::mesh::{GmshFile, INTERIOR, NO_NEIGHBOUR};

fn check<const D: usize>(file: &GmshFile) {
    let Ok(named) = file.mesh::<D>() else { return };
    for (neighbour, label) in named.mesh.neighbours().into_iter().zip(&named.mesh.labels) {
        assert_eq!(neighbour == NO_NEIGHBOUR, *label != INTERIOR);
    }
    assert!(named.names.iter().flat_map(|name| &name.labels).all(|label| named.mesh.labels.contains(label)));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(file) = GmshFile::read(bytes) {
        [check::<1>, check::<2>, check::<3>][file.dimension() - 1](&file);
    }
});
