//! What a file says that is allowed, but is probably not what its author means.

use super::boundary::find;
use super::compile::Origin;
use super::spelling::quoted;
use super::{Compiled, Quantity};
use crate::formula::{Expr, Variable};

pub fn add<const D: usize>(problem: &mut Compiled<D>, Origin { file, names, .. }: &Origin) {
    let warnings = &mut problem.warnings;
    if file.initial.is_some() && file.time.is_none() {
        warnings.push("`initial` has no effect, because a problem without `time` is steady.".into());
    }
    let entries = file.boundary.iter().flatten().map(|entry| &entry.on);
    for name in entries.chain(file.goal.iter().map(|goal| &goal.on)).flatten().flat_map(|on| on.list()) {
        if find("", &name, names).is_ok_and(|found| found.iter().any(|group| group.has_inner_facets)) {
            warnings.push(format!(
                "The group {} lies partly inside the mesh. Only its part on the boundary counts.",
                quoted(&name)
            ));
        }
    }
    if let Quantity::Integral { of, .. } = &problem.goal.quantity
        && file.goal.as_ref().is_some_and(|goal| goal.of.is_some())
        && switches_with_solution(&of.expr)
    {
        warnings.push("goal.of switches with u. If it jumps there, the estimate misses the error in the jump's position.".into());
    }
}

fn switches_with_solution(expr: &Expr) -> bool {
    let others = [Variable::Space(0), Variable::Space(1), Variable::Space(2), Variable::Time];
    let in_u_alone =
        others.iter().fold(expr.clone(), |expr, &other| expr.substitute(other, &Expr::constant(0.37)));
    in_u_alone.substitute(Variable::Solution, &Expr::variable(Variable::Time)).can_jump()
}
