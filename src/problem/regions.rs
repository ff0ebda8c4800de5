//! The regions of a domain: their numbers, and the names that `inside(NAME)` knows.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::file::{DomainSpec, ShapeSpec};
use super::limits::MAX_REGIONS;
use super::shape::check_kind;
use super::spelling::{quoted, suggest};
use crate::formula::RegionNames;
use crate::mesh::{Mesh, NamedRegion};
use crate::{Error, Result};

#[derive(Debug, Clone, Default)]
pub struct Regions {
    names: Vec<NamedRegion>,
    are_used: Arc<AtomicBool>,
}

fn shapes(spec: &DomainSpec) -> &[ShapeSpec] {
    spec.regions.as_deref().unwrap_or_default()
}

fn name_of(shape: &ShapeSpec) -> Option<&str> {
    shape.name.as_deref().map(str::trim).filter(|name| !name.is_empty())
}

/// The region of each shape, from 1 on. Shapes that share a name are one region.
pub fn numbers(spec: &DomainSpec) -> impl Iterator<Item = u16> {
    let shapes = shapes(spec);
    (0..shapes.len()).map(|index| {
        let is_namesake =
            |other: &ShapeSpec| name_of(other).is_some() && name_of(other) == name_of(&shapes[index]);
        shapes.iter().position(is_namesake).unwrap_or(index) as u16 + 1
    })
}

pub fn check(spec: &DomainSpec, dimension: usize) -> Result<()> {
    if shapes(spec).len() > MAX_REGIONS {
        return Err(Error::input(
            "domain.regions",
            format!("there may be at most {MAX_REGIONS}; use a Gmsh mesh"),
        ));
    }
    for (index, shape) in shapes(spec).iter().enumerate() {
        let path = format!("domain.regions[{index}]");
        check_kind(&path, shape)?;
        if shape.names.is_some() {
            return Err(Error::input(path + ".names", "the sides of a region are not boundary; remove this"));
        } else if shape.corners.is_none() && dimension != 2 {
            return Err(Error::input(
                path,
                format!("polygons and circles are plane; in {dimension}D give a `box`"),
            ));
        }
    }
    Ok(())
}

/// Warns of each region that has no cell.
pub fn warn_of_empty(spec: &DomainSpec, mesh: &Mesh, warnings: &mut Vec<String>) {
    let mut is_used = vec![false; shapes(spec).len() + 1];
    for cell in (0..mesh.cell_count()).filter(|_| spec.regions.is_some()) {
        is_used[usize::from(mesh.region(cell))] = true;
    }
    for (index, _) in numbers(spec).enumerate().filter(|&(_, region)| !is_used[usize::from(region)]) {
        warnings.push(format!(
            "domain.regions[{index}] has no effect: it lies outside the domain or under a later region, or is too thin."
        ));
    }
}

impl Regions {
    pub fn new(names: Vec<NamedRegion>) -> Self {
        Self { names, are_used: Arc::default() }
    }

    pub fn are_used(&self) -> bool {
        self.are_used.load(Ordering::Relaxed)
    }

    pub fn of_shapes(spec: &DomainSpec) -> Self {
        let firsts =
            shapes(spec).iter().zip(numbers(spec)).zip(1..).filter(|((_, region), own)| region == own);
        let named = |((shape, region), _)| {
            Some(NamedRegion { name: name_of(shape)?.into(), number: None, regions: vec![region] })
        };
        Self::new(firsts.filter_map(named).collect())
    }
}

impl RegionNames for Regions {
    /// A name is looked up exactly, then as a group's number, then in any letter case.
    fn find(&self, name: &str) -> std::result::Result<Vec<u16>, String> {
        self.are_used.store(true, Ordering::Relaxed);
        let (number, lower) = (name.parse().ok(), name.to_lowercase());
        let tests: [&dyn Fn(&NamedRegion) -> bool; 3] =
            [&|known| known.name == name, &|known| number.is_some() && known.number == number, &|known| {
                known.name.to_lowercase() == lower
            }];
        let mut matches =
            tests.iter().map(|test| self.names.iter().filter(|known| test(known)).collect::<Vec<_>>());
        let fault = match matches.find(|found| !found.is_empty()) {
            None => format!("there is no region {}", quoted(name)),
            Some(found) if found.iter().any(|known| known.name != found[0].name) => {
                format!("{} could be several regions; match the letter case", quoted(name))
            }
            Some(found) => return Ok(found.iter().flat_map(|known| known.regions.iter().copied()).collect()),
        };
        let names: Vec<&str> = self.names.iter().map(|known| known.name.as_str()).collect();
        let remedy = match names[..] {
            [] => "This domain names none: add a shape with a `name` to `domain.regions`.".into(),
            _ => suggest(name, &names, "The regions are"),
        };
        Err(format!("{fault}. {}", remedy.trim_end_matches('.')))
    }
}
