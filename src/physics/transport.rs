//! A quantity that is carried by a flow, diffuses and reacts.

use super::Diffusion;
use crate::formula::{Derivative, Expr, NamedExpr, Variable};
use crate::law::{
    Balance, BoundaryCondition, BoundaryLaw, BoundaryPart, Field, PointSource, Processes, Requirement,
    Unknown, Vector, without_load,
};

crate::choice::choice! {
    /// How the flow enters the equation. The forms differ where ∇·b is not zero.
    pub enum Form {
        /// b·∇u, which keeps a constant u.
        Advective,
        /// ∇·(bu), which keeps the mass.
        Conservative,
    }
}

/// s, the amount in a unit of volume.
#[derive(Debug, Clone)]
pub enum Stored {
    /// s = u
    Value,
    /// s = capacity · u
    Capacity(NamedExpr),
    Formula(NamedExpr),
}

#[derive(Debug, Clone)]
pub struct Transport {
    pub form: Form,
    pub stored: Stored,
    /// ε
    pub diffusion: Diffusion,
    /// b, one component for each axis.
    pub velocity: Vec<NamedExpr>,
    /// If b is a computed Darcy flow, the boundary laws of its pressure.
    pub seepage: Option<Vec<BoundaryLaw>>,
    /// α
    pub decay: NamedExpr,
    /// r
    pub reaction: NamedExpr,
    /// f
    pub source: NamedExpr,
    pub point_sources: Vec<PointSource>,
    pub bounds: [f64; 2],
    pub initial: NamedExpr,
    pub exact: Option<NamedExpr>,
    /// The first entry that matches a facet wins. Where none does, the diffusive flux is zero.
    pub boundary: Vec<BoundaryEntry>,
}

#[derive(Debug, Clone)]
pub struct BoundaryEntry {
    pub part: BoundaryPart,
    pub condition: Condition,
}

#[derive(Debug, Clone)]
pub enum Condition {
    /// u = value
    Value(NamedExpr),
    /// ε ∂u/∂n = flux
    Flux(NamedExpr),
    /// ε ∂u/∂n = transfer · (ambient − u)
    Transfer { transfer: NamedExpr, ambient: NamedExpr },
    /// (ε∇u − bu)·n = total flux
    TotalFlux(NamedExpr),
    /// The entering flow carries this value (Danckwerts). Where it leaves, the diffusive flux is zero.
    Inflow(NamedExpr),
}

impl Stored {
    pub fn formula(&self) -> Option<&NamedExpr> {
        if let Self::Capacity(own) | Self::Formula(own) = self { Some(own) } else { None }
    }

    fn amount(&self, u: Expr) -> Expr {
        match self {
            Self::Value => u,
            Self::Capacity(capacity) => &capacity.expr * u,
            // What depends on no field does not change.
            Self::Formula(amount) => without_load(&amount.expr),
        }
    }

    fn requirement(&self, u: Unknown) -> Option<Requirement> {
        let slope = self.amount(u.value()).derivative(Variable::Field(u.number, Derivative::Value));
        // A slope may be infinite, as that of √u is at 0.
        let falling = if slope.depends_on_fields() { slope.min(&Expr::zero()) } else { slope };
        let complaint = match self {
            Self::Capacity(_) => "must be positive, but is",
            _ => "must rise with u, but its slope is",
        };
        Some(Requirement { formula: self.formula()?.with(falling), complaint })
    }
}

impl Transport {
    /// ∂s/∂t − ∇·(ε∇u) = f − b·∇u − αu − r, or ∂s/∂t + ∇·(bu − ε∇u) = f − αu − r
    pub fn balance(&self, u: Unknown) -> Balance {
        let (storage, velocity) = (self.stored.amount(u.value()), self.flow());
        let (diffusive, source) =
            (-self.diffusion.times(&u.grad(), &velocity), &self.source.expr - self.sink(u));
        match self.form {
            Form::Advective => Balance { storage, flux: diffusive, source: source - velocity.dot(&u.grad()) },
            Form::Conservative => Balance { storage, flux: &u.value() * velocity + diffusive, source },
        }
    }

    /// b
    pub fn flow(&self) -> Vector {
        Vector(self.velocity.iter().map(|component| component.expr.clone()).collect())
    }

    pub fn is_carried(&self) -> bool {
        self.velocity.iter().any(|component| !component.expr.is_zero())
    }

