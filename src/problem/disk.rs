//! Problems that are read from disk.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::limits::{MAX_CSV_BYTES, MAX_PROBLEM_BYTES};
use super::{Problem, files, json};
use crate::mesh::MAX_GMSH_BYTES;
use crate::{Error, Result};

pub fn open(path: &Path) -> Result<Problem> {
    let bytes = read("", path, MAX_PROBLEM_BYTES)?;
    let mut contents = Vec::new();
    for (field, name) in files::named_in(&json::read(&bytes)?) {
        let limit = if field == "domain.gmsh" { MAX_GMSH_BYTES } else { MAX_CSV_BYTES };
        contents.push((read(&field, &path.with_file_name(&name), limit)?, name));
    }
    let files: Vec<(&str, &[u8])> =
        contents.iter().map(|(bytes, name)| (name.as_str(), &bytes[..])).collect();
    Problem::parse_with_files(&bytes, &files)
}

/// Stops one byte past the limit, which is enough for the readers to refuse the file.
fn read(field: &str, path: &Path, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes)) {
        Ok(_) => Ok(bytes),
        Err(error) => Err(Error::input(field, format!("cannot read {}: {error}", path.display()))),
    }
}
