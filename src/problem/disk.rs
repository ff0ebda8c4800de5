//! Problems that are read from disk.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::Problem;
use super::limits::MAX_PROBLEM_BYTES;
use crate::mesh::MAX_GMSH_BYTES;
use crate::{Error, Result};

pub fn open(path: &Path) -> Result<Problem> {
    let bytes = read("", path, MAX_PROBLEM_BYTES)?;
    let Some(name) = Problem::needed_file(&bytes)? else { return Problem::parse(&bytes) };
    let mesh = read("domain.gmsh", &path.with_file_name(&name), MAX_GMSH_BYTES)?;
    Problem::parse_with_files(&bytes, &[(&name, &mesh)])
}

/// Stops one byte past the limit, which is enough for the readers to refuse the file.
fn read(field: &str, path: &Path, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes)) {
        Ok(_) => Ok(bytes),
        Err(error) => Err(Error::input(field, format!("cannot read {}: {error}", path.display()))),
    }
}
