//! ∫ of(u, x, t) over cells or facets, with its derivative and its remainder. Most goals are made of these.

use super::interface::Instant;
use super::level_lines::follow_level_lines;
use super::linearised::Linearised;
use super::near_miss::NearMiss;
use crate::Result;
use crate::calibration::SATURATION;
use crate::fem::{Broken, CellValues, Integrator, MAX_NODES, Rules, Tabulation, combine};
use crate::formula::{Derivative, NamedExpr, Program, Variable};
use crate::linalg::dense::{add_scaled, larger};
use crate::solve::Facet;
use std::rc::Rc;

pub struct FieldIntegral {
    pub integrand: Rc<Integrator>,
    /// Its derivative by each of its inputs.
    slopes: Program,
    pub is_linear: bool,
    /// Whether the integrand has a jump or a kink in a field, as the area where u > ½ has.
    is_rough: bool,
}

/// The integrand at the points of a rule. Inputs and slopes have a row for each input of the integrand.
#[derive(Default)]
struct Samples {
    inputs: Vec<f64>,
    enriched_inputs: Vec<f64>,
    values: Vec<f64>,
    slopes: Vec<f64>,
    scratch: Vec<f64>,
    /// For each cell near a level line, what the integral would gain if u were off by its largest |u_H − u_h|.
    shifts: Vec<(usize, f64)>,
}

impl Samples {
    fn note_shift(&mut self, cell: &CellValues) {
        let count = cell.point_count();
        let rows = self.inputs.chunks_exact(count).zip(self.enriched_inputs.chunks_exact(count));
        let mut shift = 0.0;
        for ((inputs, enriched), slopes) in rows.zip(self.slopes.chunks_exact(count)) {
            let error = inputs.iter().zip(enriched).fold(0.0, |most, (a, b)| larger(most, (a - b).abs()));
            shift += error * cell.integral(slopes.iter().map(|slope| slope.abs()));
        }
        if shift > 0.0 {
            self.shifts.push((cell.cell, shift));
        }
    }
}

impl FieldIntegral {
    pub fn new(of: &NamedExpr) -> Self {
        let integrand = Rc::new(Integrator::new(std::slice::from_ref(of)));
        let by = |&input: &Variable| of.with(of.expr.derivative(input));
        // With the integrand itself among them, the slopes take the same inputs as it does.
        let slopes: Vec<NamedExpr> =
            integrand.program().inputs().iter().map(by).chain([of.clone()]).collect();
        Self {
            slopes: Program::new(&slopes),
            is_linear: of.expr.is_affine_in_fields(),
            is_rough: of.expr.is_rough_in_fields(),
            integrand,
        }
    }

    pub fn formula(&self) -> &NamedExpr {
        &self.integrand.program().formulas()[0]
    }

    /// The fields that it depends on.
    pub fn fields(&self) -> Vec<usize> {
        let mut fields: Vec<usize> = self.slopes.inputs().iter().filter_map(|input| input.field()).collect();
        fields.dedup();
        fields
    }

    pub fn add_over_domain(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        self.add(at, &mut (0..at.handler.cell_count()).map(|cell| (cell, None)), sum)
    }

    pub fn add_over_facets(
        &self,
        at: &Instant,
        is_chosen: &dyn Fn(&Facet) -> bool,
        sum: &mut Linearised,
    ) -> Result<()> {
        let facets = at.handler.facets.iter().filter(|facet| is_chosen(facet));
        self.add(at, &mut facets.map(|facet| (facet.cell, Some(facet.index))), sum)
    }

    fn add(
        &self,
        at: &Instant,
        places: &mut dyn Iterator<Item = (usize, Option<usize>)>,
        sum: &mut Linearised,
    ) -> Result<()> {
        let exactness = 2 * at.model.data.degree + usize::from(self.formula().expr.varies_in_space());
        let rules = Rules::new(at.model.dimension(), exactness, Some(self.integrand.clone()));
        let (mut cell, mut samples) = (CellValues::new(at.handler.mesh(), &rules), Samples::default());
        let near_miss = self.is_rough.then(|| NearMiss::new(self.integrand.program(), at));
        for (number, facet) in places {
            cell.move_to(at.handler.mesh(), number, facet);
            cell.site.time = at.time;
            match self
                .is_rough
                .then(|| follow_level_lines(&self.integrand, at, &cell, exactness))
                .transpose()?
                .flatten()
            {
                Some((rule, error)) => {
                    cell.set_tables(Tabulation::new(at.model.dimension(), rule, true));
                    sum.quadrature_errors[number] += cell.measure * error;
                }
                None => cell.choose_rule(&rules, at.time),
            }
            at.model.budget.spend(cell.point_count())?;
            self.add_samples(at, &mut cell, near_miss.as_ref(), &mut samples, sum)?;
        }
        // The dual solution sees a jump only smeared over its cell. What u_H itself misses right on the level line is
        // therefore in no estimate. Its sign changes from cell to cell, so the squares add.
        let shifts = || samples.shifts.iter().map(|own| own.1);
        let share = SATURATION * shifts().fold(0.0, f64::hypot) / shifts().sum::<f64>();
        samples.shifts.iter().for_each(|&(cell, shift)| sum.quadrature_errors[cell] += share * shift);
        Ok(())
    }

