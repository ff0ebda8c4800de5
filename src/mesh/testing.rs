//! What the tests of first meshes share.

use proptest::test_runner::{Config, RngSeed};

use super::{INTERIOR, Label, Mesh, NO_NEIGHBOUR};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub fn assert_close(found: f64, wanted: f64) {
    assert!((found - wanted).abs() <= 1e-9 * wanted.abs(), "found {found}, wanted {wanted}");
}

pub fn boundary_measure(mesh: &Mesh, wanted: impl Fn(Label) -> bool) -> f64 {
    let facets = mesh.boundary_facets().filter(|&(_, _, label)| wanted(label));
    facets.map(|(cell, facet, _)| mesh.simplex(cell).facet_measure(facet)).sum()
}

/// Facets pair up or carry a label, no cell is flat, and no vertex is unused.
#[track_caller]
pub fn assert_conforming(mesh: &Mesh) {
    let neighbours = mesh.neighbours();
    for (index, &other) in neighbours.iter().enumerate() {
        assert_eq!(other == NO_NEIGHBOUR, mesh.labels[index] != INTERIOR);
        assert!(other == NO_NEIGHBOUR || neighbours[other as usize] as usize == index);
    }
    assert_eq!(mesh.degenerate_cell(), None);
    assert_eq!(mesh.cells.iter().collect::<rustc_hash::FxHashSet<_>>().len(), mesh.vertices.len());
}

/// The true size of each region.
pub fn region_measures(mesh: &Mesh) -> Vec<f64> {
    let (mut measures, rule) = (Vec::new(), crate::fem::Rule::get(mesh.dimension, 10));
    for cell in 0..mesh.cell_count() {
        let (simplex, region) = (mesh.simplex(cell), usize::from(mesh.region(cell)));
        let share = mesh.chart(cell).map_or(1.0, |chart| {
            let points = rule.points.iter().map(|at| simplex.point(at));
            points.zip(&rule.weights).map(|(point, weight)| weight * chart.jet(&point).determinant()).sum()
        });
        measures.resize(measures.len().max(region + 1), 0.0);
        measures[region] += share * simplex.volume;
    }
    measures
}
