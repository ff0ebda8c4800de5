//! Any bytes are refused, or make a conforming mesh with named regions and finite curves.

#![no_main]

use goalmesh::mesh::{GmshFile, INTERIOR, NO_NEIGHBOUR};

fn check(file: &GmshFile, curved: bool) {
    let Ok(named) = file.mesh(curved) else { return };
    let mut ungrouped = None;
    for cell in 0..named.mesh.cell_count() {
        let region = named.mesh.region(cell);
        if !file.regions().iter().any(|name| name.regions.contains(&region)) {
            assert_eq!(*ungrouped.get_or_insert(region), region, "cells in no group are one region");
        }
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
            check(&file, curved);
        }
    }
});
