//! Several formulas compiled for a register machine whose every instruction works on a batch of points.

use super::Field;
use super::graph::Graph;
use super::lanes::{GROUPS, LANES, Lanes};
use super::machine::{self, Instruction};
use super::operation::{Binary, Id, Node, Variable};
use super::print::number;
use crate::{Error, Result};
use std::cell::RefCell;

const BATCH: usize = GROUPS * LANES;

/// The first registers hold x, y, z, t and u.
const VARIABLES: usize = 5;

/// Formulas that share their common parts and are evaluated together.
#[derive(Debug, Clone)]
pub struct Program {
    fields: Vec<Field>,
    nodes: Vec<Node>,
    /// Nodes that are the same at all points, with their register if the batch reads them.
    uniform: Vec<(Id, Option<usize>)>,
    instructions: Vec<Instruction>,
    results: Vec<usize>,
    uses_time: bool,
    scratch: RefCell<Scratch>,
}

#[derive(Debug, Clone)]
struct Scratch {
    registers: Vec<[Lanes; GROUPS]>,
    uniform_values: Vec<f64>,
    /// The time to which the uniform registers are set.
    time: Option<f64>,
}

impl Program {
    pub fn new(fields: &[Field]) -> Self {
        let mut graph = Graph::default();
        // Points at which a plain product gives NaN are evaluated again by `repair`.
        let plain = |node| match node {
            Node::Binary(Binary::Chain, a, b) => Node::Binary(Binary::Multiply, a, b),
            _ => node,
        };
        let roots: Vec<Id> = fields.iter().map(|field| graph.import_with(&field.expr, &plain)).collect();
        let varies = |id: Id| graph.dependence[id].on_space() || graph.dependence[id].on(Variable::Solution);
        let (varying, uniform): (Vec<Id>, Vec<Id>) =
            graph.needed_for(&roots).into_iter().partition(|&id| varies(id));

        let mut instructions = machine::instructions(&graph, &varying, &roots);
        let mut register_of: Vec<Option<usize>> = (graph.nodes.iter())
            .map(|node| match *node {
                Node::Variable(variable) => Some(variable.index()),
                _ => None,
            })
            .collect();
        let mut last_use = vec![None; graph.nodes.len()];
        for (step, instruction) in instructions.iter().enumerate() {
            instruction.operands.iter().for_each(|&id| last_use[id] = Some(step));
        }
        roots.iter().for_each(|&id| last_use[id] = Some(usize::MAX));
        let mut count = VARIABLES;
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
            fields: fields.to_vec(),
            uniform: uniform.iter().map(|&id| (id, register_of[id])).collect(),
            instructions,
            results: roots.iter().map(|&id| register_of[id].unwrap_or(0)).collect(),
            uses_time: fields.iter().any(|field| field.expr.depends_on(Variable::Time)),
            scratch: RefCell::new(Scratch {
                registers: vec![[Lanes::ZERO; GROUPS]; count],
                uniform_values: vec![0.0; graph.nodes.len()],
                time: None,
            }),
            nodes: graph.nodes,
        }
    }

    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// Sets `values[k * points.len() + i]` to field k at point i. `solution` may be empty if no field uses u.
    /// A value that is not finite is refused, naming the field and the point.
    pub fn evaluate<const D: usize>(
        &self,
        points: &[[f64; D]],
        time: f64,
        solution: &[f64],
        values: &mut [f64],
    ) -> Result<()> {
        for (batch, chunk) in points.chunks(BATCH).enumerate() {
            let start = batch * BATCH;
            let load = |registers: &mut [[Lanes; GROUPS]]| {
                // Spare lanes repeat the last point, where the formulas are defined.
                for group in 0..chunk.len().div_ceil(LANES) {
                    let index = |lane: usize| (group * LANES + lane).min(chunk.len() - 1);
                    for axis in 0..D {
                        registers[axis][group] =
                            Lanes::from_array(std::array::from_fn(|lane| chunk[index(lane)][axis]));
                    }
                    if !solution.is_empty() {
                        registers[Variable::Solution.index()][group] =
                            Lanes::from_array(std::array::from_fn(|lane| solution[start + index(lane)]));
                    }
                }
            };
            let mut store = |field: usize, result: &[Lanes]| {
                let result: &[f64] = wide::bytemuck::cast_slice(result);
                values[field * points.len() + start..][..chunk.len()].copy_from_slice(&result[..chunk.len()]);
            };
            self.evaluate_batch(D, chunk.len().div_ceil(LANES), time, &load, &mut store)?;
        }
        Ok(())
    }

    /// Evaluates at most `GROUPS` groups of points. `load` fills the registers of x, y, z, t, u, which come
    /// in that order (t is not read); `store` receives each field's values.
    pub(crate) fn evaluate_batch(
        &self,
        dimension: usize,
        groups: usize,
        time: f64,
        load: &dyn Fn(&mut [[Lanes; GROUPS]]),
        store: &mut dyn FnMut(usize, &[Lanes]),
    ) -> Result<()> {
        let scratch = &mut *self.scratch.borrow_mut();
        if scratch.time.is_none_or(|last| self.uses_time && last != time) {
            self.set_time(scratch, time);
        }
        load(&mut scratch.registers);
        machine::run(&self.instructions, &mut scratch.registers, groups);
        for (field, &register) in self.results.iter().enumerate() {
            let result = &scratch.registers[register][..groups];
            if result.iter().fold(Lanes::ZERO, |sum, &value| sum + value * Lanes::ZERO).is_nan().any() {
                store(field, &self.repair(field, &scratch.registers, dimension, groups, time)?[..groups]);
            } else {
                store(field, result);
            }
        }
        Ok(())
    }

    fn set_time(&self, scratch: &mut Scratch, time: f64) {
        for &(id, register) in &self.uniform {
            let value = self.nodes[id].value(&scratch.uniform_values, &[0.0, 0.0, 0.0, time, 0.0]);
            let changed = std::mem::replace(&mut scratch.uniform_values[id], value) != value;
            if let (Some(register), true) = (register, changed) {
                scratch.registers[register] = [Lanes::splat(value); GROUPS];
            }
        }
        scratch.time = Some(time);
    }

    /// The field's values, with those that are not finite computed again one by one, or refused.
    #[cold]
    fn repair(
        &self,
        field: usize,
        registers: &[[Lanes; GROUPS]],
        dimension: usize,
        groups: usize,
        time: f64,
    ) -> Result<[Lanes; GROUPS]> {
        let mut result = registers[self.results[field]];
        let values: &mut [f64] = wide::bytemuck::cast_slice_mut(&mut result[..groups]);
        for (index, value) in values.iter_mut().enumerate().filter(|(_, value)| !value.is_finite()) {
            let [x, y, z, _, u] =
                std::array::from_fn(|row| registers[row][index / LANES].to_array()[index % LANES]);
            let point = &[x, y, z][..dimension];
            *value = self.fields[field].expr.value(point, time, u);
            if !value.is_finite() {
                return Err(not_finite(&self.fields[field], *value, point, time, u));
            }
        }
        Ok(result)
    }
}

fn not_finite(field: &Field, value: f64, point: &[f64], time: f64, solution: f64) -> Error {
    let space = point.iter().enumerate().map(|(axis, &value)| (Variable::Space(axis), value));
    let others = [(Variable::Time, time), (Variable::Solution, solution)];
    let place: Vec<String> = space
        .chain(others.into_iter().filter(|&(variable, _)| field.expr.depends_on(variable)))
        .map(|(variable, value)| {
            let rounded = format!("{value:.5e}").parse().unwrap_or(value);
            format!("{} = {}", variable.name(), number(rounded))
        })
        .collect();
    let (fault, causes) = if value.is_nan() {
        ("not a number", "0/0, the root or logarithm of a negative number, or an exp that overflows")
    } else {
        ("infinite", "a division by zero, the logarithm of zero, or an exp that overflows")
    };
    let place = place.join(", ");
    Error::input(&field.path, format!("is {fault} at {place}; look for {causes}, and guard it with if(…)"))
}
