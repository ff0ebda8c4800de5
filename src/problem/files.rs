//! The other files that a problem names or carries: a mesh, and tables.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use serde_json::Value;

use super::either::FileSource;
use super::limits::MAX_TABLES;
use super::spelling::quoted;

/// Each file that a problem names: the first field that does, and the name as it is written there.
pub fn named_in(problem: &Value) -> Vec<(String, String)> {
    let tables = problem["tables"].as_object().into_iter().flatten();
    let tables = tables.map(|(name, table)| (format!("tables.{name}.csv"), &table["csv"]));
    let fields = [("domain.gmsh".into(), &problem["domain"]["gmsh"])].into_iter().chain(tables);
    let mut named: Vec<(String, String)> = Vec::new();
    // More tables than this are refused anyway.
    for (field, source) in fields.take(1 + MAX_TABLES) {
        let name = source.as_str().filter(|name| named.iter().all(|earlier| earlier.1 != *name));
        named.extend(name.map(|name| (field, name.into())));
    }
    named
}

impl FileSource {
    /// `files` holds the names and the contents of the files that came with the problem.
    pub fn bytes<'a>(&self, files: &[(&str, &'a [u8])]) -> Result<Cow<'a, [u8]>, String> {
        match self {
            Self::File(name) => {
                // A file that is dropped on a page arrives without its folder.
                let last_part = |path: &str| path.rsplit(['/', '\\']).next().unwrap_or(path).to_lowercase();
                let exact = files.iter().find(|file| file.0 == name);
                let found = exact.or_else(|| files.iter().find(|file| last_part(file.0) == last_part(name)));
                found.map(|file| file.1.into()).ok_or_else(|| {
                    format!(
                        "the file {} was not given; supply it with the problem, or carry it inside as {{\"base64\": \"…\"}}",
                        quoted(name)
                    )
                })
            }
            Self::Inline(inline) => {
                let letters =
                    inline.base64.bytes().filter(|&letter| !letter.is_ascii_whitespace() && letter != b'=');
                let standard = letters.map(|letter| match letter {
                    b'-' => b'+',
                    b'_' => b'/',
                    other => other,
                });
                let bytes = STANDARD_NO_PAD.decode(standard.collect::<Vec<u8>>());
                Ok(bytes
                    .map_err(|_| "the text is not base64, or it is cut off; encode the file again")?
                    .into())
            }
        }
    }
}
