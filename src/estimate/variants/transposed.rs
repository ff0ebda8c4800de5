//! `dual: stabilize-first`: the dual problem is the transpose of the stabilised form.

use crate::Result;
use crate::estimate::indicators::Indicators;
use crate::estimate::slab::WeightedSlab;
use crate::fem::Broken;
use crate::linalg::dense::dot;
use crate::solve::{CellForm, Formulation, Model, Residual, SlabProblem};

/// c (z + δ b·∇z): the transposed mass matrix applied to the start, as a density.
pub fn upwinded_start(model: &Model, slab: SlabProblem) -> Result<Vec<Broken>> {
    let (mut upwinded, mut form, mut jets) = (slab.start.to_vec(), CellForm::new(model, slab), Vec::new());
    for cell in 0..slab.handler.cell_count() {
        form.move_to(cell, None);
        form.sample(1.0)?;
        let table = form.data_table();
        for (row, &field) in slab.group.fields.iter().enumerate() {
            table.jets(slab.start[field].cell(cell), &mut jets);
            let at_point = |(point, jet): (usize, &[f64])| {
                form.capacity(&form.kernel.rows[row].blocks[0], point)
                    * dot(&form.upwinded(row, point)[..=model.dimension()], jet)
            };
            let values: Vec<f64> = jets.chunks_exact(table.jet).enumerate().map(at_point).collect();
            table.project(&values, upwinded[field].cell_mut(cell));
        }
    }
    Ok(upwinded)
}

/// δ (R, b·∇z): a transposed dual weighs the residual of the stabilised equation, with the δ of its own degree.
pub fn add_upwinding(slab: &WeightedSlab, indicators: &mut Indicators) -> Result<()> {
    let method = &slab.model.method;
    let form = Formulation {
        smoothing: 0.0,
        stabilization: method.dual_stabilization,
        degree: method.dual_degree,
        ..slab.model.primal_form()
    };
    for group in &slab.model.groups {
        let mut residual =
            Residual::new(slab.model, SlabProblem { form, crosswind: &[], ..slab.primal(group) })?;
        for (cell, indicator) in indicators.space.iter_mut().enumerate() {
            residual.evaluate(cell)?;
            let rows = residual.rows.iter().zip(&group.fields);
            *indicator += rows
                .map(|(row, &field)| dot(&row.stabilisation, slab.weights[field].cell(cell)))
                .sum::<f64>();
        }
    }
    Ok(())
}
