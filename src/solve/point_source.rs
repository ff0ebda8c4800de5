//! Sources at points, as loads with the moments of Dirac's measure.

use super::{DofHandler, Loads, Model};
use crate::fem::{Integrator, Interval, MAX_MODES, MAX_NODES, mode_weights};
use crate::law::PointSource;
use crate::linalg::dense::add_scaled;
use crate::mesh::locate;
use crate::{Error, Result};

/// The rate is integrated between its features in time by a Gauss rule with this many points.
const TIME_POINTS: usize = 8;

impl Model {
    pub(super) fn add_point_source(
        &self,
        handler: &DofHandler,
        interval: Interval,
        (source, rate): (&PointSource, &Integrator),
        loads: &mut Loads,
    ) -> Result<()> {
        let point = source.at;
        let outside =
            || Error::input(format!("{}.at", source.path), "lies outside the domain; move it inside");
        let (cell, place) = locate(handler.mesh(), &point).ok_or_else(outside)?;
        let breaks = rate.time_breaks(&self.bounds, interval.start, interval.end)?;
        let (mut modes, mut value) = ([0.0; MAX_MODES], [0.0]);
        for (position, weight) in interval.gauss_rule(&breaks, TIME_POINTS) {
            let site = handler.mesh().site(cell, interval.time(position));
            rate.program().evaluate(&[point], site, &[], &mut value)?;
            add_scaled(&mut modes, value[0], &mode_weights(position, weight));
        }
        let basis = &mut [0.0; MAX_NODES][..self.data.node_count()];
        self.data.values(&place, basis);
        let moments = loads.moments.entry(cell).or_insert_with(|| vec![0.0; self.modes() * basis.len()]);
        moments
            .chunks_exact_mut(basis.len())
            .zip(modes)
            .for_each(|(moments, mode)| add_scaled(moments, mode, basis));
        Ok(())
    }
}
