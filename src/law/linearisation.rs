//! A weak form linearised in a group of fields: the coefficients of its Jacobian and of its strong operator.
//!
//! Near a state u*, the term that is tested with entry a of (φ, ∇φ) is offset_a + Σ K_ab (u, ∇u)_b. Integrating the
//! terms with ∇φ by parts gives the strong operator
//!
//! ```text
//! (K_00 − ∂_d K_d0) u + (K_0e − K_e0 − ∂_d K_de) ∂_e u − K_de ∂_d ∂_e u.
//! ```

use super::weak::{WeakEquation, jet};
use super::{Vector, WeakForm};
use crate::formula::{Derivative, Expr, NamedExpr, Variable};

/// Where the value of a coefficient is found. The default is the uniform coefficient 0.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Slot {
    /// Whether it differs between the points of a cell.
    pub varies: bool,
    /// Its place among the varying or the uniform coefficients.
    pub index: usize,
}

impl Slot {
    pub fn is_zero(self) -> bool {
        self == Self::default()
    }
}

/// Which coefficients of a block differ between the points of a cell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Variation {
    None,
    /// Only K_00.
    Reaction,
    Any,
}

/// How one equation depends on one unknown field. Entries beyond the dimension are zero.
#[derive(Debug, Clone)]
pub struct Block {
    /// The unknown's place in the group.
    pub column: usize,
    /// The derivative of what is stored.
    pub capacity: Slot,
    /// K_00
    pub reaction: Slot,
    /// K_0e, the factor of ∂_e u φ, unless it is zero.
    pub advection: Option<[Slot; 3]>,
    /// K_d0, the factor of u ∂_d φ, unless it is zero.
    pub convection: Option<[Slot; 3]>,
    /// K_de
    pub diffusion: [[Slot; 3]; 3],
    /// Whether K_de is a multiple of the identity.
    pub isotropic: bool,
    /// The factors of u and of ∂_e u in the strong operator.
    pub strong_value: Slot,
    pub strong_slope: [Slot; 3],
    pub variation: Variation,
}

impl Block {
    pub fn diffuses(&self) -> bool {
        self.diffusion.as_flattened().iter().any(|slot| !slot.is_zero())
    }
}

/// One equation.
#[derive(Debug, Clone)]
pub struct Row {
    pub field: usize,
    /// The field's place in the group.
    pub place: usize,
    /// The first block is that of the equation's own field.
    pub blocks: Vec<Block>,
    /// offset_0, offset_d unless that is zero, and offset_0 − ∂_d offset_d.
    pub offset: Slot,
    pub flux_offset: Option<[Slot; 3]>,
    pub strong_offset: Slot,
    /// K_0e − K_e0 of the own block where the field is flat: the velocity along which SUPG stabilises.
    pub velocity: [Slot; 3],
    /// The least of the own block's K_dd.
    pub diffusivity: Slot,
    /// The formulas that must not be negative, each with its complaint.
    pub requirements: Vec<(Slot, super::Requirement)>,
}

impl Row {
    pub fn has_offset(&self) -> bool {
        !self.offset.is_zero() || self.flux_offset.is_some()
    }
}

pub struct Linearisation {
    pub rows: Vec<Row>,
    /// The distinct coefficients that are the same all over a cell, and those that are not.
    pub uniform: Vec<NamedExpr>,
    pub varying: Vec<NamedExpr>,
    /// Those of them that enter a matrix.
    pub in_matrix: Vec<Expr>,
}

impl WeakForm {
    /// The equations of a group of fields, linearised in those fields. All other fields are taken as known.
    pub fn linearise(&self, group: &[usize]) -> Linearisation {
        let zero = NamedExpr::derived(&self.origins, Expr::zero());
        let all = Linearisation {
            rows: Vec::new(),
            uniform: vec![zero],
            varying: Vec::new(),
            in_matrix: Vec::new(),
        };
        let mut lineariser = Lineariser { form: self, group, all };
        for equation in &self.equations {
            let is_empty = self.on_boundary && equation.terms.iter().all(Expr::is_zero);
            if let Some(place) = group.iter().position(|&field| field == equation.field).filter(|_| !is_empty)
            {
                lineariser.add_row(equation, place);
            }
        }
        lineariser.all
    }
}

struct Lineariser<'a> {
    form: &'a WeakForm,
    group: &'a [usize],
    all: Linearisation,
}

