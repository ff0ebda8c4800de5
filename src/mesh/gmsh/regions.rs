//! From physical groups to the regions of cells. Cells with the same groups share a region.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{GmshFile, GmshResult};
use crate::mesh::NamedRegion;

/// Memberships of a region in a group, over all regions.
const MAX_MEMBERSHIPS: usize = 1_000_000;

impl GmshFile {
    /// The region of each cell, and the names of the regions. `sources` holds the cells of each element.
    pub(super) fn number_regions(&self, sources: &[Range<u32>]) -> GmshResult<(Vec<u16>, Vec<NamedRegion>)> {
        let elements = &self.elements[self.dimension()];
        // Without physical groups, the numbers of the geometry's own entities name the regions.
        let has_groups = elements.iter().any(|cell| !self.entities[cell.entity as usize].groups.is_empty());
        // Version 2 repeats an element for each of its groups, so a cell's set of groups grows step by step.
        let mut sets: Vec<Vec<i64>> = vec![Vec::new()];
        let (mut known, mut steps) = (FxHashMap::from_iter([(Vec::new(), 0)]), FxHashMap::default());
        let mut set_of = vec![0u32; sources.iter().map(|cells| cells.end).max().unwrap_or(0) as usize];
        let mut memberships = 0;
        for (element, cells) in elements.iter().zip(sources).filter(|(_, cells)| !cells.is_empty()) {
            let before = set_of[cells.start as usize];
            let after = *steps.entry((before, element.entity)).or_insert_with(|| {
                let entity = &self.entities[element.entity as usize];
                let mut set = sets[before as usize].clone();
                for &number in
                    if has_groups { &entity.groups[..] } else { std::slice::from_ref(&entity.number) }
                {
                    if let (Err(place), true) = (set.binary_search(&number), number != 0) {
                        set.insert(place, number);
                    }
                }
                memberships += set.len();
                *known.entry(set).or_insert_with_key(|set| {
                    sets.push(set.clone());
                    sets.len() as u32 - 1
                })
            });
            if memberships > MAX_MEMBERSHIPS {
                return Err(too_many_regions());
            }
            set_of[cells.start as usize..cells.end as usize].fill(after);
        }

        let title = self.titles(self.dimension(), has_groups);
        let (mut names, mut indices) = (Vec::new(), FxHashMap::default());
        let (mut region_of, mut count) = (vec![None; sets.len()], 0);
        // A mesh of one region gets the number 0 throughout, like one without any.
        for &set in &set_of {
            if region_of[set as usize].is_some() {
                continue;
            }
            let region = u16::try_from(count).map_err(|_| too_many_regions())?;
            (region_of[set as usize], count) = (Some(region), count + 1);
            for &number in &sets[set as usize] {
                let index = *indices.entry(number).or_insert_with(|| {
                    names.push(NamedRegion {
                        name: title(number),
                        number: Some(number),
                        regions: Vec::new(),
                    });
                    names.len() as u32 - 1
                });
                names[index as usize].regions.push(region);
            }
        }
        Ok((set_of.iter().map(|&set| region_of[set as usize].unwrap_or(0)).collect(), names))
    }
}

fn too_many_regions() -> String {
    format!("the mesh has more than {} regions; collect its cells in a few physical groups", u16::MAX)
}