    /// The source of the balance of a field where that has no gradient.
    pub fn gain(&self, number: usize) -> Expr {
        let source = self.balance(Unknown { number, dimension: self.velocity.len() }).source;
        source.substitute_all(&|own| matches!(own, Variable::Field(_, Derivative::First(_))).then(Expr::zero))
    }

    /// Whether it is stated in terms of mass: by its form, its storage, or what its sources and boundaries pass.
    pub fn counts_mass(&self) -> bool {
        let is_total =
            |entry: &BoundaryEntry| matches!(entry.condition, Condition::TotalFlux(_) | Condition::Inflow(_));
        self.form == Form::Conservative
            || self.stored.formula().is_some()
            || self.diffusion.scalar().is_none_or(Expr::depends_on_fields)
            || !self.point_sources.is_empty()
            || self.bounds.iter().any(|end| end.is_finite())
            || self.boundary.iter().any(is_total)
    }

    /// αu + r
    fn sink(&self, u: Unknown) -> Expr {
        &self.decay.expr * u.value() + &self.reaction.expr
    }

    /// Each condition gives the diffusive or the total flux, and the form's own flux is one of the two.
    fn boundary_condition(&self, condition: &Condition, unknown: Unknown) -> BoundaryCondition {
        let (u, outwards) = (unknown.value(), self.flow().dot(&Vector::normal(unknown.dimension)));
        let (origins, diffusive) = match condition {
            Condition::Value(value) => return BoundaryCondition::Value(value.clone()),
            Condition::TotalFlux(flux) if self.form == Form::Conservative => {
                return BoundaryCondition::Influx(flux.clone());
            }
            Condition::TotalFlux(flux) => (vec![flux], &flux.expr + &outwards * &u),
            Condition::Flux(flux) => (vec![flux], flux.expr.clone()),
            Condition::Transfer { transfer, ambient } => {
                (vec![transfer, ambient], &transfer.expr * (&ambient.expr - &u))
            }
            Condition::Inflow(value) => (vec![value], outwards.min(&Expr::zero()) * (&u - &value.expr)),
        };
        let influx = if self.form == Form::Conservative { diffusive - outwards * u } else { diffusive };
        let origins = origins.into_iter().chain(&self.velocity).cloned().collect();
        BoundaryCondition::Influx(NamedExpr::derived(&origins, influx))
    }

    pub fn field(&self, u: Unknown) -> Field {
        let conservative = self.form == Form::Conservative;
        // In conservative form, the flow carries u across a boundary without diffusive flux.
        let open = Condition::Flux(self.velocity[0].with(Expr::zero()));
        let boundary_law = |entry: &BoundaryEntry| BoundaryLaw {
            part: entry.part.clone(),
            condition: self.boundary_condition(&entry.condition, u),
        };
        let mut boundary: Vec<BoundaryLaw> = self.boundary.iter().map(boundary_law).collect();
        let seepage = self.seepage.as_ref().filter(|_| conservative);
        // A computed Darcy velocity meets its own boundary laws only roughly. So u crosses with the flux that they
        // give, and does not cross a wall.
        for law in seepage.into_iter().flatten() {
            let carried =
                law.influx().map(|influx| BoundaryCondition::Influx(influx.with(&influx.expr * u.value())));
            let condition = carried.unwrap_or_else(|| self.boundary_condition(&open, u));
            boundary.push(BoundaryLaw { part: law.part.clone(), condition });
        }
        if conservative && self.is_carried() && seepage.is_none() {
            boundary.push(BoundaryLaw {
                part: BoundaryPart::default(),
                condition: self.boundary_condition(&open, u),
            });
        }
        let coefficients = self.diffusion.formulas().chain(&self.velocity).chain(self.stored.formula());
        let mut requirements = self.diffusion.requirements(u.dimension);
        requirements.extend(self.stored.requirement(u));
        Field {
            balance: self.balance(u),
            processes: Processes {
                carried: Some(&u.value() * self.flow()),
                conservative,
                holds_seepage: seepage.is_some(),
                advection: (!conservative && self.is_carried()).then(|| self.flow().dot(&u.grad())),
                supply: Some(self.source.expr.clone()),
                sink: Some(self.sink(u)),
            },
            bounds: self.bounds,
            point_sources: self.point_sources.clone(),
            boundary,
            initial: self.initial.clone(),
            exact: self.exact.clone(),
            coefficients: coefficients.chain([&self.decay, &self.reaction, &self.source]).cloned().collect(),
            requirements,
            degree_reduction: 0,
        }
    }
}
