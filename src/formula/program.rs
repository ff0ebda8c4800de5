//! Several formulas compiled for a register machine whose every instruction works on a batch of points.

use super::graph::Graph;
use super::lanes::{GROUPS, LANES, Lanes};
use super::machine::{self, Instruction};
use super::operation::{Binary, Id, Node};
use super::print::number;
use super::variable::{Derivative, Site, Variable};
use super::{Expr, LookupTable, NamedExpr};
use crate::{Error, Result};
use std::cell::RefCell;

const BATCH: usize = GROUPS * LANES;

/// The first registers hold x, y and z. The inputs follow.
const AXES: usize = 3;

/// Formulas that share their common parts and are evaluated together.
#[derive(Debug, Clone)]
pub struct Program {
    formulas: Vec<NamedExpr>,
    /// The values and derivatives of fields that the formulas use, in rising order.
    inputs: Vec<Variable>,
    nodes: Vec<Node>,
    tables: Vec<LookupTable>,
    /// Nodes that are the same at all points, with their register if the batch reads them.
    uniform: Vec<(Id, Option<usize>)>,
    instructions: Vec<Instruction>,
    results: Vec<usize>,
    uses_site: bool,
    scratch: RefCell<Scratch>,
}

#[derive(Debug, Clone)]
struct Scratch {
    registers: Vec<[Lanes; GROUPS]>,
    uniform_values: Vec<f64>,
    /// The site to which the uniform registers are set.
    site: Option<Site>,
}

impl Program {
    pub fn new(formulas: &[NamedExpr]) -> Self {
        let mut graph = Graph::default();
        // Points at which a plain product gives NaN are evaluated again by `repair`.
        let plain = |node| match node {
            Node::Binary(Binary::Chain, a, b) => Node::Binary(Binary::Multiply, a, b),
            _ => node,
        };
        let roots: Vec<Id> =
            formulas.iter().map(|formula| graph.import_with(&formula.expr, &plain)).collect();
        let mut inputs: Vec<Variable> = Vec::new();
        for variable in formulas.iter().flat_map(|formula| formula.expr.field_variables()) {
            if let Err(place) = inputs.binary_search(&variable) {
                inputs.insert(place, variable);
            }
        }
        let varies = |id: Id| graph.dependence[id].on_space() || graph.dependence[id].on_fields();
        let (varying, uniform): (Vec<Id>, Vec<Id>) =
            graph.needed_for(&roots).into_iter().partition(|&id| varies(id));

        let mut instructions = machine::instructions(&graph, &varying, &roots);
        let mut register_of: Vec<Option<usize>> = (graph.nodes.iter())
            .map(|node| match *node {
                Node::Variable(variable) => register_of_variable(&inputs, variable),
                _ => None,
            })
            .collect();
        let mut last_use = vec![None; graph.nodes.len()];
        for (step, instruction) in instructions.iter().enumerate() {
            instruction.operands.iter().for_each(|&id| last_use[id] = Some(step));
        }
        roots.iter().for_each(|&id| last_use[id] = Some(usize::MAX));
        let mut count = AXES + inputs.len();
        for &id in uniform.iter().filter(|&&id| last_use[id].is_some()) {
            (register_of[id], count) = (Some(count), count + 1);
        }
        let (reserved, mut free) = (count, Vec::new());
        for (step, instruction) in instructions.iter_mut().enumerate() {
            for operand in &mut instruction.operands {
                let register = register_of[*operand].unwrap_or(0);
                if register >= reserved && last_use[*operand].take_if(|last| *last == step).is_some() {
                    free.push(register);
                }
                *operand = register;
            }
            let register = free.pop().unwrap_or(count);
            count = count.max(register + 1);
            register_of[instruction.result] = Some(register);
            instruction.result = register;
        }
        Self {
            formulas: formulas.to_vec(),
            inputs,
            uniform: uniform.iter().map(|&id| (id, register_of[id])).collect(),
            instructions,
            results: roots.iter().map(|&id| register_of[id].unwrap_or(0)).collect(),
            uses_site: uniform.iter().any(|&id| matches!(graph.nodes[id], Node::Variable(_))),
            scratch: RefCell::new(Scratch {
                registers: vec![[Lanes::ZERO; GROUPS]; count],
                uniform_values: vec![0.0; graph.nodes.len()],
                site: None,
            }),
            nodes: graph.nodes,
            tables: graph.tables,
        }
    }

