//! The preconditioners in rising order of cost, and the memory of which one is needed.

use super::ilu::Dropping;
use super::multigrid::Multigrid;
use super::ordering;
use super::pencil::Pencil;
use super::scalar::Scalar;
use super::sparse::Matrix;
use super::system::Layout;
use crate::Result;

#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Rung {
    /// Sparse factors in downwind order: time steps, and flow that leaves the domain.
    #[default]
    Sweep,
    /// Diffusion, and long ways downwind.
    Multilevel,
    /// Accurate factors: closed streamlines with hardly any diffusion, and diffusion across stretched cells.
    Dissected,
    /// Factors as accurate as their capacity allows: indefinite and unstabilised systems.
    LastResort,
}

impl Rung {
    pub const ALL: [Self; 4] = [Self::Sweep, Self::Multilevel, Self::Dissected, Self::LastResort];

    /// With more iterations than this still to go, it is time to move up. Accurate factors are dear in 3D.
    pub fn patience(self, dimension: usize) -> f64 {
        match self {
            Self::Sweep => 12.0,
            Self::Multilevel if dimension < 3 => 12.0,
            Self::Multilevel | Self::Dissected => 40.0,
            Self::LastResort => 100.0,
        }
    }

    pub fn build<T: Scalar>(
        self,
        preconditioner: &mut Multigrid<T>,
        matrix: &Pencil<T>,
        layout: &dyn Layout,
    ) -> Result<()> {
        // What is dropped adds up along a streamline, in proportion to the unknowns across the domain.
        // Within a time step, little travels that far.
        let across = (matrix.height() as f64).powf(1.0 / layout.dimension() as f64);
        // Enough for accurate factors in two dimensions, at under 1 kB for an unknown of degree 2.
        let ample = (75 * matrix.height()).max(2 * matrix.entry_count()) + 200_000;
        let (tolerance, capacity) = match self {
            Self::Sweep if matrix.mass.is_some() => (0.005, ample),
            Self::Sweep => ((0.5 / across).min(0.005), ample),
            Self::Multilevel => ((0.25 / across).min(0.005), ample),
            Self::Dissected => (1e-7, ample),
            Self::LastResort => (1e-12, 2 * ample + 4_000_000),
        };
        let dropping =
            Dropping { tolerance, capacity, compensate: matches!(self, Self::Multilevel | Self::Dissected) };
        if self >= Self::Dissected {
            return preconditioner.factor(
                matrix,
                ordering::dissection(matrix.stiffness.pattern()),
                dropping,
                layout.budget(),
            );
        }
        let key = layout.downwind_key();
        preconditioner.factor(matrix, ordering::frontal(matrix, &key), dropping, layout.budget())?;
        if self == Self::Multilevel {
            preconditioner.coarsen(matrix, layout.linear_prolongation(), &key, tolerance, layout.budget())?;
        }
        Ok(())
    }
}

/// Where the next system starts. Systems can get easier, so the rung below is tried again, ever more rarely.
#[derive(Default)]
pub struct Ladder {
    pub rung: Rung,
    climbs: u32,
    systems_since_climb: u32,
}

impl Ladder {
    pub fn next_system(&mut self) {
        self.systems_since_climb = self.systems_since_climb.saturating_add(1);
        if self.systems_since_climb > 8 << self.climbs.min(8) {
            self.rung = Rung::ALL[(self.rung as usize).saturating_sub(1)];
            self.systems_since_climb = 0;
        }
    }

    pub fn move_to(&mut self, rung: Rung) {
        self.rung = rung;
        self.climbs = self.climbs.saturating_add(1);
        self.systems_since_climb = 0;
    }
}
