//! The mass balance: the discrete equations of each field, tested with 1 and sorted by process.
//!
//! Every integral is taken by the scheme's own rules, and the flux through a boundary with a given value is read from
//! the residual there. So the balance closes as far as the equations are solved.

use super::{Facet, Model, Residual, SlabProblem};
use crate::Result;
use crate::fem::{Broken, CellValues, Collocation, Integrator, Rules};
use crate::formula::{Expr, Program, Variable};
use crate::law::{Field, Processes, without_load};
use crate::linalg::dense::{add_scaled, dot};
use crate::mesh::{AXIS, Label, Mesh};
use std::rc::Rc;

/// What a field has gained so far, or its rates if the problem is steady.
#[derive(Debug, Clone, Default)]
pub struct Gains {
    pub stored: f64,
    /// The total flux into the domain.
    pub boundaries: Vec<(Label, f64)>,
    pub sources: f64,
    pub reactions: f64,
    /// ∫ u ∇·b, in advective form.
    pub divergence: Option<f64>,
}

pub struct Ledger(Vec<Account>);

/// The integrands of one field, as far as they depend on the fields.
struct Account {
    /// The reactions, the sources and b·∇u, unless none of them needs integrating.
    inside: Option<Program>,
    /// Whether those are affine in the fields and free of t, so that the fields' means in time give their means.
    is_affine: bool,
    diverges: bool,
    /// For each boundary entry.
    influxes: Vec<Option<Program>>,
    /// −(b·n) u, where the balance's flux leaves it out.
    carried: Option<(Program, Rules)>,
    /// Whether b is a computed flow.
    rides_on_flow: bool,
}

impl Account {
    fn new(model: &Model, field: &Field, is_thorough: bool) -> Self {
        let Processes { carried, advection, supply, sink, .. } = &field.processes;
        let [advection, supply, sink] =
            [advection, supply, sink].map(|own| own.clone().unwrap_or_else(Expr::zero));
        let advection_uses_flow =
            advection.field_variables().filter_map(Variable::field).any(|own| model.law.is_flow(own));
        let to_one = |own: Variable| own.field().map(|_| Expr::constant(1.0));
        let may_diverge = |carried: &crate::law::Vector| {
            let is_uneven = |own: &Expr| {
                own.can_jump()
                    || own.depends_on(Variable::Region)
                    || !own.is_affine_in_fields()
                    || is_thorough
            };
            carried.0.iter().any(is_uneven) || !carried.map(|own| own.substitute_all(&to_one)).div().is_zero()
        };
        let diverges = !advection.is_zero() && carried.iter().any(may_diverge);
        // The loads hold the part of a reaction that depends on no field.
        let sources = without_load(&supply) + sink.summands(&|_| true).free;
        // A nonlinear balance is continued beyond the range of its solution, so its own source has to be read.
        let reactions = match model.nonlinear {
            true if !sink.is_zero() => without_load(&field.balance.source) + &advection - &sources,
            _ => -sink,
        };
        let sources = match model.nonlinear && reactions.is_zero() && !sources.is_zero() {
            true => without_load(&field.balance.source) + &advection,
            false => sources,
        };
        let inside =
            [reactions, sources, if diverges { advection } else { Expr::zero() }].map(|own| field.named(own));
        let program = |expr: Expr| (!expr.is_zero()).then(|| Program::new(&[field.named(expr)]));
        let with_rules = |program: Program| {
            let features = Rc::new(Integrator::new(program.formulas()));
            (program, Rules::new(model.dimension(), 2 * model.data.degree + 2, Some(features)))
        };
        Self {
            inside: inside.iter().any(|own| !own.expr.is_zero()).then(|| Program::new(&inside)),
            is_affine: inside
                .iter()
                .all(|own| own.expr.is_affine_in_fields() && !own.expr.depends_on(Variable::Time)),
            diverges,
            rides_on_flow: advection_uses_flow,
            influxes: field
                .boundary
                .iter()
                .map(|entry| program(without_load(&entry.influx()?.expr)))
                .collect(),
            carried: program(field.influx_beyond_balance(true)).map(with_rules),
        }
    }
}

