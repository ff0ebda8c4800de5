//! The weak form of the balances, and its adjoint.

use super::{Law, Requirement};
use crate::formula::{Derivative, Expr, NamedExpr, Variable};
use std::sync::Arc;

/// Σ (∂stored/∂t, φ) + (terms[0], φ) + (terms[1 + d], ∂φ/∂x_d) over its equations, on a cell or a facet.
/// The loads, which depend on no field, are left out.
pub struct WeakForm {
    pub(super) dimension: usize,
    pub(super) equations: Vec<WeakEquation>,
    /// The number of the unknown of the first field. The dual unknowns are numbered on from the primal ones.
    pub(super) first_unknown: usize,
    pub(super) on_boundary: bool,
    pub(super) origins: Arc<[NamedExpr]>,
}

pub(super) struct WeakEquation {
    /// The field whose test functions it takes.
    pub field: usize,
    pub stored: Expr,
    pub terms: Vec<Expr>,
    pub requirements: Vec<Requirement>,
    /// What the strong operator is to leave out of ∇·b, which multiplies the field there.
    pub false_divergence: Option<Expr>,
}

/// A field's value for `entry` 0, and else its derivative by the axis `entry` − 1.
pub(super) fn jet(field: usize, entry: usize) -> Variable {
    Variable::Field(
        field,
        entry.checked_sub(1).map_or(Derivative::Value, |axis| Derivative::First(axis as u8)),
    )
}

/// The terms that depend on a field.
pub fn without_load(expr: &Expr) -> Expr {
    let parts = expr.summands(&|_| true);
    parts.linear + parts.nonlinear
}

impl Law {
    /// (∂s/∂t, φ) − (F, ∇φ) − (Q, φ)
    pub fn cell_form(&self) -> WeakForm {
        let equation = |(number, field): (usize, &super::Field)| WeakEquation {
            field: number,
            stored: field.balance.storage.clone(),
            terms: [without_load(&field.balance.source)]
                .iter()
                .chain(&field.balance.flux.0)
                .map(|term| -term)
                .collect(),
            requirements: field.requirements.clone(),
            // Within the cells, ∇·v − q of a computed Darcy flow is not small. Its jumps between them make up for that.
            false_divergence: self.flow.as_ref().filter(|_| field.processes.holds_seepage).map(|flow| {
                let balance = &self.fields[flow.pressure].balance;
                balance.flux.div() - &balance.source
            }),
        };
        WeakForm {
            dimension: self.dimension,
            equations: self.fields.iter().enumerate().map(equation).collect(),
            first_unknown: 0,
            on_boundary: false,
            origins: self.fields.iter().flat_map(|field| field.coefficients.iter().cloned()).collect(),
        }
    }

    /// −⟨influx, φ⟩ of one boundary entry of a field, if that depends on the fields.
    pub fn facet_form(&self, field: usize, entry: usize) -> Option<WeakForm> {
        let influx =
            self.fields[field].boundary[entry].influx().filter(|influx| influx.expr.depends_on_fields())?;
        let mut terms = vec![Expr::zero(); self.dimension + 1];
        terms[0] = -without_load(&influx.expr);
        Some(WeakForm {
            dimension: self.dimension,
            equations: vec![WeakEquation {
                field,
                stored: Expr::zero(),
                terms,
                requirements: Vec::new(),
                false_divergence: None,
            }],
            first_unknown: 0,
            on_boundary: true,
            origins: Arc::new([influx.clone()]),
        })
    }
}

impl WeakForm {
    /// The derivative of the form by each field, tested with the dual unknowns z. It is linear in z, and is taken
    /// at the primal fields. Its time derivative runs backwards and acts on z alone, not on its factor ∂s/∂u.
    pub fn adjoint(&self, field_count: usize) -> Self {
        let by = |variable: Variable, expr: &Expr, dual: Variable| match expr.depends_on(variable) {
            true => expr.derivative(variable) * Expr::variable(dual),
            false => Expr::zero(),
        };
        let term = |variable: Variable| -> Expr {
            let of_equation = |equation: &WeakEquation| -> Expr {
                let terms = equation.terms.iter().enumerate();
                terms.map(|(entry, term)| by(variable, term, jet(field_count + equation.field, entry))).sum()
            };
            self.equations.iter().map(of_equation).sum()
        };
        let equation = |field: usize| WeakEquation {
            field,
            stored: self
                .equations
                .iter()
                .map(|own| by(jet(field, 0), &own.stored, jet(field_count + own.field, 0)))
                .sum(),
            terms: (0..=self.dimension).map(|entry| term(jet(field, entry))).collect(),
            requirements: Vec::new(),
            false_divergence: None,
        };
        let equations = (0..field_count).map(equation).collect();
        Self { equations, first_unknown: field_count, origins: self.origins.clone(), ..*self }
    }

    /// Its expressions, for finding their sharp features.
    pub fn formulas(&self) -> Vec<NamedExpr> {
        let all = self.equations.iter().flat_map(|equation| equation.terms.iter().chain([&equation.stored]));
        all.filter(|expr| !expr.is_zero())
            .map(|expr| NamedExpr::derived(&self.origins, expr.clone()))
            .collect()
    }
}
