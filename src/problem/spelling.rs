//! Names as people write them: in another letter case, or misspelt.

/// Every field of the problem file, and every word that a field can be set to, one on each line.
/// `UPDATE_SCHEMA=1 cargo test --lib schema` writes both lists.
pub const FIELDS: &str = include_str!("generated/fields.txt");
pub const WORDS: &str = include_str!("generated/words.txt");

/// Names beyond this many are left out of a message.
const MOST_LISTED: usize = 24;

pub fn proper_field(typed: &str) -> Option<&'static str> {
    FIELDS.lines().find(|field| is_alike(field, typed))
}

/// The proper spelling of the text at `path`, if that field takes one of a few words.
pub fn proper_word(path: &str, typed: &str) -> Option<&'static str> {
    let is_scale = path.strip_prefix("parameters.").is_some_and(|rest| rest.ends_with(".scale"));
    let is_in_table =
        path.starts_with("tables.") && (path.ends_with(".between") || path.ends_with(".decimal"));
    let takes_word = is_scale
        || is_in_table
        || (path.starts_with("species.") && path.ends_with(".form"))
        || (path.starts_with("goals.") && [".type", ".when", ".from"].iter().any(|end| path.ends_with(end)))
        || path.starts_with("method.")
        || matches!(path, "form" | "domain.symmetry" | "goal.type" | "goal.when" | "goal.from");
    WORDS.lines().find(|word| takes_word && is_alike(word, typed))
}

/// Equal but for letter case and for how words are joined.
fn is_alike(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|letter| !b"-_ ".contains(letter)).map(|letter| letter.to_ascii_lowercase())
    }
    letters(a).eq(letters(b))
}

/// A user's text for a message: in quotes, on one line, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(60).is_some() { "…" } else { "" })
}

/// The known name nearest to `name`, if one is near, and the list of all.
pub fn suggest(name: &str, known: &[&str], introduction: &str) -> String {
    let mut list = known.iter().take(MOST_LISTED).map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    if known.len() > MOST_LISTED {
        list += &format!(" and {} more", known.len() - MOST_LISTED);
    }
    let letters = |name: &str| name.to_lowercase().chars().take(64).collect::<String>();
    let typed = letters(name);
    let nearest = known
        .iter()
        .map(|name| (strsim::osa_distance(&typed, &letters(name)), name))
        .min_by_key(|pair| pair.0);
    match nearest {
        Some((distance, name)) if 3 * distance <= typed.chars().count() => {
            format!("Did you mean {}? {introduction} {list}.", quoted(name))
        }
        _ => format!("{introduction} {list}."),
    }
}