impl Ledger {
    /// If `is_thorough`, ∇·b is integrated even where it is known to vanish, which takes in the error of the rules.
    pub fn new(model: &Model, is_thorough: bool) -> Self {
        Self(model.law.fields.iter().map(|field| Account::new(model, field, is_thorough)).collect())
    }

    /// Adds the gains on a slab of the fields of a group, whose `state` is the solution.
    pub fn add(&self, model: &Model, slab: SlabProblem, all: &mut [Gains]) -> Result<()> {
        let (mesh, length) = (slab.handler.mesh(), slab.interval.length());
        for (place, &field) in slab.group.fields.iter().enumerate() {
            let (account, loads, gains) = (&self.0[field], &slab.loads[field], &mut all[field]);
            let mut influxes = held_influxes(model, slab, place)?;
            loads.influxes.iter().for_each(|&(facet, rate)| influxes[facet] += length * rate);
            let moments: f64 = loads.moments.values().flat_map(|own| &own[..model.data.node_count()]).sum();
            let at_points = moments - loads.influxes.iter().map(|own| own.1).sum::<f64>();
            let has_points = !model.law.fields[field].point_sources.is_empty();
            let in_volume = loads.volume.as_ref().map_or(0.0, |density| total(density, mesh));
            gains.sources += length * (in_volume + if has_points { at_points } else { 0.0 });

            let (mut cell, mut carried) = (CellValues::new(mesh, model.rules(slab.form.degree)), 0.0);
            for facet in slab.handler.facets.iter().filter(|facet| slab.handler.label(facet) != AXIS) {
                let mut over_facet = |program, rules| {
                    cell.move_to(mesh, facet.cell, Some(facet.index));
                    integrals(model, &slab, &mut cell, (program, rules), slab.scheme).map(|sums| sums[0])
                };
                if let Some(entry) = slab.handler.entry(field, facet)
                    && let Some(program) = &account.influxes[entry]
                {
                    influxes[facet.number] +=
                        over_facet(program, &model.fields[field].boundary[entry].rules)?;
                }
                let own = account
                    .carried
                    .as_ref()
                    .filter(|_| !account.rides_on_flow || !is_wall_of_darcy_flow(model, &slab, facet))
                    .map_or(Ok(0.0), |(program, rules)| over_facet(program, rules))?;
                carried += own;
                gains.add_influx(slab.handler.label(facet), influxes[facet.number] + own);
            }
            let mut inside = [0.0; 3];
            if let Some(program) = &account.inside {
                let (rules, mean) = (model.rules(slab.form.degree), Collocation::steady());
                let scheme = if account.is_affine { &mean } else { slab.scheme };
                for number in 0..mesh.cell_count() {
                    cell.move_to(mesh, number, None);
                    add_scaled(
                        &mut inside,
                        1.0,
                        &integrals(model, &slab, &mut cell, (program, rules), scheme)?,
                    );
                }
            }
            (gains.reactions, gains.sources) = (gains.reactions + inside[0], gains.sources + inside[1]);
            if account.carried.is_some() {
                *gains.divergence.get_or_insert(0.0) -=
                    if account.diverges { inside[2] + carried } else { 0.0 };
            }
            if !slab.is_steady() && slab.interval.start == 0.0 {
                gains.stored -= total(&slab.start[field], mesh);
            }
            if model.end == Some(slab.interval.end) {
                gains.stored += total(&model.stored_at(&slab, field, 1.0)?, mesh);
            }
        }
        Ok(())
    }
}

impl Gains {
    fn add_influx(&mut self, label: Label, amount: f64) {
        match self.boundaries.binary_search_by_key(&label, |own| own.0) {
            Ok(index) => self.boundaries[index].1 += amount,
            Err(index) => self.boundaries.insert(index, (label, amount)),
        }
    }
}

