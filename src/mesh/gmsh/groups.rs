//! From physical groups to the labels of facets. Facets with the same groups share a label.

use crate::sort::sort_by;
use rustc_hash::FxHashMap;

use super::shape::split_face;
use super::{GmshFile, GmshResult};
use crate::mesh::{AXIS, INTERIOR, Label, NO_NEIGHBOUR, NamedBoundary};

/// The label of boundary facets that are in no group.
const UNNAMED: Label = 1;
const MAX_GROUPS: usize = 10_000;
const MAX_GROUPS_PER_FACET: usize = 256;

impl GmshFile {
    /// The label of each facet of each cell, and the names of the labels. `nodes` holds the node of each vertex.
    pub(super) fn label_facets(
        &self,
        cells: &[u32],
        nodes: &[u32],
        neighbours: &[u32],
    ) -> GmshResult<(Vec<Label>, Vec<NamedBoundary>)> {
        let dimension = self.dimension();
        let mut outer: FxHashMap<[u32; 3], (usize, Vec<u32>)> = FxHashMap::default();
        for index in (0..cells.len()).filter(|&index| neighbours[index] == NO_NEIGHBOUR) {
            let first = index - index % (dimension + 1);
            let corners = (first..=first + dimension).filter(|&other| other != index);
            outer.insert(key(corners.map(|corner| nodes[cells[corner] as usize])), (index, Vec::new()));
        }
        let mut names = self.fill_groups(&mut outer)?;

        let mut labels = vec![INTERIOR; cells.len()];
        let mut facets: Vec<_> = outer.into_values().collect();
        sort_by(&mut facets, |a, b| a.0.cmp(&b.0));
        let mut known = FxHashMap::from_iter([(Vec::new(), UNNAMED)]);
        for (index, groups) in facets {
            if !known.contains_key(&groups) {
                let label = Label::try_from(known.len() + 1)
                    .ok()
                    .filter(|&label| label < AXIS - 1)
                    .ok_or_else(too_many_groups)?;
                groups.iter().for_each(|&group| names[group as usize].labels.push(label));
                known.insert(groups.clone(), label);
            }
            labels[index] = known[&groups];
        }
        sort_by(&mut names, |a, b| a.number.cmp(&b.number));
        Ok((labels, names))
    }

    /// The name of each group of a dimension, which is its number if it has no other.
    pub(super) fn titles(&self, dimension: usize, has_groups: bool) -> impl Fn(i64) -> String {
        let named = self.names.iter().filter(|name| has_groups && name.0 == dimension && !name.2.is_empty());
        let titles: FxHashMap<i64, &str> = named.map(|name| (name.1, name.2.as_str())).collect();
        move |number| titles.get(&number).map_or_else(|| number.to_string(), |title| (*title).into())
    }

    /// Notes with each boundary facet the groups that it is in, as rising indices into the returned list.
    fn fill_groups(
        &self,
        outer: &mut FxHashMap<[u32; 3], (usize, Vec<u32>)>,
    ) -> GmshResult<Vec<NamedBoundary>> {
        let dimension = self.dimension() - 1;
        let facets = &self.elements[dimension];
        // Without physical groups, the numbers of the geometry's own entities name the boundaries.
        let has_groups = facets.iter().any(|facet| !self.entities[facet.entity as usize].groups.is_empty());
        let title = self.titles(dimension, has_groups);
        let (mut names, mut indices) = (Vec::new(), FxHashMap::default());
        for facet in facets {
            let entity = &self.entities[facet.entity as usize];
            let numbers = if has_groups { &entity.groups[..] } else { std::slice::from_ref(&entity.number) };
            let corners = self.corners_of(facet);
            let parts: Vec<[u32; 3]> = match dimension {
                2 => split_face(corners).map(|triangle| key(triangle.into_iter())).collect(),
                _ => vec![key(corners.iter().copied())],
            };
            for &number in numbers.iter().filter(|&&number| number != 0) {
                let group = *indices.entry(number).or_insert_with(|| {
                    names.push(NamedBoundary {
                        number: Some(number),
                        ..NamedBoundary::new(&title(number), Vec::new())
                    });
                    names.len() as u32 - 1
                });
                for part in &parts {
                    match outer.get_mut(part) {
                        Some((_, groups)) if groups.len() > MAX_GROUPS_PER_FACET => {
                            return Err(too_many_groups());
                        }
                        Some((_, groups)) => {
                            if let Err(place) = groups.binary_search(&group) {
                                groups.insert(place, group);
                            }
                        }
                        None => names[group as usize].has_inner_facets = true,
                    }
                }
            }
            if names.len() > MAX_GROUPS {
                return Err(too_many_groups());
            }
        }
        Ok(names)
    }
}

fn key(corners: impl Iterator<Item = u32>) -> [u32; 3] {
    let mut key = [u32::MAX; 3];
    key.iter_mut().zip(corners).for_each(|(slot, corner)| *slot = corner);
    key.sort_unstable();
    key
}

fn too_many_groups() -> String {
    format!(
        "the mesh has more than {MAX_GROUPS} boundaries, or too many that overlap; collect them in a few physical groups"
    )
}
