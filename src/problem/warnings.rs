//! What a file says that is allowed, but is probably not what its author means.

use super::boundary::find;
use super::compile::Origin;
use super::spelling::quoted;

pub fn add(warnings: &mut Vec<String>, Origin { file, context, names, .. }: &Origin) {
    warnings.extend(context.warnings());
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
}