    pub fn formulas(&self) -> &[NamedExpr] {
        &self.formulas
    }

    pub fn inputs(&self) -> &[Variable] {
        &self.inputs
    }

    /// Sets `values[k * points.len() + i]` to formula k at point i. `inputs` holds a row like that for each of
    /// [`Self::inputs`]. A value that is not finite is refused, naming the formula and the point.
    #[inline]
    pub fn evaluate(
        &self,
        points: &[[f64; 3]],
        site: impl Into<Site>,
        inputs: &[f64],
        values: &mut [f64],
    ) -> Result<()> {
        self.evaluate_at(points, site.into(), inputs, values)
    }

    /// The first formula, which takes no inputs, at points that each come with their region.
    pub fn evaluate_places(
        &self,
        places: &[([f64; 3], u16)],
        dimension: usize,
        time: f64,
    ) -> Result<Vec<f64>> {
        let (mut values, mut done) = (vec![0.0; places.len()], 0);
        for run in places.chunk_by(|a, b| a.1 == b.1) {
            let points: Vec<[f64; 3]> = run.iter().map(|place| place.0).collect();
            self.evaluate_at(
                &points,
                Site { dimension, ..Site::in_region(run[0].1, time) },
                &[],
                &mut values[done..][..run.len()],
            )?;
            done += run.len();
        }
        Ok(values)
    }

    fn evaluate_at(&self, points: &[[f64; 3]], site: Site, inputs: &[f64], values: &mut [f64]) -> Result<()> {
        for (batch, chunk) in points.chunks(BATCH).enumerate() {
            let (start, groups) = (batch * BATCH, chunk.len().div_ceil(LANES));
            let load = |registers: &mut [[Lanes; GROUPS]]| {
                // Spare lanes repeat the last point, where the formulas are defined.
                let index = |group: usize, lane: usize| (group * LANES + lane).min(chunk.len() - 1);
                for group in 0..groups {
                    for axis in 0..site.dimension {
                        registers[axis][group] =
                            Lanes::from_array(std::array::from_fn(|lane| chunk[index(group, lane)][axis]));
                    }
                }
                let rows = inputs.chunks_exact(points.len());
                for (register, row) in registers[AXES..][..self.inputs.len()].iter_mut().zip(rows) {
                    for group in 0..groups {
                        register[group] =
                            Lanes::from_array(std::array::from_fn(|lane| row[start + index(group, lane)]));
                    }
                }
            };
            let mut store = |formula: usize, result: &[Lanes]| {
                let result: &[f64] = wide::bytemuck::cast_slice(result);
                values[formula * points.len() + start..][..chunk.len()]
                    .copy_from_slice(&result[..chunk.len()]);
            };
            self.evaluate_batch(groups, site, &load, &mut store)?;
        }
        Ok(())
    }

    /// Evaluates at most `GROUPS` groups of points. `load` fills the registers of x, y, z and the inputs, which
    /// come in that order; `store` receives each formula's values.
    pub(crate) fn evaluate_batch(
        &self,
        groups: usize,
        site: Site,
        load: &dyn Fn(&mut [[Lanes; GROUPS]]),
        store: &mut dyn FnMut(usize, &[Lanes]),
    ) -> Result<()> {
        let scratch = &mut *self.scratch.borrow_mut();
        if scratch.site.is_none_or(|last| self.uses_site && last != site) {
            self.set_site(scratch, site);
        }
        load(&mut scratch.registers);
        machine::run(&self.instructions, &self.tables, &mut scratch.registers, groups);
        for (formula, &register) in self.results.iter().enumerate() {
            let result = &scratch.registers[register][..groups];
            if result.iter().fold(Lanes::ZERO, |sum, &value| sum + value * Lanes::ZERO).is_nan().any() {
                store(formula, &self.repair(formula, &scratch.registers, groups, site)?[..groups]);
            } else {
                store(formula, result);
            }
        }
        Ok(())
    }

