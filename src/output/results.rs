//! The parts of a result beyond the first goal: further goals, curves, profiles, the mass balance and species.

use serde::{Serialize, Serializer};

/// Writes pairs as an object, in their order.
pub(super) fn by_name<T: Serialize, S: Serializer>(
    pairs: &[(String, T)],
    target: S,
) -> Result<S::Ok, S::Error> {
    target.collect_map(pairs.iter().map(|(name, item)| (name, item)))
}

macro_rules! results {
    ($($(#[$attribute:meta])* pub struct $name:ident { $($fields:tt)* })*) => {$(
        $(#[$attribute])*
        #[derive(Debug, Clone, Default, PartialEq, Serialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
        #[serde(rename_all = "camelCase")]
        #[non_exhaustive]
        pub struct $name { $($fields)* }
    )*};
}

results! {
    /// One goal in one cycle. The fields are those of a cycle.
    pub struct GoalResult {
        pub goal: Option<f64>,
        pub estimate: f64,
        pub error_bar: f64,
        pub error: Option<f64>,
        pub effectivity: Option<f64>,
        pub time: Option<f64>,
        pub nearest: Option<f64>,
    }

    /// Curves over time, fine enough to draw with straight lines.
    pub struct TimeSeries {
        /// From 0 to the end time.
        pub times: Vec<f64>,
        /// The quantity of the first goal, where it is defined.
        pub goal: Vec<Option<f64>>,
        /// A list for each probe.
        pub probes: Vec<Vec<f64>>,
    }

    /// The values along a line.
    pub struct Profile {
        /// From the line's start.
        pub distance: Vec<f64>,
        /// Unknown outside the domain.
        pub values: Vec<Option<f64>>,
    }

    /// The gains of ∫ s over the whole run, or their rates if the problem is steady.
    pub struct MassBalance {
        pub stored: f64,
        /// All that enters, by the name of the boundary.
        #[serde(serialize_with = "by_name")]
        #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, number>"))]
        pub boundaries: Vec<(String, f64)>,
        pub sources: f64,
        /// −∫ (αu + r)
        pub reactions: f64,
        /// ∫ u ∇·b, which a flow makes in advective form.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(target_arch = "wasm32", tsify(optional))]
        pub divergence: Option<f64>,
        /// `stored` less all the others.
        pub residual: f64,
    }

    /// One species in the last cycle.
    pub struct SpeciesResult {
        /// The least and the greatest vertex value at the end time.
        pub min: f64,
        pub max: f64,
        pub probes: Vec<f64>,
        pub history: Option<TimeSeries>,
        pub lines: Vec<Profile>,
        pub balance: Option<MassBalance>,
    }
}
