//! A viscous flow in the plane or in a body of revolution: ρ (v·∇)v − μΔv + ∇p = force and ∇·v = 0.
//!
//! The pressure has one degree less than the velocity, which is the stable pair of Taylor and Hood.

use super::flow::steady_field;
use crate::formula::{Expr, NamedExpr, Variable};
use crate::law::{BoundaryCondition, BoundaryLaw, BoundaryPart, Field, Fluid, Unknown, Vector};
use crate::mesh::AXIS;

pub struct NavierStokes {
    pub fluid: Fluid,
    /// Without inertia it is a Stokes flow.
    pub has_inertia: bool,
    pub is_axial: bool,
    pub force: Vec<NamedExpr>,
    /// The first entry that matches a facet wins. Where none does, there is a wall.
    pub boundary: Vec<(BoundaryPart, FluidCondition)>,
}

pub enum FluidCondition {
    Velocity(Vec<NamedExpr>),
    /// μ ∂v/∂n − pn = −pressure · n
    Open(NamedExpr),
    /// No flow through and no shear along a side whose normal lies along this axis.
    Slip(usize),
}

impl NavierStokes {
    /// The two components of the velocity and the pressure, numbered from `first` on.
    pub fn fields(&self, first: usize) -> Vec<Field> {
        let [vx, vy, p] = [0, 1, 2].map(|place| Unknown { number: first + place, dimension: 2 });
        let (velocity, viscosity) =
            (Vector(vec![vx.value(), vy.value()]), Expr::constant(self.fluid.viscosity));
        let inertia = Expr::constant(if self.has_inertia { self.fluid.density } else { 0.0 });
        // A ring that widens is stretched. That adds v_r / r to ∇·v, and a hoop stress to the radial balance.
        let by_radius =
            |expr: Expr| if self.is_axial { expr / Expr::variable(Variable::Space(0)) } else { Expr::zero() };
        let hoop = [by_radius(p.value() - &viscosity * by_radius(vx.value())), Expr::zero()];
        let momentum = |axis: usize, own: Unknown| {
            let pressure = Vector::from_fn(2, |other| if other == axis { p.value() } else { Expr::zero() });
            let source = &self.force[axis].expr - &inertia * velocity.dot(&own.grad()) + &hoop[axis];
            steady_field(pressure - &viscosity * own.grad(), source, self.boundary_laws(axis), &self.force)
        };
        let (no_flux, divergence) = (Vector(vec![Expr::zero(); 2]), velocity.div() + by_radius(vx.value()));
        let mass =
            Field { degree_reduction: 1, ..steady_field(no_flux, divergence, Vec::new(), &self.force) };
        vec![momentum(0, vx), momentum(1, vy), mass]
    }

    fn boundary_laws(&self, axis: usize) -> Vec<BoundaryLaw> {
        let zero = NamedExpr::new("flow.boundary", Expr::zero());
        let law = |(part, condition): &(BoundaryPart, FluidCondition)| BoundaryLaw {
            part: part.clone(),
            condition: match condition {
                FluidCondition::Velocity(velocity) => BoundaryCondition::Value(velocity[axis].clone()),
                FluidCondition::Open(pressure) => {
                    BoundaryCondition::Influx(pressure.with(-(&pressure.expr * &Vector::normal(2).0[axis])))
                }
                FluidCondition::Slip(normal) if *normal == axis => BoundaryCondition::Value(zero.clone()),
                FluidCondition::Slip(_) => BoundaryCondition::Influx(zero.clone()),
            },
        };
        let wall = (BoundaryPart::default(), FluidCondition::Velocity(vec![zero.clone(); 2]));
        let centre = (BoundaryPart { labels: Some(vec![AXIS]), condition: None }, FluidCondition::Slip(0));
        let centre = (self.is_axial && axis == 0).then_some(&centre);
        self.boundary.iter().chain([&wall]).chain(centre).map(law).collect()
    }
}
