//! The unknowns of a problem: its `species`, or else the one u.

use super::context::check_name;
use super::file::{ProblemFile, SpeciesSpec};
use super::limits::MAX_SPECIES;
use crate::formula::is_built_in;
use crate::{Error, Result};

/// Names that a VTU file has arrays of its own for, and one that no JavaScript object can hold.
const TAKEN: [&str; 4] = ["solution", "dual", "error", "__proto__"];

/// An unknown, with what it inherits filled in.
#[derive(Debug, Clone)]
pub struct Species {
    /// Empty if the file has no `species`.
    pub name: String,
    pub spec: SpeciesSpec,
    inherited: Vec<&'static str>,
}

impl Species {
    fn new(name: &str, own: &SpeciesSpec, file: &ProblemFile) -> Self {
        let (spec, inherited) = own.completed(file);
        Self { name: name.into(), spec, inherited }
    }

    pub fn inherits(&self, field: &str) -> bool {
        self.inherited.contains(&field)
    }

    /// Where one of its fields stands in the file, or would have to be added.
    pub fn path(&self, field: &str) -> String {
        if self.name.is_empty() || self.inherits(field) {
            field.into()
        } else {
            format!("species.{}.{field}", self.name)
        }
    }
}

pub fn read(file: &ProblemFile) -> Result<Vec<Species>> {
    let Some(all) = &file.species else { return Ok(vec![Species::new("", &SpeciesSpec::default(), file)]) };
    if !(1..=MAX_SPECIES).contains(&all.0.len()) {
        return Err(Error::input("species", format!("must name from 1 to {MAX_SPECIES} unknowns")));
    }
    let read = |(name, own): &(String, SpeciesSpec)| {
        check_species_name(file, name)?;
        let mut species = Species::new(name, own, file);
        // Either way of stating what is stored replaces the other.
        if own.capacity.is_some() || own.storage.is_some() {
            (species.spec.capacity, species.spec.storage) = (own.capacity.clone(), own.storage.clone());
        }
        Ok(species)
    };
    all.0.iter().map(read).collect()
}

fn check_species_name(file: &ProblemFile, name: &str) -> Result<()> {
    let path = format!("species.{name}");
    check_name(&path, name)?;
    let clashes = [
        ("a function or a constant", is_built_in(name)),
        ("a parameter", file.parameters.iter().flat_map(|all| &all.0).any(|own| own.0 == name)),
        ("a table", file.tables.iter().flat_map(|all| &all.0).any(|own| own.0 == name)),
        ("a part of the output", TAKEN.contains(&name)),
    ];
    match clashes.iter().find(|clash| clash.1) {
        Some((other, _)) => {
            Err(Error::input(path, format!("is also the name of {other}; choose another name")))
        }
        None => Ok(()),
    }
}
