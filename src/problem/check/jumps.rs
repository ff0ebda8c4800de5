//! A coefficient that jumps inside a cell is better given by regions.

use super::samples::{affordable, near_corner, spread};
use crate::adapt::Task;
use crate::formula::{NamedExpr, Variable};
use crate::mesh::{Mesh, Point};

/// A difference that outlasts this many halvings of its interval is a jump.
const HALVINGS: usize = 24;

/// The note for the first such coefficient. Sources are left out, since they are integrated accurately as they are.
pub fn note(Task { mesh, law, .. }: &Task) -> Option<String> {
    let may_jump = |own: &&NamedExpr| {
        let is_source = own.path.ends_with("source") || own.path.ends_with("exact");
        own.expr.can_jump() && !own.expr.depends_on(Variable::Time) && !is_source
    };
    law.fields.iter().flat_map(|field| field.coefficients.iter()).filter(may_jump).find_map(|coefficient| {
        let mut cells = spread(mesh.cell_count(), affordable(coefficient).div_ceil(100));
        let place = cells.find_map(|cell| jump_in(mesh, cell, coefficient))?;
        Some(format!(
            "`{}` jumps inside a cell near {}, which costs many cells and widens the error bar. If that is the border \
             of a material, draw it in `domain.regions` and use inside(NAME).",
            coefficient.path,
            mesh.point_text(&place)
        ))
    })
}

/// Follows the larger half of the difference between two corners.
fn jump_in(mesh: &Mesh, cell: usize, coefficient: &NamedExpr) -> Option<Point> {
    let simplex = mesh.simplex(cell);
    let (vertices, site) = (simplex.corners(), mesh.site(cell, 0.0));
    let sample = |point: Point| (point, coefficient.expr.value(&mesh.image(cell, &point), site, 0.618));
    (1..=mesh.dimension).find_map(|corner| {
        let mut ends = [0, corner].map(|corner| sample(near_corner(vertices, corner)));
        let whole = (ends[0].1 - ends[1].1).abs();
        for _ in 0..HALVINGS {
            let middle = sample(std::array::from_fn(|axis| ends[0].0[axis].midpoint(ends[1].0[axis])));
            let [first, second] = ends.map(|end| (end.1 - middle.1).abs());
            ends[usize::from(first > second)] = middle;
            Some(()).filter(|()| first.max(second) > 0.25 * whole && whole > 1e-9 * middle.1.abs())?;
        }
        Some(mesh.image(cell, &ends[0].0))
    })
}
