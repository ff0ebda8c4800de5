//! Boundary values are imposed at nodes, so a peak between two nodes leaves no trace in u_h.
//!
//! The dual solution of a linear problem still weighs what was missed. That of a nonlinear one is linearised about
//! the wrong state, and may be zero. Its first mesh is therefore refined until the nodes see each peak.

use super::samples::times;
use crate::Result;
use crate::adapt::Task;
use crate::fem::{Integrator, Lagrange, Placement, Quality, spread};
use crate::formula::NamedExpr;
use crate::law::BoundaryLaw;
use crate::mesh::{Forest, Mesh};

const MOST_HALVINGS: usize = 24;

/// Refinement ends once it has added this many cells.
const MOST_ADDED: usize = 20_000;

/// A peak below this share of the greatest boundary value is left to the cycles.
const NEGLIGIBLE: f64 = 1e-6;

pub fn resolve(task: &mut Task) -> Result<()> {
    if task.law.is_linear() && task.goals.iter().all(|goal| goal.of.expr.is_affine_in_fields()) {
        return Ok(());
    }
    for field in &task.law.fields {
        for (entry, law) in field.boundary.iter().enumerate() {
            let Some(value) = law.value().filter(|value| value.expr.varies_in_space()) else { continue };
            for time in times(value, task.time) {
                refine(&mut task.mesh, &field.boundary[..=entry], value, time)?;
            }
        }
    }
    Ok(())
}

/// `value` is that of the last of the `entries`.
fn refine(mesh: &mut Mesh, entries: &[BoundaryLaw], value: &NamedExpr, time: f64) -> Result<()> {
    let (integrator, mut forest) = (Integrator::new(std::slice::from_ref(value)), Forest::new(mesh));
    let (mut leaves, dimension, most) = (forest.roots(), mesh.dimension, mesh.cell_count() + MOST_ADDED);
    for _ in 0..MOST_HALVINGS {
        // For each facet: its cell, what a linear function misses of the value, and what its vertices see.
        let (mut facets, mut size) = (Vec::new(), 0.0_f64);
        for (cell, facet, _) in mesh.boundary_facets() {
            if entries.iter().position(|own| own.part.has_facet(mesh, cell, facet)) != Some(entries.len() - 1)
            {
                continue;
            }
            let (vertices, placement) = (
                &mesh.simplex(cell).facet_vertices(facet)[..dimension],
                Placement::of_cell(mesh, cell).at_time(time),
            );
            let (nodal, mut quality) = (&mut [0.0; 3][..dimension], [Quality::default()]);
            integrator.project(vertices, placement, Lagrange::get(dimension - 1, 1), nodal, &mut quality)?;
            let missed = quality[0].unresolved.max(0.0).sqrt();
            size = size.max(missed + nodal[0].abs());
            for (seen, vertex) in nodal.iter_mut().zip(vertices) {
                *seen = value.expr.value(&mesh.image(cell, vertex), placement.site, 0.0);
            }
            let middle = value.expr.value(&mesh.facet_midpoint(cell, facet), placement.site, 0.0);
            facets.push((cell, missed, spread(nodal).max((middle - nodal[0]).abs())));
        }
        let mut changes = vec![0; mesh.cell_count()];
        for (cell, ..) in facets.into_iter().filter(|&(_, missed, seen)| missed > seen + NEGLIGIBLE * size) {
            changes[cell] = dimension as i8;
        }
        if mesh.cell_count() > most || changes.iter().all(|&change| change == 0) {
            break;
        }
        leaves = forest.adapt(&leaves, &changes);
        *mesh = forest.grid(&leaves).mesh;
    }
    Ok(())
}
