//! A start for Newton's method on a fast flow, by continuation from rest.
//!
//! All boundary values and loads are scaled by one share, which grows to 1. That raises the Reynolds number of a
//! driven flow and the Rayleigh number of a buoyant one alike.

use super::{Loads, Model, Newton, SlabProblem, System};
use crate::error::Halt;
use crate::fem::largest;
use crate::{Error, Result};

/// A share that Newton's method does not reach in this many steps was too far off.
const MAX_NEWTON_STEPS: usize = 14;
const REDUCTION: f64 = 1e-3;
const MAX_ATTEMPTS: usize = 60;

/// The least, the first and the greatest factor from one share to the next.
const FACTORS: [f64; 3] = [1.03, 3.0, 10.0];

/// A mesh with fewer cells is too coarse to tell that there is no flow.
const TELLING_CELLS: usize = 1000;

/// The unknowns of a steady slab's group, solved for roughly.
pub fn build_up<const D: usize>(model: &Model<D>, steady: SlabProblem<D>) -> Result<Vec<f64>> {
    // The solution at the share that is reached, divided by that share.
    let mut shape = vec![0.0; steady.numbering().count()];
    model.impose(&steady, &mut shape)?;
    let (mut system, mut reached, mut share, mut factor) = (System::default(), 0.0, 1.0, FACTORS[1]);
    for _ in 0..MAX_ATTEMPTS {
        let loads: Vec<Loads> = steady.loads.iter().map(|own| scaled(own, share)).collect();
        let guess = shape.iter().map(|value| share * value).collect();
        match attempt(model, &mut system, SlabProblem { loads: &loads, ..steady }, guess)? {
            Some(solution) if share == 1.0 => return Ok(solution),
            Some(solution) => {
                shape = solution.iter().map(|value| value / share).collect();
                (reached, factor) = (share, factor.powf(1.3).min(FACTORS[2]));
            }
            None if reached == 0.0 => share /= FACTORS[2],
            None => factor = (share / reached).sqrt(),
        }
        if factor < FACTORS[0] {
            break;
        }
        share = if reached > 0.0 { (factor * reached).min(1.0) } else { share };
    }
    if steady.handler.cell_count() < TELLING_CELLS {
        return Err(Halt::NewtonDiverged.into());
    }
    if reached == 0.0 {
        let message = "no steady flow was found, not even a slow one. Check the sizes of `flow.force` and `flow.viscosity`, \
                       and that the boundary conditions determine the solution";
        return Err(Error::Failed(message.into()));
    }
    Err(Error::Failed(format!(
        "no steady flow was found beyond {:.2e} times the given boundary values and forces, where the Reynolds number \
         is {:.0}, by the top speed and the domain's least width. The flow may be unsteady: raise `flow.viscosity`, \
         or try a finer first mesh",
        reached,
        reached * reynolds_number(model, &steady, &shape)
    )))
}

fn attempt<const D: usize>(
    model: &Model<D>,
    system: &mut System<D>,
    slab: SlabProblem<D>,
    guess: Vec<f64>,
) -> Result<Option<Vec<f64>>> {
    let mut newton = Newton::new(model, &slab, guess, REDUCTION);
    for _ in 0..MAX_NEWTON_STEPS {
        match newton.advance(model, system, slab) {
            Ok(true) => return Ok(Some(newton.stages)),
            Ok(false) => {}
            Err(Error::Halted(halt)) if halt.is_divergence() => break,
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}

fn scaled(loads: &Loads, share: f64) -> Loads {
    let mut own = Loads { volume: loads.volume.clone(), moments: loads.moments.clone(), ..Loads::default() };
    own.volume.iter_mut().for_each(|volume| volume.scale(share));
    own.moments.values_mut().flatten().for_each(|moment| *moment *= share);
    own
}

/// The components of the velocity stand before the pressure, which is the group's last field.
fn reynolds_number<const D: usize>(model: &Model<D>, slab: &SlabProblem<D>, unknowns: &[f64]) -> f64 {
    let (numbering, pressure) = (slab.numbering(), slab.group.fields.len() - 1);
    let speed = largest(&unknowns[numbering.range(pressure - D).start..numbering.range(pressure).start]);
    let width =
        (0..D).map(|axis| model.bounds[1][axis] - model.bounds[0][axis]).fold(f64::INFINITY, f64::min);
    let fluid = model.law.flow.as_ref().and_then(|flow| flow.fluid);
    fluid.map_or(0.0, |fluid| fluid.density * speed * width / fluid.viscosity)
}
