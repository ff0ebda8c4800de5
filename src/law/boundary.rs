//! What holds on the boundary, and where.

use crate::formula::{Expr, NamedExpr, Site};
use crate::mesh::{AXIS, Label, Mesh, Point};

#[derive(Debug, Clone)]
pub struct BoundaryLaw {
    pub part: BoundaryPart,
    pub condition: BoundaryCondition,
}

#[derive(Debug, Clone)]
pub enum BoundaryCondition {
    /// The field has this value, which depends on no field.
    Value(NamedExpr),
    /// −F·n, the flux of the balance into the domain, has this value. It may use the fields and the normal.
    Influx(NamedExpr),
}

impl BoundaryLaw {
    pub fn value(&self) -> Option<&NamedExpr> {
        if let BoundaryCondition::Value(value) = &self.condition { Some(value) } else { None }
    }

    pub fn influx(&self) -> Option<&NamedExpr> {
        if let BoundaryCondition::Influx(influx) = &self.condition { Some(influx) } else { None }
    }
}

/// The facets that have one of the labels and meet the condition; either may be absent.
#[derive(Debug, Clone, Default)]
pub struct BoundaryPart {
    pub labels: Option<Vec<Label>>,
    /// Depends on neither t nor a field.
    pub condition: Option<NamedExpr>,
}

impl BoundaryPart {
    pub fn contains(&self, label: Label, region: u16, midpoint: &Point) -> bool {
        self.has_label(label)
            && self
                .condition
                .as_ref()
                .is_none_or(|own| own.expr.value(midpoint, Site::in_region(region, 0.0), 0.0).abs() > 0.0)
    }

    pub fn has_facet(&self, mesh: &Mesh, cell: usize, facet: usize) -> bool {
        let label = mesh.labels[cell * (mesh.dimension + 1) + facet];
        self.has_label(label) && self.contains(label, mesh.region(cell), &mesh.facet_midpoint(cell, facet))
    }

    /// The axis of a symmetry belongs to no part that does not list it, as none in a problem file can.
    pub fn has_label(&self, label: Label) -> bool {
        self.labels.as_ref().map_or(label != AXIS, |labels| labels.contains(&label))
    }

    /// 1 where the condition holds and 0 elsewhere, if there is one.
    pub fn indicator(&self) -> Option<NamedExpr> {
        let condition = self.condition.as_ref()?;
        Some(condition.with(Expr::select(condition.expr.clone(), Expr::constant(1.0), Expr::zero())))
    }
}
