//! The method: its defaults, and the combinations that make no sense.

use super::degrees::{Purpose, degrees};
use super::file::MethodSpec;
use crate::formula::{Expr, Variable};
use crate::law::{Field, Law};
use crate::solve::{Dual, Estimate, Method, Quadrature, Refine, Stabilization, Weights};
use crate::{Error, Result};

const MAX_DEGREE: usize = 4;
const MAX_DUAL_DEGREE: usize = 6;
const MAX_TIME_DEGREE: usize = 2;

impl Method {
    pub(super) fn resolve(spec: &MethodSpec, law: &Law, purpose: Purpose) -> Result<Self> {
        let (dimension, mut method) = (law.dimension, Self::with_defaults(spec, law, purpose));
        if dimension == 1 && method.refine == Refine::Anisotropic {
            method.refine = Refine::Goal;
        }
        method.check_ranges()?;
        method.check_combinations(spec, dimension)?;
        Ok(method)
    }

    /// The paper's variants for comparison hold for its own equation only.
    pub(super) fn check_variants(&self, law: &Law) -> Result<()> {
        let is_the_papers = |field: &Field| {
            let by_gradient = field.balance.flux.0.iter().all(Expr::is_affine_in_fields);
            by_gradient && field.balance.storage == Expr::variable(Variable::U)
        };
        let variants = [
            ("dual", self.dual == Dual::StabilizeFirst),
            ("weights", self.weights == Weights::Interpolated),
            ("estimate", self.estimate == Estimate::TwoSided),
        ];
        match variants.iter().find(|variant| variant.1) {
            Some((name, _)) if !law.fields.iter().all(is_the_papers) => refuse(
                name,
                "this variant gives no true estimate with a capacity, a storage, a symmetry, several species or a flux that is nonlinear in u; remove it",
            ),
            _ => Ok(()),
        }
    }

    fn with_defaults(spec: &MethodSpec, law: &Law, purpose: Purpose) -> Self {
        let dimension = law.dimension;
        let [degree, time_degree] = degrees(spec, law, purpose);
        let stabilization = spec.stabilization.unwrap_or(Stabilization::Supg);
        let linear =
            if stabilization == Stabilization::None { Stabilization::None } else { Stabilization::Supg };
        let refine = spec.refine.unwrap_or(if dimension == 2 { Refine::Anisotropic } else { Refine::Goal });
        let quadrature = spec.quadrature.unwrap_or(Quadrature::Adaptive);
        let delta0 = match quadrature {
            _ if purpose.steady => 0.5,
            // Where δ_K jumps between cells by more than this allows, the mass matrix (u, φ + δ b·∇φ) is
            // indefinite, and short steps blow up.
            _ if degree > 1 || (dimension == 2 && refine == Refine::Anisotropic) => 0.25,
            Quadrature::Fixed => 0.5,
            Quadrature::Adaptive => 0.7,
        };
        Self {
            degree,
            dual_degree: spec.dual_degree.unwrap_or(degree.saturating_add(1)),
            time_degree,
            stabilization,
            dual_stabilization: spec.dual_stabilization.unwrap_or(linear),
            delta0: spec.delta0.unwrap_or(delta0),
            l0: spec.l0.unwrap_or(0.5),
            beta: spec.beta.unwrap_or(0.7),
            kappa: spec.kappa.unwrap_or(0.1),
            quadrature,
            refine,
            dual: spec.dual.unwrap_or(Dual::DualizeFirst),
            weights: spec.weights.unwrap_or(Weights::HigherOrder),
            estimate: spec.estimate.unwrap_or(Estimate::Primal),
        }
    }

    fn check_ranges(&self) -> Result<()> {
        if !(1..=MAX_DEGREE).contains(&self.degree) {
            return refuse("degree", &format!("must be from 1 to {MAX_DEGREE}"));
        }
        if self.time_degree > MAX_TIME_DEGREE {
            return refuse("timeDegree", &format!("must be from 0 to {MAX_TIME_DEGREE}"));
        }
        for (name, constant) in [("delta0", self.delta0), ("l0", self.l0), ("beta", self.beta)] {
            if constant < 0.0 {
                return refuse(name, "must not be negative");
            }
        }
        if self.kappa <= 0.0 {
            return refuse(
                "kappa",
                "must be above 0, because it keeps shock capturing from dividing by zero",
            );
        }
        Ok(())
    }

    fn check_combinations(&self, spec: &MethodSpec, dimension: usize) -> Result<()> {
        if self.weights == Weights::Interpolated && spec.dual_degree.is_some() {
            return refuse(
                "dualDegree",
                "with interpolated weights the dual problem is solved in the primal degree; \
                 remove `dualDegree`, or set `weights` to \"higher-order\"",
            );
        }
        let allowed = self.degree + 1..=MAX_DUAL_DEGREE;
        if self.weights == Weights::HigherOrder && !allowed.contains(&self.dual_degree) {
            let reason = if self.dual_degree > self.degree {
                ""
            } else {
                ": a dual solution of no higher degree than the primal one would estimate every error as zero"
            };
            return refuse(
                "dualDegree",
                &format!("must be from {} to {MAX_DUAL_DEGREE}{reason}", allowed.start()),
            );
        }
        let own_choice = spec.dual_stabilization.is_some_and(|choice| choice != self.stabilization);
        if self.dual == Dual::StabilizeFirst && own_choice {
            return refuse(
                "dualStabilization",
                "with \"stabilize-first\" the dual problem inherits the primal's stabilisation; \
                 remove `dualStabilization`, or set `dual` to \"dualize-first\"",
            );
        }
        if self.refine == Refine::Anisotropic && dimension == 3 {
            return refuse("refine", "stretched cells are made in two dimensions only; use \"goal\" in 3D");
        }
        Ok(())
    }
}

fn refuse(field: &str, message: &str) -> Result<()> {
    Err(Error::input(format!("method.{field}"), message))
}
