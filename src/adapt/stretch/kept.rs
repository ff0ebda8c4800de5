//! What the problem needs a new mesh to keep: the places where its data jump, if the mesh fits them.

use crate::formula::{NamedExpr, Program};
use crate::mesh::remesh::Constraints;
use crate::mesh::{NO_NEIGHBOUR, Point};
use crate::problem::{Compiled, Quantity};
use crate::transport::Level;

/// `times` are the start and the end of the window.
pub fn kept(problem: &Compiled<2>, level: &Level<2>, times: [f64; 2]) -> Constraints {
    Constraints { vertices: boundary_switches(problem, level), seams: seams(problem, level, times) }
}

/// The boundary vertices at which the condition changes, or the goal's part of the boundary ends.
fn boundary_switches(problem: &Compiled<2>, level: &Level<2>) -> Vec<u32> {
    let part = match &problem.goal.quantity {
        Quantity::Integral { on, .. } => on.as_ref(),
        Quantity::Flux { on } => Some(on),
        _ => None,
    };
    let (mut kinds, mut switches) = (vec![None; level.mesh().vertices.len()], Vec::new());
    for facet in &level.facets {
        let kind = (facet.entry, part.is_some_and(|part| level.is_on(facet, part)));
        for vertex in [1, 2].map(|offset| level.mesh().cell(facet.cell)[(facet.index + offset) % 3]) {
            if kinds[vertex as usize].replace(kind).is_some_and(|other| other != kind) {
                switches.push(vertex);
            }
        }
    }
    switches
}

/// The inner facets along which a coefficient, the source, the initial value or the goal's integrand jumps.
fn seams(problem: &Compiled<2>, level: &Level<2>, [start, end]: [f64; 2]) -> Vec<u32> {
    /// How far into the cells on both sides the data is read. A jump is the same at both depths; a slope is not.
    const DEPTHS: [f64; 2] = [1e-7, 1e-5];
    const PLACES: [f64; 2] = [0.21, 0.73];
    let equation = &problem.equation;
    let mut fields = vec![&equation.diffusion, &equation.decay, &equation.reaction, &equation.source];
    fields.extend(equation.velocity.iter().chain(Some(&equation.initial).filter(|_| start == 0.0)));
    if let Quantity::Integral { of, on: None } = &problem.goal.quantity {
        fields.push(of);
    }
    let fields: Vec<NamedExpr> = fields.into_iter().filter(|field| field.expr.can_jump()).cloned().collect();
    if fields.is_empty() {
        return Vec::new();
    }
    let (mesh, program) = (level.mesh(), Program::new(&fields));
    let (mut seams, mut values) = (Vec::new(), vec![0.0; 8 * fields.len()]);
    for (&other, own) in
        level.neighbours().iter().zip(0..).filter(|&(&other, own)| own < other && other != NO_NEIGHBOUR)
    {
        let vertex = |facet: u32, offset: u32| {
            mesh.vertices[mesh.cells[(facet / 3 * 3 + (facet + offset) % 3) as usize] as usize]
        };
        let towards = |a: Point<2>, b: Point<2>, share: f64| [0, 1].map(|i| a[i] + share * (b[i] - a[i]));
        let points: [Point<2>; 8] = std::array::from_fn(|i| {
            let place = towards(vertex(own, 1), vertex(own, 2), PLACES[i / 4]);
            towards(place, vertex([own, other][i % 2], 0), DEPTHS[i / 2 % 2])
        });
        let jumps = |sides: &[f64]| {
            (sides[0] - sides[1]).abs() > (0.5 * (sides[2] - sides[3]).abs()).max(1e-6 * sides[0].abs())
        };
        // Data that cannot be evaluated here is reported by the solve, if it matters.
        if program.evaluate(&points, 0.5 * (start + end), &[0.618; 8], &mut values).is_ok()
            && values.chunks_exact(8).any(|field| field.chunks_exact(4).all(jumps))
        {
            seams.extend([own, other]);
        }
    }
    seams
}
