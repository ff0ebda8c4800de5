//! What the problem needs a new mesh to keep: the places where its data jump, if the mesh fits them.

use crate::adapt::task::Task;
use crate::formula::{NamedExpr, Program};
use crate::law::BoundaryPart;
use crate::mesh::remesh::Constraints;
use crate::mesh::{NO_NEIGHBOUR, Point};
use crate::solve::DofHandler;

/// The formulas of a problem that can jump, and the parts of the boundary on which its goals lie.
pub struct Discontinuities {
    always: Vec<NamedExpr>,
    initial: Vec<NamedExpr>,
    goal_parts: Vec<BoundaryPart>,
    field_count: usize,
}

impl Discontinuities {
    pub fn new(Task { law, goals, .. }: &Task) -> Self {
        let coefficients = law.fields.iter().flat_map(|field| field.coefficients.iter().cloned());
        let in_domain =
            coefficients.chain(goals.iter().filter(|goal| goal.part.is_none()).map(|goal| goal.integrand()));
        Self {
            always: in_domain.filter(|own| own.expr.can_jump()).collect(),
            initial: law
                .fields
                .iter()
                .map(|field| field.initial.clone())
                .filter(|own| own.expr.can_jump())
                .collect(),
            goal_parts: goals.iter().filter_map(|goal| goal.part.clone()).collect(),
            field_count: law.fields.len(),
        }
    }

    /// For a window from `start` to `end`.
    pub fn constraints(&self, handler: &DofHandler, [start, end]: [f64; 2]) -> Constraints {
        let formulas: Vec<NamedExpr> =
            self.always.iter().chain(self.initial.iter().filter(|_| start == 0.0)).cloned().collect();
        Constraints {
            vertices: boundary_switches(self, handler),
            seams: seams(&formulas, handler, 0.5 * (start + end)),
        }
    }
}

/// The boundary vertices at which a condition changes, or the goal's part of the boundary ends.
fn boundary_switches(
    Discontinuities { goal_parts, field_count, .. }: &Discontinuities,
    handler: &DofHandler,
) -> Vec<u32> {
    let (mut kinds, mut switches) = (vec![None; handler.mesh().vertices.len()], Vec::new());
    for facet in &handler.facets {
        let entries: Vec<_> = (0..*field_count).map(|field| handler.entry(field, facet)).collect();
        let kind = (entries, goal_parts.iter().map(|part| handler.is_on(facet, part)).collect::<Vec<_>>());
        for vertex in [1, 2].map(|offset| handler.mesh().cell(facet.cell)[(facet.index + offset) % 3]) {
            if kinds[vertex as usize].replace(kind.clone()).is_some_and(|other| other != kind) {
                switches.push(vertex);
            }
        }
    }
    switches
}

/// The inner facets along which a coefficient, the source, the initial value or the goal's integrand jumps.
/// The borders of patches are kept anyway.
fn seams(formulas: &[NamedExpr], handler: &DofHandler, time: f64) -> Vec<u32> {
    /// How far into the cells on both sides the data is read. A jump is the same at both depths; a slope is not.
    const DEPTHS: [f64; 2] = [1e-7, 1e-5];
    const PLACES: [f64; 2] = [0.21, 0.73];
    if formulas.is_empty() {
        return Vec::new();
    }
    let (mesh, program) = (handler.mesh(), Program::new(formulas));
    let inputs = vec![0.618; 8 * program.inputs().len()];
    let (mut seams, mut values) = (Vec::new(), vec![0.0; 8 * formulas.len()]);
    for (&other, own) in
        handler.neighbours().iter().zip(0..).filter(|&(&other, own)| own < other && other != NO_NEIGHBOUR)
    {
        let cell = own as usize / 3;
        if mesh.patch(cell) != mesh.patch(other as usize / 3) {
            continue;
        }
        let vertex = |facet: u32, offset: u32| {
            mesh.vertices[mesh.cells[(facet / 3 * 3 + (facet + offset) % 3) as usize] as usize]
        };
        let towards = |a: Point, b: Point, share: f64| [0, 1, 2].map(|i| a[i] + share * (b[i] - a[i]));
        let points: [Point; 8] = std::array::from_fn(|i| {
            let place = towards(vertex(own, 1), vertex(own, 2), PLACES[i / 4]);
            mesh.image(cell, &towards(place, vertex([own, other][i % 2], 0), DEPTHS[i / 2 % 2]))
        });
        let jumps = |sides: &[f64]| {
            (sides[0] - sides[1]).abs() > (0.5 * (sides[2] - sides[3]).abs()).max(1e-6 * sides[0].abs())
        };
        // Data that cannot be evaluated here is reported by the solve, if it matters.
        if program.evaluate(&points, mesh.site(cell, time), &inputs, &mut values).is_ok()
            && values.chunks_exact(8).any(|own| own.chunks_exact(4).all(jumps))
        {
            seams.extend([own, other]);
        }
    }
    seams
}