    /// j is the derivative half-way to u_H, which leaves a remainder of(u_H) − of(u_h) − j (u_H − u_h) of third order.
    fn add_samples(
        &self,
        at: &Instant,
        cell: &mut CellValues,
        near_miss: Option<&NearMiss>,
        samples: &mut Samples,
        sum: &mut Linearised,
    ) -> Result<()> {
        let (program, number) = (self.integrand.program(), cell.cell);
        let (count, degree) = (cell.point_count(), at.model.data.degree);
        let sample = |cell: &mut CellValues, fields: &[Broken], rows: &mut Vec<f64>| {
            cell.sample_fields(
                program.inputs(),
                degree,
                &|field, nodal| nodal.copy_from_slice(fields[field].cell(number)),
                rows,
            );
        };
        sample(cell, at.solution, &mut samples.inputs);
        cell.evaluate_with(program, &samples.inputs, &mut samples.values)?;
        let value = cell.integral(samples.values.iter().copied());
        sum.value += value;
        if sum.is_value_only {
            return Ok(());
        }
        sum.size += cell.integral(samples.values.iter().map(|value| value.abs()));
        if self.is_linear || at.enriched.is_empty() {
            cell.evaluate_with(&self.slopes, &samples.inputs, &mut samples.slopes)?;
        } else {
            sample(cell, at.enriched, &mut samples.enriched_inputs);
            self.sample_middle_slopes(cell, samples)?;
            cell.evaluate_with(program, &samples.enriched_inputs, &mut samples.values)?;
            let linear = |point: usize| {
                let rows = (point..samples.inputs.len()).step_by(count);
                rows.map(|i| (samples.enriched_inputs[i] - samples.inputs[i]) * samples.slopes[i])
                    .sum::<f64>()
            };
            sum.remainders[number] +=
                cell.integral((0..count).map(|point| samples.values[point] - linear(point))) - value;
            if let Some(near_miss) = near_miss {
                samples.note_shift(cell);
                near_miss.add_doubt(
                    program,
                    cell,
                    [&samples.inputs, &samples.enriched_inputs],
                    &mut samples.slopes,
                );
            }
        }
        for (input, slopes) in program.inputs().iter().zip(samples.slopes.chunks_exact(count)) {
            let Variable::Field(field, derivative) = *input else { continue };
            let moments = &mut [0.0; MAX_NODES][..at.model.data.node_count()];
            cell.moments(degree, derivative, slopes, moments);
            if cell.facet.is_some() || derivative != Derivative::Value {
                add_scaled(sum.moments(field, number), 1.0, moments);
            } else {
                samples.scratch.resize(moments.len(), 0.0);
                combine(&mut samples.scratch, moments, &at.model.data.inverse_mass);
                add_scaled(sum.density(field).cell_mut(number), 1.0 / cell.simplex.volume, &samples.scratch);
            }
        }
        Ok(())
    }

    fn sample_middle_slopes(&self, cell: &mut CellValues, samples: &mut Samples) -> Result<()> {
        let (Samples { inputs, enriched_inputs, slopes, scratch, .. }, count) = (samples, cell.point_count());
        let middle: Vec<f64> = inputs.iter().zip(&*enriched_inputs).map(|(a, b)| 0.5 * (a + b)).collect();
        if !self.is_rough {
            return cell.evaluate_with(&self.slopes, &middle, slopes);
        }
        // A jump has no derivative to sample, so it is smeared over the cell's range of each input.
        slopes.clear();
        slopes.resize(middle.len(), 0.0);
        for (row, slopes) in slopes.chunks_exact_mut(count).enumerate() {
            let own = row * count..(row + 1) * count;
            let all = || inputs[own.clone()].iter().chain(&enriched_inputs[own.clone()]).copied();
            let range = all().fold(f64::NEG_INFINITY, f64::max) - all().fold(f64::INFINITY, f64::min);
            let width = range.max(1e-9 * inputs[own.start].abs()).max(1e-100);
            for side in [0.5, -0.5] {
                let mut shifted = middle.clone();
                shifted[own.clone()].iter_mut().for_each(|value| *value += side * width);
                cell.evaluate_with(self.integrand.program(), &shifted, scratch)?;
                add_scaled(slopes, 2.0 * side / width, scratch);
            }
        }
        Ok(())
    }
}
