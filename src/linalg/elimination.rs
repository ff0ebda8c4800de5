//! An order of elimination with little fill.
//!
//! Neighbouring clusters of cells are joined in pairs, until one is left. An unknown is eliminated as soon as all of
//! its cells lie in one cluster. The pair that goes next is the one with the least fill for each facet that it closes.

use super::cell_matrices::CellMatrices;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The unknowns of a cluster that its parts have not eliminated.
pub struct Front {
    /// Those that are eliminated here, in rising order, and then those on the cluster's border.
    pub unknowns: Vec<u32>,
    pub pivots: usize,
    /// The cluster's one cell. Otherwise its parts are the last two fronts whose borders are still waiting.
    pub cell: Option<usize>,
}

#[derive(Default)]
struct Cluster {
    parts: Option<[usize; 2]>,
    /// Each with the number of facets that they share.
    neighbours: Vec<(u32, u32)>,
    is_joined: bool,
}

/// The fronts, each after its parts. They leave the `fixed` unknowns out.
pub fn fronts(matrix: &CellMatrices, fixed: &[u32]) -> Vec<Front> {
    // For each unknown, the number of its uses and the first cell that has it.
    let mut uses = vec![(0_u32, 0); matrix.size];
    for (index, &own) in matrix.unknowns.iter().enumerate().rev() {
        uses[own as usize] = (uses[own as usize].0 + 1, index / matrix.per_cell);
    }
    let clusters = joined(cells(matrix, &uses));
    fixed.iter().for_each(|&own| uses[own as usize].0 = 0);
    // A search from the roots meets each cluster before its parts, so its reverse is the order wanted.
    let mut pending: Vec<usize> = (0..clusters.len()).filter(|&own| !clusters[own].is_joined).collect();
    let mut order = Vec::new();
    while let Some(next) = pending.pop() {
        order.push(next);
        pending.extend(clusters[next].parts.iter().flatten());
    }
    // The borders that wait, each unknown with its uses inside the cluster.
    let (mut waiting, mut inside): (Vec<Vec<(u32, u32)>>, _) = (Vec::new(), vec![0; matrix.size]);
    let front = |&number: &usize| {
        let cell = clusters[number].parts.is_none().then_some(number);
        let given = match cell {
            Some(cell) => matrix.cell(cell).0.iter().map(|&own| (own, 1)).collect(),
            None => waiting.split_off(waiting.len() - 2).concat(),
        };
        given.iter().for_each(|&(own, count)| inside[own as usize] += count);
        let (mut unknowns, mut border) = (Vec::with_capacity(given.len()), Vec::new());
        for (own, _) in given {
            match (std::mem::take(&mut inside[own as usize]), uses[own as usize].0) {
                (0, _) | (_, 0) => {}
                (count, all) if count == all => unknowns.push(own),
                (count, _) => border.push((own, count)),
            }
        }
        unknowns.sort_unstable();
        let pivots = unknowns.len();
        unknowns.extend(border.iter().map(|own| own.0));
        waiting.push(border);
        Front { unknowns, pivots, cell }
    };
    order.iter().rev().map(front).collect()
}

/// Two cells are neighbours if they have an unknown that no third has.
fn cells(matrix: &CellMatrices, uses: &[(u32, usize)]) -> Vec<Cluster> {
    let mut clusters = Vec::<Cluster>::new();
    for (cell, unknowns) in matrix.unknowns.chunks_exact(matrix.per_cell).enumerate() {
        let mut neighbours = Vec::new();
        for (count, other) in unknowns.iter().map(|&own| uses[own as usize]) {
            if count == 2 && other < cell && !neighbours.contains(&(other as u32, 1)) {
                neighbours.push((other as u32, 1));
                clusters[other].neighbours.push((cell as u32, 1));
            }
        }
        clusters.push(Cluster { neighbours, ..Cluster::default() });
    }
    clusters
}

/// Appends the joined clusters to those of the cells.
fn joined(mut clusters: Vec<Cluster>) -> Vec<Cluster> {
    let border = |cluster: &Cluster| cluster.neighbours.iter().map(|own| own.1).sum::<u32>() as f32;
    let offer = |queue: &mut BinaryHeap<_>, clusters: &[Cluster], own: usize| {
        for &(other, shared) in clusters[own].neighbours.iter().filter(|other| (other.0 as usize) < own) {
            let [a, b] = [own, other as usize].map(|part| border(&clusters[part]) - shared as f32);
            // The bits of positive numbers are ordered as the numbers are.
            queue.push(Reverse(((a * b / shared as f32).to_bits(), own as u32, other)));
        }
    };
    let mut queue = BinaryHeap::new();
    (0..clusters.len()).for_each(|own| offer(&mut queue, &clusters, own));
    while let Some(Reverse((_, a, b))) = queue.pop() {
        let (parts, number) = ([a as usize, b as usize], clusters.len());
        if parts.iter().any(|&part| clusters[part].is_joined) {
            continue;
        }
        let mut neighbours: Vec<(u32, u32)> = Vec::new();
        for part in parts {
            clusters[part].is_joined = true;
            for (other, shared) in std::mem::take(&mut clusters[part].neighbours) {
                match neighbours.iter_mut().find(|known| known.0 == other) {
                    Some(known) => known.1 += shared,
                    None if other != a && other != b => neighbours.push((other, shared)),
                    None => {}
                }
            }
        }
        for &(other, shared) in &neighbours {
            let theirs = &mut clusters[other as usize].neighbours;
            theirs.retain(|known| known.0 != a && known.0 != b);
            theirs.push((number as u32, shared));
        }
        clusters.push(Cluster { parts: Some(parts), neighbours, is_joined: false });
        offer(&mut queue, &clusters, number);
    }
    clusters
}
