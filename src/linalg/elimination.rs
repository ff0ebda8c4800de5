//! An order of elimination with little fill, by approximate minimum degree (Amestoy, Davis and Duff 1996).
//!
//! The graph is held as cliques of unknowns, at first those of the mesh's cells. Eliminating an unknown joins the
//! cliques around it into one, which is the border of a front. Unknowns in the same cliques go together.

use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Unknowns that are eliminated together.
#[derive(Default)]
pub struct Front {
    /// Those unknowns, and then the later ones to which they are coupled.
    pub unknowns: Vec<u32>,
    pub pivots: usize,
    /// How many fronts hand their remainder to this one. They are the last whose remainders are still waiting.
    pub children: usize,
}

/// Unknowns that lie in the same cliques. It has no members once it is eliminated or merged.
#[derive(Default)]
struct Bundle {
    members: Vec<u32>,
    cliques: Vec<u32>,
    degree: usize,
    /// The last clique that it was gathered into.
    seen: usize,
}

#[derive(Default)]
struct Clique {
    bundles: Vec<u32>,
    size: usize,
    is_absorbed: bool,
    /// How many of its unknowns lie outside a newer clique, and that clique's number.
    outside: (usize, usize),
}

struct CliqueGraph {
    bundles: Vec<Bundle>,
    cliques: Vec<Clique>,
    queue: BinaryHeap<Reverse<(usize, u32)>>,
}

/// The fronts, each after its children. `cells` has `per_cell` unknowns for each cell.
pub fn fronts(size: usize, cells: &[u32], per_cell: usize) -> Vec<Front> {
    let mut graph = CliqueGraph::new(size, cells, per_cell);
    let (first, mut tree) = (graph.cliques.len(), Vec::new());
    while let Some(Reverse((degree, next))) = graph.queue.pop() {
        let bundle = &graph.bundles[next as usize];
        if !bundle.members.is_empty() && bundle.degree == degree {
            let children: Vec<usize> =
                bundle.cliques.iter().filter_map(|&own| (own as usize).checked_sub(first)).collect();
            tree.push((Front { children: children.len(), ..graph.eliminate(next as usize) }, children));
        }
    }
    // A search from the roots meets each front before its children, so its reverse is the order wanted.
    let mut pending: Vec<usize> =
        (0..tree.len()).filter(|own| !graph.cliques[first + own].is_absorbed).collect();
    let mut order = Vec::with_capacity(tree.len());
    while let Some(next) = pending.pop() {
        let (front, children) = std::mem::take(&mut tree[next]);
        order.push(front);
        pending.extend(children);
    }
    order.reverse();
    order
}

impl CliqueGraph {
    fn new(size: usize, cells: &[u32], per_cell: usize) -> Self {
        let mut bundles: Vec<Bundle> =
            (0..size as u32).map(|own| Bundle { members: vec![own], ..Bundle::default() }).collect();
        let mut cliques = Vec::new();
        for (number, cell) in cells.chunks_exact(per_cell).enumerate() {
            // A periodic cell may have an unknown twice.
            let mut own = cell.to_vec();
            own.sort_unstable();
            own.dedup();
            own.iter().for_each(|&unknown| bundles[unknown as usize].cliques.push(number as u32));
            cliques.push(Clique { size: own.len(), bundles: own, ..Clique::default() });
        }
        let mut graph = Self { bundles, cliques, queue: BinaryHeap::new() };
        let mut all = (0..size as u32).collect();
        graph.merge_alike(&mut all);
        graph.set_degrees(&all, 0, &|clique, own| clique.size - own);
        graph
    }

    fn merge_alike(&mut self, list: &mut Vec<u32>) {
        let mut leaders = FxHashMap::default();
        list.retain(|&own| {
            let leader = *leaders.entry(self.bundles[own as usize].cliques.clone()).or_insert(own);
            if leader != own {
                let members = std::mem::take(&mut self.bundles[own as usize]).members;
                self.bundles[leader as usize].members.extend(members);
            }
            leader == own
        });
    }

    /// A degree is `shared` plus what each clique adds for a bundle of that many members.
    fn set_degrees(&mut self, list: &[u32], shared: usize, added: &dyn Fn(&Clique, usize) -> usize) {
        for &own in list {
            let bundle = &mut self.bundles[own as usize];
            let (cliques, count) = (bundle.cliques.iter(), bundle.members.len());
            let beyond: usize = cliques.map(|&clique| added(&self.cliques[clique as usize], count)).sum();
            bundle.degree = shared.saturating_sub(count) + beyond;
            self.queue.push(Reverse((bundle.degree, own)));
        }
    }

    fn eliminate(&mut self, pivot: usize) -> Front {
        let (number, mut border) = (self.cliques.len(), Vec::new());
        let Bundle { members: mut unknowns, cliques: joined, .. } = std::mem::take(&mut self.bundles[pivot]);
        for clique in joined {
            self.cliques[clique as usize].is_absorbed = true;
            for own in std::mem::take(&mut self.cliques[clique as usize].bundles) {
                let bundle = &mut self.bundles[own as usize];
                if !bundle.members.is_empty() && std::mem::replace(&mut bundle.seen, number) != number {
                    border.push(own);
                }
            }
        }
        // What lies in no other clique is eliminated at once, without more fill.
        border.retain(|&own| {
            let bundle = &mut self.bundles[own as usize];
            bundle.cliques.retain(|&clique| !self.cliques[clique as usize].is_absorbed);
            if bundle.cliques.is_empty() {
                unknowns.append(&mut bundle.members);
            }
            !bundle.cliques.is_empty()
        });
        let pivots = unknowns.len();
        self.merge_alike(&mut border);
        for bundle in border.iter().map(|&own| &self.bundles[own as usize]) {
            unknowns.extend(&bundle.members);
            for &clique in &bundle.cliques {
                let Clique { size, outside, .. } = &mut self.cliques[clique as usize];
                *outside =
                    (if outside.1 == number { outside.0 } else { *size } - bundle.members.len(), number);
            }
        }
        let size = unknowns.len() - pivots;
        self.set_degrees(&border, size, &|clique, _| clique.outside.0);
        border.iter().for_each(|&own| self.bundles[own as usize].cliques.push(number as u32));
        self.cliques.push(Clique { bundles: border, size, ..Clique::default() });
        unknowns.shrink_to_fit();
        Front { unknowns, pivots, children: 0 }
    }
}