impl Lineariser<'_> {
    fn slot(&mut self, expr: &Expr) -> Slot {
        // The normal turns along a curved facet.
        let uses_normal = (0..2).any(|axis| expr.depends_on(Variable::Normal(axis)));
        let varies = expr.varies_in_space() || expr.depends_on_fields() || uses_normal;
        let list = if varies { &mut self.all.varying } else { &mut self.all.uniform };
        let index = list.iter().position(|known| known.expr == *expr).unwrap_or(list.len());
        if index == list.len() {
            list.push(NamedExpr::derived(&self.form.origins, expr.clone()));
        }
        Slot { varies, index }
    }

    fn slots(&mut self, vector: &[Expr]) -> [Slot; 3] {
        std::array::from_fn(|axis| vector.get(axis).map(|expr| self.slot(expr)).unwrap_or_default())
    }

    fn slots_unless_zero(&mut self, vector: &[Expr]) -> Option<[Slot; 3]> {
        Some(self.slots(vector)).filter(|slots| !slots.iter().all(|slot| slot.is_zero()))
    }

    /// terms[0] − ∂_d terms[1 + d]. A facet has no strong form.
    fn strong(&self, terms: &[Expr]) -> Expr {
        if self.form.on_boundary { Expr::zero() } else { &terms[0] - Vector(terms[1..].to_vec()).div() }
    }

    fn is_unknown(&self, field: usize) -> bool {
        field.checked_sub(self.form.first_unknown).is_some_and(|field| self.group.contains(&field))
    }

    /// A term less its linear part at the state. Terms that are linear leave nothing, not even rounding.
    fn offset(&self, term: &Expr) -> Expr {
        let parts = term.summands(&|field| self.is_unknown(field));
        let unknowns = parts
            .nonlinear
            .field_variables()
            .filter(|own| own.field().is_some_and(|own| self.is_unknown(own)));
        let tangent: Expr = unknowns.map(|own| parts.nonlinear.derivative(own) * Expr::variable(own)).sum();
        parts.free + (&parts.nonlinear - tangent)
    }

    /// K_ab, by [b][a].
    fn jacobian(&self, equation: &WeakEquation, column: usize) -> Vec<Vec<Expr>> {
        let unknown = self.form.first_unknown + self.group[column];
        let by =
            |entry: usize| equation.terms.iter().map(|term| term.derivative(jet(unknown, entry))).collect();
        (0..=self.form.dimension).map(by).collect()
    }

    fn add_row(&mut self, equation: &WeakEquation, place: usize) {
        let own = self.jacobian(equation, place);
        let flat = |variable| {
            matches!(variable, Variable::Field(field, Derivative::First(_)) if field == equation.field)
                .then(Expr::zero)
        };
        let axes = 1..=self.form.dimension;
        let velocity: Vec<Expr> =
            axes.clone().map(|e| (&own[e][0] - &own[0][e]).substitute_all(&flat)).collect();
        let least = |a: Expr, b: Expr| if a == b { a } else { a.min(&b) };
        let diffusivity = axes.map(|d| own[d][d].clone()).reduce(least).unwrap_or_else(Expr::zero);
        let velocity = self.slots(&velocity);

        let columns = [place].into_iter().chain((0..self.group.len()).filter(|&column| column != place));
        let is_carried_unevenly = velocity.iter().any(|slot| slot.varies);
        let blocks = columns
            .filter_map(|column| self.block(equation, column, column == place, is_carried_unevenly))
            .collect();
        let offsets: Vec<Expr> = equation.terms.iter().map(|term| self.offset(term)).collect();
        let row = Row {
            field: equation.field,
            place,
            blocks,
            offset: self.slot(&offsets[0]),
            flux_offset: self.slots_unless_zero(&offsets[1..]),
            strong_offset: self.slot(&self.strong(&offsets)),
            velocity,
            diffusivity: self.slot(&diffusivity),
            requirements: equation
                .requirements
                .iter()
                .map(|own| (self.slot(&own.formula.expr), own.clone()))
                .collect(),
        };
        self.all.rows.push(row);
    }

    fn block(
        &mut self,
        equation: &WeakEquation,
        column: usize,
        is_own: bool,
        is_carried_unevenly: bool,
    ) -> Option<Block> {
        let jacobian = self.jacobian(equation, column);
        let capacity = equation.stored.derivative(jet(self.form.first_unknown + self.group[column], 0));
        let entries: Vec<Expr> =
            jacobian.iter().flatten().chain([&capacity]).filter(|own| !own.is_zero()).cloned().collect();
        if entries.is_empty() && !is_own {
            return None;
        }
        self.all.in_matrix.extend(entries);
        let (by_value, by_slope) = (&jacobian[0], &jacobian[1..]);
        let across = |a: usize| by_slope.iter().map(|column| column[a].clone()).collect::<Vec<_>>();
        let strong_slope: Vec<Expr> = by_slope
            .iter()
            .zip(&by_value[1..])
            .map(|(column, convection)| self.strong(column) - convection)
            .collect();
        let diffusion: [[Slot; 3]; 3] = std::array::from_fn(|d| {
            if d < by_slope.len() { self.slots(&across(1 + d)) } else { Default::default() }
        });
        let is_scalar = |d: usize, e: usize| {
            if d == e { diffusion[d][e] == diffusion[0][0] } else { diffusion[d][e].is_zero() }
        };
        let strong_value = match &equation.false_divergence {
            Some(divergence) if is_own => self.strong(by_value) - divergence,
            _ => self.strong(by_value),
        };
        let mut block = Block {
            column,
            capacity: self.slot(&capacity),
            reaction: self.slot(&by_value[0]),
            advection: self.slots_unless_zero(&across(0)),
            convection: self.slots_unless_zero(&by_value[1..]),
            diffusion,
            isotropic: (0..by_slope.len()).all(|d| (0..by_slope.len()).all(|e| is_scalar(d, e))),
            strong_value: self.slot(&strong_value),
            strong_slope: self.slots(&strong_slope),
            variation: Variation::Any,
        };
        let mut transport = block.advection.iter().chain(&block.convection).chain(&diffusion).flatten();
        if !is_carried_unevenly && !transport.any(|slot| slot.varies) {
            block.variation = if block.reaction.varies { Variation::Reaction } else { Variation::None };
        }
        Some(block)
    }
}
