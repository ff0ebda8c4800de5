//! The fields of the problem file that take one of a few words.

macro_rules! choice {
    ($($(#[$attribute:meta])* pub enum $name:ident { $($variants:tt)* })*) => {$(
        $(#[$attribute])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
        #[serde(rename_all = "kebab-case")]
        pub enum $name { $($variants)* }
    )*};
}

choice! {
    /// How a slider's range is divided.
    pub enum Scale { Linear, Log }

    /// A table's value between two rows.
    pub enum Between {
        /// On the straight line from one to the next.
        Linear,
        /// A value holds until the next row.
        Step,
    }

    /// The decimal mark of a CSV file.
    pub enum DecimalMark { Point, Comma }

    /// The kind of number that is wanted.
    pub enum GoalType {
        /// The integral of a formula in u over the domain, a part of it, or a boundary.
        Integral,
        /// The value at a point, or the mean over a ball.
        Point,
        /// ∫ ε ∂u/∂n over a boundary.
        Flux,
        /// ‖u − u_h‖ in L².
        L2Error,
    }

    /// The time that the goal refers to.
    pub enum When {
        /// At the end time.
        End,
        /// Integrated over time.
        All,
    }

    /// What stands for u in the L² error.
    pub enum ErrorFrom {
        /// The exact solution.
        Exact,
        /// A solution of higher order.
        Enriched,
    }

    /// What keeps the solution from oscillating at layers.
    pub enum Stabilization {
        /// Plain Galerkin.
        None,
        /// Diffusion along the streamlines.
        Supg,
        /// SUPG with diffusion across the streamlines, for steady problems.
        ShockCapturing,
    }

    /// How the primal problem integrates its data.
    pub enum Quadrature {
        /// Subdivided wherever the data is sharp.
        Adaptive,
        /// One standard rule per cell and step.
        Fixed,
    }

    /// What steers the mesh.
    pub enum Refine {
        /// Bisection where the goal's indicators are large.
        Goal,
        /// The same indicators, with stretched cells; not in 3D.
        Anisotropic,
        /// Bisection where the residual is large.
        Residual,
        /// Bisection everywhere.
        Uniform,
    }

    /// How the dual problem is stabilised.
    pub enum Dual {
        /// The dual equation gets a stabilisation of its own.
        DualizeFirst,
        /// The transpose of the stabilised form.
        StabilizeFirst,
    }

    /// Where the weights of the residuals come from.
    pub enum Weights {
        /// A dual solution of higher degree.
        HigherOrder,
        /// A dual solution of the primal degree, interpolated to a higher one on patches.
        Interpolated,
    }

    /// Which residuals enter the estimate.
    pub enum Estimate {
        /// The primal residual.
        Primal,
        /// The mean of the primal and the dual residual.
        TwoSided,
    }
}
