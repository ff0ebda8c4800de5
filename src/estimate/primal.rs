//! The primal residual of one slab against a weight, with the errors of its data.

use super::doubt::doubt;
use super::dual::{DualData, DualSlab};
use super::indicators::{Edge, weigh};
use super::losses::Losses;
use super::{Goal, Indicators};
use crate::Result;
use crate::fem::{Broken, largest};
use crate::linalg::dense::{add_scaled, dot};
use crate::transport::{Facet, Form, Loads, Model, Projection, Residual, SlabProblem};

pub struct Primal<'a, const D: usize> {
    model: &'a Model<D>,
    goal: &'a Goal<D>,
    slab: SlabProblem<'a, D>,
    solution: &'a Broken,
    /// If the scheme used a fixed rule: the loads integrated accurately in space, and then in time too.
    accurate: Option<[Loads; 2]>,
    /// The accurate initial data, on the first slab.
    initial: Option<Projection>,
}

impl<'a, const D: usize> Primal<'a, D> {
    pub fn new(
        model: &'a Model<D>,
        goal: &'a Goal<D>,
        slab: SlabProblem<'a, D>,
        solution: &'a Broken,
        is_first: bool,
    ) -> Result<Self> {
        let loads = |in_time: bool| model.loads(slab.level, slab.interval, [true, in_time]);
        let accurate = if model.has_fixed_rule() { Some([loads(false)?, loads(true)?]) } else { None };
        let initial =
            (is_first && !model.is_steady()).then(|| model.initial(slab.level, true)).transpose()?;
        Ok(Self { model, goal, slab, solution, accurate, initial })
    }

    fn true_loads(&self) -> &Loads {
        self.accurate.as_ref().map_or(self.slab.loads, |[_, loads]| loads)
    }

    /// ρ(u_h)(weight), localised. Adds to `doubts` and `losses` what it cannot see.
    pub fn weigh(
        &self,
        weight: &Broken,
        dual: &DualSlab,
        doubts: &mut [f64],
        mut losses: Option<&mut Losses<D>>,
    ) -> Result<Indicators> {
        let (model, level, loads) = (self.model, self.slab.level, self.true_loads());
        let edge = Edge {
            leaks: &|facet: &Facet| level.has_value(facet) && !self.goal.is_flux_through(level, facet),
            released: dual.outflow.released(level, self.slab.form.degree),
        };
        let mut residual = Residual::new(model, self.slab, self.solution);
        let mut indicators = weigh(&mut residual, loads, weight, &edge, &mut |cell, simplex, residual| {
            let source =
                loads.errors.get(cell).map_or(0.0, |&error| f64::from(error) * self.slab.interval.length());
            let initial =
                self.initial.as_ref().map_or(0.0, |initial| f64::from(initial.errors[cell]) * simplex.volume);
            doubts[cell] += (source + initial) * largest(weight.component(cell, 0))
                + doubt(model, self.goal, cell, simplex, residual, weight, dual.flux_modes[0].abs());
            if let Some(losses) = &mut losses {
                let unresolved = self.initial.as_ref().map_or(0.0, |initial| initial.unresolved[cell]);
                losses.add_cell(cell, simplex, residual, unresolved);
            }
        })?;
        if let Some(accurate) = &self.accurate {
            self.add_quadrature_error(accurate, weight, &mut indicators);
        }
        Ok(indicators)
    }

    /// (f − f_h, z̄) + (u₀ − u₀ₕ, z(0)), for the data that the fixed rule saw.
    fn add_quadrature_error(
        &self,
        [in_space, in_both]: &[Loads; 2],
        weight: &Broken,
        indicators: &mut Indicators,
    ) {
        let (element, length) = (self.model.data, self.slab.interval.length());
        let mut difference = vec![0.0; element.node_count()];
        let mut mean = |better: &[f64], worse: &[f64], tested: &[f64]| {
            difference.copy_from_slice(better);
            add_scaled(&mut difference, -1.0, worse);
            element.mean_product(&difference, tested)
        };
        let first_weight = self.initial.as_ref().map(|_| weight.at(0.0));
        for cell in 0..self.slab.level.cell_count() {
            let volume = self.slab.level.mesh().simplex(cell).volume;
            if let (Some(used), Some(in_space), Some(in_both)) =
                (&self.slab.loads.volume, &in_space.volume, &in_both.volume)
            {
                for mode in 0..self.slab.scheme.stage_count() {
                    let [used, in_space, in_both, weight] =
                        [used, in_space, in_both, weight].map(|modes| modes.component(cell, mode));
                    let measure = volume * length / (2 * mode + 1) as f64;
                    indicators.space[cell] += measure * mean(in_space, used, weight);
                    indicators.time += measure * mean(in_both, in_space, weight);
                }
            }
            if let (Some(initial), Some(used), Some(weight)) = (&self.initial, self.slab.start, &first_weight)
            {
                indicators.space[cell] +=
                    volume * mean(initial.modes.cell(cell), used.cell(cell), weight.cell(cell));
            }
        }
    }

    /// δ (R, b·∇z): a transposed dual weighs the residual of the stabilised equation, with the δ of its own degree.
    pub fn add_upwinding(&self, weight: &Broken, indicators: &mut Indicators) -> Result<()> {
        let (method, level) = (&self.model.method, self.slab.level);
        let form =
            Form { stabilization: method.dual_stabilization, degree: method.dual_degree, ..self.slab.form };
        let mut residual =
            Residual::new(self.model, SlabProblem { form, crosswind: &[], ..self.slab }, self.solution);
        for cell in 0..level.cell_count() {
            residual.evaluate(cell, &level.mesh().simplex(cell))?;
            indicators.space[cell] += dot(&residual.stabilisation, weight.cell(cell));
        }
        Ok(())
    }

    /// The same error from the dual's side: ρ(u_h)(z_h) + ρ*(z_h)(u − u_h), with the modes `better` standing in for u.
    pub fn other_side(&self, dual: &DualSlab, data: &DualData<D>, better: &[f64]) -> Result<Indicators> {
        let (model, level) = (self.model, self.slab.level);
        let nodes = level.nodes(model.data.degree);
        let mut error = Broken::from_continuous(&nodes.space, better, model.data);
        error.blend(1.0, -1.0, self.solution);
        // The boundary values have a term of their own.
        let mut free = vec![1.0; nodes.space.count];
        nodes.fixed.iter().for_each(|&node| free[node as usize] = 0.0);
        for cell in 0..level.cell_count() {
            let numbers = nodes.space.cell(cell).iter().cycle();
            error
                .cell_mut(cell)
                .iter_mut()
                .zip(numbers)
                .for_each(|(value, &node)| *value *= free[node as usize]);
        }
        let mut indicators = self.weigh(&dual.solution, dual, &mut vec![0.0; level.cell_count()], None)?;
        if self.goal.flux.is_some() {
            indicators.algebraic = 0.0;
        }
        let mut residual = Residual::new(model, dual.problem(data), &dual.solution);
        indicators.blend(
            1.0,
            1.0,
            &weigh(
                &mut residual,
                data.loads,
                &error,
                &Edge { leaks: &|_| false, released: Vec::new() },
                &mut |_, _, _| (),
            )?,
        );
        Ok(indicators)
    }
}