/// A computed Darcy flux crosses a wall by its own error. That counts with the error of its divergence, so that a wall
/// is shown to pass nothing.
fn is_wall_of_darcy_flow(model: &Model, slab: &SlabProblem, facet: &Facet) -> bool {
    model.law.flow.as_ref().filter(|flow| flow.fluid.is_none()).is_some_and(|flow| {
        let is_closed = |entry: usize| {
            model.law.fields[flow.pressure].boundary[entry].influx().is_some_and(|own| own.expr.is_zero())
        };
        slab.handler.entry(flow.pressure, facet).is_none_or(is_closed)
    })
}

/// The integral of a density's mean in time.
pub(super) fn total(density: &Broken, mesh: &Mesh) -> f64 {
    let on_cell = |cell: usize| mesh.simplex(cell).volume * density.element.mean(density.component(cell, 0));
    (0..mesh.cell_count()).map(on_cell).sum()
}

/// Of up to three formulas at the solution, over the present cell or facet and by a scheme's rule over the slab.
fn integrals(
    model: &Model,
    slab: &SlabProblem,
    cell: &mut CellValues,
    (program, rules): (&Program, &Rules),
    scheme: &Collocation,
) -> Result<[f64; 3]> {
    let (number, mut sums, mut values) = (cell.cell, [0.0; 3], Vec::new());
    for (stage, legendre) in scheme.legendre.iter().enumerate() {
        cell.choose_rule(rules, slab.interval.time(scheme.positions[stage]));
        model.budget.spend(cell.point_count())?;
        let fields = |field: usize, nodal: &mut [f64]| {
            slab.state[field].mix(number, &legendre[..scheme.stage_count()], nodal)
        };
        cell.evaluate(program, model.data.degree, &fields, &mut values)?;
        for (sum, row) in sums.iter_mut().zip(values.chunks_exact(cell.point_count())) {
            *sum += slab.interval.length() * scheme.weights[stage] * cell.integral(row.iter().copied());
        }
    }
    Ok(sums)
}

/// For each facet, what enters to hold a field at its boundary value. Facets share a node's residual by their sizes.
fn held_influxes(model: &Model, slab: SlabProblem, place: usize) -> Result<Vec<f64>> {
    let (handler, field, size) = (slab.handler, slab.group.fields[place], model.data.node_count());
    let (space, mut influxes) = (handler.space(field, slab.form.degree), vec![0.0; handler.facets.len()]);
    let held = || {
        let facets = handler.facets.iter().filter(|facet| handler.has_value(field, facet));
        facets.map(|facet| (facet, handler.mesh().simplex(facet.cell).facet_measure(facet.index)))
    };
    if held().next().is_none() {
        return Ok(influxes);
    }
    let (mut measures, mut residuals) = (vec![0.0; space.count], vec![0.0; space.count]);
    for (facet, measure) in held() {
        space.on_facet(facet.cell, facet.index).for_each(|node| measures[node as usize] += measure);
    }
    let (mut residual, basis) = (Residual::new(model, slab)?, space.element.interpolation(model.data));
    for cell in 0..handler.cell_count() {
        if space.cell(cell).iter().any(|&node| measures[node as usize] > 0.0) {
            residual.evaluate(cell)?;
            let row = &residual.rows[place];
            for (&node, function) in space.cell(cell).iter().zip(basis.chunks_exact(size)) {
                residuals[node as usize] +=
                    dot(function, &row.galerkin[..size]) + dot(function, &row.stabilisation[..size]);
            }
        }
    }
    for (facet, measure) in held() {
        let share = |node: u32| -residuals[node as usize] * measure / measures[node as usize];
        influxes[facet.number] = space.on_facet(facet.cell, facet.index).map(share).sum();
    }
    Ok(influxes)
}
