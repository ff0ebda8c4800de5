//! A form as it is sampled at the points of one cell, and a store of those that all steps on a mesh can share.

use crate::fem::Tabulation;
use crate::mesh::Point;
use std::rc::Rc;

/// A store keeps about this many sampled blocks, which take some 200 bytes each.
const MAX_STORED: usize = 40_000;

/// The coefficients of a block at one point. `Block` says what each is.
#[derive(Clone, Copy, Default)]
pub struct PointForm {
    pub reaction: f64,
    pub advection: Point,
    pub convection: Point,
    pub diffusion: [Point; 3],
    pub strong_value: f64,
    pub strong_slope: Point,
}

/// How a field is carried at one point.
#[derive(Clone, Copy)]
pub struct Wind {
    pub velocity: Point,
    /// b·∇λ_d
    pub stream: Point,
}

/// One equation. Each list has an entry for every point of the rule, or one for all.
#[derive(Clone, Default)]
pub struct RowForm {
    /// By block. Where only the reaction varies, it is left out here, and `CellForm::reactions` has it.
    pub blocks: Vec<Vec<PointForm>>,
    pub wind: Vec<Wind>,
    /// δ_K: the test function gains this times b·∇φ.
    pub upwind: f64,
    /// τ_K of shock capturing.
    pub crosswind: f64,
}

pub struct SampledCell {
    pub tables: Rc<Tabulation>,
    /// The values of the coefficients that vary in space.
    pub varying: Vec<f64>,
    pub rows: Rc<Vec<RowForm>>,
}

/// The first cells of a mesh, for one form whose coefficients depend on neither t nor a field.
#[derive(Default)]
pub struct SampledCells {
    pub cells: Vec<SampledCell>,
    stored: usize,
}

impl SampledCells {
    /// Keeps a cell if it is the next one and there is room.
    pub fn offer(&mut self, cell: usize, tables: &Rc<Tabulation>, varying: &[f64], rows: &Rc<Vec<RowForm>>) {
        if cell == self.cells.len() && self.stored < MAX_STORED {
            self.stored += tables.rule.weights.len() * rows.iter().map(|row| row.blocks.len()).sum::<usize>();
            self.cells.push(SampledCell {
                tables: tables.clone(),
                varying: varying.into(),
                rows: rows.clone(),
            });
        }
    }
}
