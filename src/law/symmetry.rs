//! A body of revolution or a sphere, as a weight in every integral over its section.

use super::{BoundaryCondition, Law, Processes};
use crate::formula::{Expr, Variable};
use std::f64::consts::PI;

crate::choice::choice! {
    /// The body that a domain stands for.
    pub enum Symmetry {
        /// In 1D or 2D: x is the radius, and y runs along the axis.
        Axial,
        /// In 1D: x is the radius.
        Spherical,
    }
}

impl Symmetry {
    /// The length of the ring, or the area of the shell, that a point stands for.
    pub fn weight(self) -> Expr {
        let radius = Expr::variable(Variable::Space(0));
        match self {
            Self::Axial => Expr::constant(2.0 * PI) * radius,
            Self::Spherical => Expr::constant(4.0 * PI) * (&radius * &radius),
        }
    }
}

impl Law {
    /// The law of the whole body. Its divergence is ∇·(wF)/w, so ∂(ws)/∂t + ∇·(wF) = wQ has the plane form again.
    pub fn with_symmetry(mut self, symmetry: Symmetry) -> Self {
        let weight = symmetry.weight();
        for field in &mut self.fields {
            let balance = &mut field.balance;
            balance.storage = &weight * &balance.storage;
            balance.flux = balance.flux.map(|component| &weight * component);
            balance.source = &weight * &balance.source;
            field.processes.carried = field.processes.carried.take().map(|carried| &weight * carried);
            let Processes { advection, supply, sink, .. } = &mut field.processes;
            [advection, supply, sink].into_iter().flatten().for_each(|own| *own = &weight * &*own);
            for entry in &mut field.boundary {
                if let BoundaryCondition::Influx(influx) = &mut entry.condition {
                    influx.expr = &weight * &influx.expr;
                }
            }
        }
        Self { weight, ..self }
    }

    /// Gives a field the load for which the exact solutions solve its balance. Unlike the source of the unweighted
    /// equation, it has no pole on the axis.
    pub fn derive_load(&mut self, field: usize) {
        let exact: Option<Vec<Expr>> =
            self.fields.iter().map(|own| Some(own.exact.as_ref()?.expr.clone())).collect();
        let (Some(exact), balance) = (exact, &mut self.fields[field].balance) else { return };
        let parts = balance.source.summands(&|_| true);
        balance.source = parts.linear + parts.nonlinear;
        balance.source = &balance.source + balance.defect(&exact);
    }
}
