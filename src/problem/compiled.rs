//! A checked problem, with parameters substituted and defaults filled in.

use super::{ErrorFrom, Method, Stop, When};
use crate::formula::{Expr, NamedExpr};
use crate::mesh::{Label, Mesh, Point};

#[derive(Debug, Clone)]
pub enum AnyDimension {
    One(Compiled<1>),
    Two(Compiled<2>),
    Three(Compiled<3>),
}

#[derive(Debug, Clone)]
pub struct Compiled<const D: usize> {
    pub mesh: Mesh<D>,
    pub equation: Equation,
    pub time: Option<Time>,
    /// The first entry that matches a facet wins; no match means zero flux.
    pub boundary: Vec<BoundaryEntry>,
    pub goal: Goal<D>,
    pub method: Method,
    pub stop: Stop,
    pub probes: Vec<Point<D>>,
    pub warnings: Vec<String>,
    /// What was derived from the exact solution.
    pub notes: Vec<String>,
}

/// ∂u/∂t + b·∇u − ∇·(ε∇u) + αu + r(u) = f
#[derive(Debug, Clone)]
pub struct Equation {
    pub diffusion: NamedExpr,
    /// One component per dimension.
    pub velocity: Vec<NamedExpr>,
    pub decay: NamedExpr,
    /// The only field that may depend on u.
    pub reaction: NamedExpr,
    pub source: NamedExpr,
    /// Does not depend on t.
    pub initial: NamedExpr,
    pub exact: Option<NamedExpr>,
}

#[derive(Debug, Clone, Copy)]
pub struct Time {
    pub end: f64,
    /// The first, uniform, subdivision.
    pub steps: usize,
}

#[derive(Debug, Clone)]
pub struct BoundaryEntry {
    pub part: BoundaryPart,
    pub condition: Condition,
}

/// The facets that have one of the labels and meet the condition; either may be absent.
#[derive(Debug, Clone, Default)]
pub struct BoundaryPart {
    pub labels: Option<Vec<Label>>,
    /// Depends on neither t nor u.
    pub condition: Option<NamedExpr>,
}

impl BoundaryPart {
    pub fn contains<const D: usize>(&self, label: Label, midpoint: &Point<D>) -> bool {
        self.has_label(label)
            && self.condition.as_ref().is_none_or(|field| field.expr.value(midpoint, 0.0, 0.0).abs() > 0.0)
    }

    pub fn has_label(&self, label: Label) -> bool {
        self.labels.as_ref().is_none_or(|labels| labels.contains(&label))
    }

    /// 1 where the condition holds and 0 elsewhere, if there is one.
    pub fn indicator(&self) -> Option<NamedExpr> {
        let condition = self.condition.as_ref()?;
        Some(condition.with(Expr::select(condition.expr.clone(), Expr::constant(1.0), Expr::constant(0.0))))
    }
}

#[derive(Debug, Clone)]
pub enum Condition {
    /// u = value
    Value(NamedExpr),
    /// ε ∂u/∂n = flux
    Flux(NamedExpr),
    /// ε ∂u/∂n = transfer · (ambient − u)
    Transfer { transfer: NamedExpr, ambient: NamedExpr },
}

#[derive(Debug, Clone)]
pub struct Goal<const D: usize> {
    pub quantity: Quantity<D>,
    pub when: When,
    pub reference: Option<f64>,
}

#[derive(Debug, Clone)]
pub enum Quantity<const D: usize> {
    /// `of` already carries the factor for `where`: if(where, of, 0).
    Integral { of: NamedExpr, on: Option<BoundaryPart> },
    /// The mean over the part of the ball that is in the domain; the value at the point if the radius is 0.
    Point { at: Point<D>, radius: f64 },
    /// ∫ ε ∂u/∂n
    Flux { on: BoundaryPart },
    /// ‖u − u_h‖
    L2Error { from: ErrorFrom },
}
