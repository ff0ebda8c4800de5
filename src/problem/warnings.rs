//! What a file says that is allowed, but is probably not what its author means.

use super::boundary::find;
use super::compile::Origin;
use super::spelling::quoted;
use crate::law::Law;

pub fn add(warnings: &mut Vec<String>, law: &Law, Origin { file, species, context, names, .. }: &Origin) {
    warnings.extend(context.warnings());
    let of_time = [
        ("initial", species.iter().any(|own| own.spec.initial.is_some()) && law.is_linear()),
        ("capacity", species.iter().any(|own| own.spec.capacity.is_some())),
        ("storage", species.iter().any(|own| own.spec.storage.is_some())),
    ];
    for (name, _) in of_time.iter().filter(|field| field.1 && file.time.is_none()) {
        warnings.push(format!("`{name}` has no effect, because a problem without `time` is steady."));
    }
    let entries = species.iter().flat_map(|own| own.spec.boundary.iter().flatten()).map(|entry| &entry.on);
    let goals = file.goal.iter().chain(file.goals.iter().flat_map(|all| &all.0).map(|named| &named.1));
    for name in entries.chain(goals.map(|goal| &goal.on)).flatten().flat_map(|on| on.list()) {
        if find("", &name, names).is_ok_and(|found| found.iter().any(|group| group.has_inner_facets)) {
            warnings.push(format!(
                "The group {} lies partly inside the mesh. Only its part on the boundary counts.",
                quoted(&name)
            ));
        }
    }
    // What several species inherit is pointed out once.
    let mut seen = rustc_hash::FxHashSet::default();
    warnings.retain(|warning| seen.insert(warning.clone()));
}
