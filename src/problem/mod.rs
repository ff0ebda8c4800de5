//! The problem file, its checks, and the compiled problem.

mod boundary;
mod check;
mod choices;
mod coefficients;
mod compile;
mod compiled;
mod context;
mod decode;
mod degrees;
mod description;
#[cfg(not(target_arch = "wasm32"))]
mod disk;
mod domain;
mod either;
mod equation;
mod file;
mod files;
mod flow;
mod goal;
mod json;
mod limits;
mod lines;
mod method;
mod outline;
mod regions;
mod shape;
mod sliders;
mod species;
mod spelling;
mod stop;
mod symmetry;
mod tables;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod warnings;

pub use compiled::Compiled;
pub use description::Description;
pub use sliders::Slider;

use crate::Result;

/// A problem that has been read and checked, with its first mesh.
#[derive(Debug, Clone)]
pub struct Problem(pub(crate) Compiled, pub(crate) Box<compile::Origin>);

impl Problem {
    /// Reads a problem file.
    pub fn parse(bytes: impl AsRef<[u8]>) -> Result<Self> {
        Self::parse_with_files(bytes, &[])
    }

    /// Reads a problem file that may refer to a Gmsh file and CSV files. `files` holds names with their contents.
    pub fn parse_with_files(bytes: impl AsRef<[u8]>, files: &[(&str, &[u8])]) -> Result<Self> {
        compile::compile(decode::decode(&json::read(bytes.as_ref())?)?, files)
    }

    /// Reads a problem file from disk, with the files that it refers to.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self> {
        disk::open(path.as_ref())
    }

    /// The problem as it was understood: its formulas, goal and method, and what was derived.
    pub fn description(&self) -> Description {
        description::describe(&self.0, &self.1)
    }

    /// The Gmsh and CSV files that a problem refers to, as they are written there: relative to the problem file.
    pub fn needed_files(bytes: impl AsRef<[u8]>) -> Result<Vec<String>> {
        Ok(files::named_in(&json::read(bytes.as_ref())?).into_iter().map(|(_, name)| name).collect())
    }

    /// The Gmsh file that a problem refers to, as it is written there: relative to the problem file.
    pub fn needed_file(bytes: impl AsRef<[u8]>) -> Result<Option<String>> {
        Ok(json::read(bytes.as_ref())?["domain"]["gmsh"].as_str().map(String::from))
    }

    /// A problem file as plain JSON, with its fields in their proper letter case. Only the syntax is checked.
    pub fn normalize(bytes: impl AsRef<[u8]>) -> Result<String> {
        Ok(json::read(bytes.as_ref())?.to_string())
    }
}
