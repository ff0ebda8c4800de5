//! Where the dual solution leaves the domain without its boundary layer.
//!
//! On a boundary with a given value z = 0. Where the flow enters, z gets there in a layer of width ε / |b·n|.
//! Forcing that onto a much wider cell makes z_H wrong by O(1) in it, and hides the cell's error. So on such facets
//! the dual problem has a free outflow instead. Then J′(e) = ρ(z) + ⟨ε ∂u/∂n, z⟩ + ⟨|b·n| (g − g_h), z⟩,
//! and taking u_h for u in the second term is wrong only by the reciprocal of the cell's Péclet number.

use super::cell_assembly::towards;
use super::form::at_point;
use super::{CellForm, DofHandler, Facet, Model, SlabProblem};
use crate::Result;
use crate::calibration::OUTFLOW_PECLET;
use crate::formula::Expr;

pub struct Outflow {
    /// The number of a facet and the place of a field in the group, in rising order.
    open: Vec<(usize, usize)>,
    /// For each field of the group, the nodes of the dual's space at which a value is still imposed.
    pub fixed: Vec<Vec<u32>>,
}

impl Outflow {
    /// Opens those of the `candidates`, which are asked for by field, through which the flow enters fast enough
    /// throughout the slab of an adjoint problem.
    pub fn new(model: &Model, slab: SlabProblem, candidates: &dyn Fn(usize, &Facet) -> bool) -> Result<Self> {
        let (handler, degree, fields) = (slab.handler, slab.form.degree, &slab.group.fields);
        let (mut outflow, mut form) =
            (Self { open: Vec::new(), fixed: Vec::new() }, CellForm::new(model, slab));
        // Taking u_h for u on the boundary is only safe for a flux that no other field enters, in any group.
        let may_open = |place: usize| {
            let flux = &model.law.fields[fields[place]].balance.flux.0;
            slab.group.primal.cell.rows[place].velocity.iter().any(|slot| !slot.is_zero())
                && flux.iter().flat_map(Expr::field_variables).all(|own| own.field() == Some(fields[place]))
        };
        for facet in &handler.facets {
            for place in (0..fields.len()).filter(|&place| may_open(place)) {
                let field = fields[place];
                if handler.has_value(field, facet)
                    && candidates(field, facet)
                    && is_fast(&mut form, place, facet)?
                {
                    outflow.open.push((facet.number, place));
                }
            }
        }
        for (place, &field) in fields.iter().enumerate() {
            let released = outflow.released(handler, (place, field), degree);
            let held = |node: &&u32| released.get(**node as usize) != Some(&true);
            outflow.fixed.push(handler.dirichlet(field, degree).nodes.iter().filter(held).copied().collect());
        }
        Ok(outflow)
    }

    /// The open facets, each with the place of its field.
    pub fn facets<'a>(&'a self, handler: &'a DofHandler) -> impl Iterator<Item = (&'a Facet, usize)> {
        self.open.iter().map(|&(number, place)| (&handler.facets[number], place))
    }

    /// For each node of a field's space, whether the primal problem has a value there and the dual has none.
    /// Empty if no facet is open.
    pub fn released(&self, handler: &DofHandler, (place, field): (usize, usize), degree: usize) -> Vec<bool> {
        if self.open.is_empty() {
            return Vec::new();
        }
        let space = handler.space(field, degree);
        let mut released = vec![false; space.count];
        let is_open = |facet: &Facet| self.open.binary_search(&(facet.number, place)).is_ok();
        for open in [true, false] {
            for facet in handler
                .facets
                .iter()
                .filter(|facet| handler.has_value(field, facet) && is_open(facet) == open)
            {
                space.on_facet(facet.cell, facet.index).for_each(|node| released[node as usize] = open);
            }
        }
        released
    }
}

/// Whether |b·n| times the spacing of the nodes is well above ε all over a facet, with the adjoint's flow leaving.
fn is_fast(form: &mut CellForm, row: usize, facet: &Facet) -> Result<bool> {
    let changes = form.kernel.changes && !form.slab.is_steady();
    form.move_to(facet.cell, Some(facet.index));
    for &position in if changes { &[0.1, 0.5, 0.9][..] } else { &[0.5] } {
        form.sample_with(form.kernel, &form.model.inside_rules, position)?;
        let own = &form.rows[row];
        let is_fast_at = |point: usize| {
            let diffusion = at_point(&own.blocks[0], point).diffusion.map(|row| towards(facet.index, &row));
            let speed = -towards(facet.index, &at_point(&own.wind, point).stream);
            speed > OUTFLOW_PECLET * form.slab.form.degree as f64 * towards(facet.index, &diffusion).max(0.0)
        };
        if !(0..form.cell.point_count()).all(is_fast_at) {
            return Ok(false);
        }
    }
    Ok(true)
}