    fn set_site(&self, scratch: &mut Scratch, site: Site) {
        for &(id, register) in &self.uniform {
            let value = self.nodes[id]
                .value(&scratch.uniform_values, &self.tables, &|variable| site.value(variable, &[], 0.0));
            let changed = std::mem::replace(&mut scratch.uniform_values[id], value) != value;
            if let (Some(register), true) = (register, changed) {
                scratch.registers[register] = [Lanes::splat(value); GROUPS];
            }
        }
        scratch.site = Some(site);
    }

    /// The formula's values, with those that are not finite computed again one by one, or refused.
    #[cold]
    fn repair(
        &self,
        formula: usize,
        registers: &[[Lanes; GROUPS]],
        groups: usize,
        site: Site,
    ) -> Result<[Lanes; GROUPS]> {
        let mut result = registers[self.results[formula]];
        let values: &mut [f64] = wide::bytemuck::cast_slice_mut(&mut result[..groups]);
        for (index, value) in values.iter_mut().enumerate().filter(|(_, value)| !value.is_finite()) {
            let variables = |variable: Variable| match register_of_variable(&self.inputs, variable) {
                Some(register) => registers[register][index / LANES].to_array()[index % LANES],
                None => site.value(variable, &[], 0.0),
            };
            *value = self.formulas[formula].expr.value_with(&variables);
            if !value.is_finite() {
                return Err(not_finite(&self.formulas[formula], *value, site.dimension, &variables));
            }
        }
        Ok(result)
    }
}

fn register_of_variable(inputs: &[Variable], variable: Variable) -> Option<usize> {
    match variable {
        Variable::Space(axis) => Some(axis),
        _ => inputs.binary_search(&variable).ok().map(|input| AXES + input),
    }
}

/// The user's formula that has no value here, or else the one that has no derivative.
fn culprit<'a>(formula: &'a NamedExpr, variables: &dyn Fn(Variable) -> f64) -> &'a NamedExpr {
    let fails = |expr: &Expr| !expr.value_with(variables).is_finite();
    let has_no_slope = |origin: &&NamedExpr| {
        let mut all = (0..AXES).map(Variable::Space).chain(origin.expr.field_variables());
        all.any(|variable| fails(&origin.expr.derivative(variable)))
    };
    let is_used = |origin: &&NamedExpr| formula.expr.depends_on_fields() || !origin.expr.depends_on_fields();
    let origins = || formula.origins.iter().filter(is_used);
    let found = origins().find(|origin| fails(&origin.expr)).or_else(|| origins().find(has_no_slope));
    found.map_or(formula, |origin| culprit(origin, variables))
}

fn not_finite(
    formula: &NamedExpr,
    value: f64,
    dimension: usize,
    variables: &dyn Fn(Variable) -> f64,
) -> Error {
    let formula = culprit(formula, variables);
    let time = Some(Variable::Time).filter(|&time| formula.expr.depends_on(time));
    let values =
        formula.expr.field_variables().filter(|own| matches!(own, Variable::Field(_, Derivative::Value)));
    let place: Vec<String> = ((0..dimension).map(Variable::Space).chain(time).chain(values))
        .map(|variable| {
            let rounded = format!("{:.5e}", variables(variable)).parse().unwrap_or(f64::NAN);
            format!("{} = {}", variable.name(), number(rounded))
        })
        .collect();
    let (fault, causes) = if value.is_nan() {
        ("not a number", "0/0, the root or logarithm of a negative number, or an exp that overflows")
    } else {
        ("infinite", "a division by zero, the logarithm of zero, or an exp that overflows")
    };
    let place = place.join(", ");
    Error::input(&formula.path, format!("is {fault} at {place}; look for {causes}, and guard it with if(…)"))
}
