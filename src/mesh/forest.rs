//! One forest of bisections, of which every adapted mesh is a set of leaves.
//!
//! A cell is always cut at its longest edge, so its children are fixed and the forest only grows.
//! Edges are ordered the same way from every cell, so neighbours cut a shared facet alike, in any
//! dimension and from any first mesh. On a box this is newest-vertex bisection.

use super::{Grid, INTERIOR, Label, Mesh, Point, distance_squared};
use rustc_hash::FxHashMap;

/// Leaves are not marked beyond this depth, which keeps their share of a root within 128 bits.
const MAX_DEPTH: i32 = 110;

/// An edge shorter than this, relative to its coordinates, would lose its shape to rounding.
const LEAST_RELATIVE_LENGTH: f64 = 1e-12;

#[derive(Clone, Copy)]
struct TreeNode {
    corners: [u32; 4],
    labels: [Label; 4],
    /// The first of two adjacent children, or 0 while there are none.
    children: u32,
    /// The original of the vertex at which it is cut.
    midpoint: u32,
}

pub struct Forest {
    vertices: Vec<Point>,
    nodes: Vec<TreeNode>,
    roots: usize,
    midpoints: FxHashMap<(u32, u32), u32>,
    /// Squared lengths are compared in this unit, so that ties fall alike at every scale.
    unit: f64,
    family: u32,
    /// What all meshes take over from the first: a patch for each root, the charts and the periodic axes.
    inheritance: Mesh,
    /// Empty unless the box is periodic. Each vertex then stands for all its copies by the first of them.
    originals: Vec<u32>,
    /// As `midpoints`, among those originals.
    original_midpoints: FxHashMap<(u32, u32), u32>,
}

/// A conforming set of leaves, in two bits a cell: for each node in depth-first order, whether it is split.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Leaves {
    splits: Vec<u64>,
    nodes: usize,
    count: usize,
}

impl Leaves {
    pub fn count(&self) -> usize {
        self.count
    }

    fn push(&mut self, split: bool) {
        if self.nodes.is_multiple_of(64) {
            self.splits.push(0);
        }
        self.splits[self.nodes / 64] |= u64::from(split) << (self.nodes % 64);
        self.nodes += 1;
        self.count += usize::from(!split);
    }

    fn splits(&self) -> impl Iterator<Item = bool> + '_ {
        (0..self.nodes).map(|node| self.splits[node / 64] >> (node % 64) & 1 == 1)
    }
}

/// The midpoints that a mesh under construction contains. They determine it.
#[derive(Default)]
struct Midpoints(Vec<bool>);

impl Midpoints {
    fn contains(&self, vertex: u32) -> bool {
        self.0.get(vertex as usize) == Some(&true)
    }

    /// Whether the vertex is new.
    fn insert(&mut self, vertex: u32) -> bool {
        if self.0.len() <= vertex as usize {
            self.0.resize(2 * vertex as usize + 1, false);
        }
        !std::mem::replace(&mut self.0[vertex as usize], true)
    }
}

impl Forest {
    pub fn new(mesh: &Mesh) -> Self {
        let dimension = mesh.dimension;
        let root = |(corners, labels): (&[u32], &[Label])| TreeNode {
            corners: std::array::from_fn(|i| corners[i.min(dimension)]),
            labels: std::array::from_fn(|i| labels[i.min(dimension)]),
            children: 0,
            midpoint: 0,
        };
        let [low, high] = mesh.bounds();
        Self {
            vertices: mesh.vertices.clone(),
            nodes: mesh
                .cells
                .chunks_exact(dimension + 1)
                .zip(mesh.labels.chunks_exact(dimension + 1))
                .map(root)
                .collect(),
            roots: mesh.cell_count(),
            midpoints: FxHashMap::default(),
            unit: distance_squared(&low, &high),
            family: Grid::new_family(),
            inheritance: Mesh { patches: mesh.patches.clone(), ..mesh.emptied() },
            originals: if mesh.is_periodic() { mesh.originals() } else { Vec::new() },
            original_midpoints: FxHashMap::default(),
        }
    }

    /// The first mesh.
    pub fn roots(&self) -> Leaves {
        self.leaves(&Midpoints::default()).0
    }

    pub fn family(&self) -> u32 {
        self.family
    }

    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<TreeNode>()
            + self.vertices.capacity() * size_of::<Point>()
            + (self.midpoints.capacity() + self.original_midpoints.capacity()) * 13
    }

    /// The mesh of these leaves, with its cells in depth-first order.
    pub fn grid(&self, leaves: &Leaves) -> Grid {
        let dimension = self.inheritance.dimension;
        let mut mesh = self.inheritance.emptied();
        mesh.cells.reserve(leaves.count * (dimension + 1));
        mesh.labels.reserve(leaves.count * (dimension + 1));
        let (mut keys, mut depths) = (Vec::with_capacity(leaves.count), Vec::with_capacity(leaves.count));
        let mut numbers = vec![u32::MAX; self.vertices.len()];
        let mut splits = leaves.splits();
        let mut patch = None;
        self.walk(|index, depth| {
            if depth == 0 {
                patch = self.inheritance.patches.get(index);
            }
            if splits.next() == Some(true) {
                return true;
            }
            let node = &self.nodes[index];
            for &corner in &node.corners[..=dimension] {
                let number = &mut numbers[corner as usize];
                if *number == u32::MAX {
                    *number = mesh.vertices.len() as u32;
                    mesh.vertices.push(self.vertices[corner as usize]);
                }
                mesh.cells.push(*number);
            }
            mesh.labels.extend_from_slice(&node.labels[..=dimension]);
            mesh.patches.extend(patch);
            keys.push(index as u32);
            depths.push(depth);
            false
        });
        Grid { mesh, keys, family: self.family, depths }
    }

    /// The smallest conforming mesh in which leaf i has been bisected `changes[i]` more times.
    /// A negative change allows that many bisections to be undone.
    pub fn adapt(&mut self, leaves: &Leaves, changes: &[i8]) -> Leaves {
        let mut midpoints = Midpoints::default();
        let (mut splits, mut changes) = (leaves.splits(), changes.iter().copied());
        for root in 0..self.roots {
            self.request_midpoints(root, 0, &mut splits, &mut changes, &mut midpoints);
        }
        self.close(&mut midpoints);
        self.leaves(&midpoints).0
    }

    /// Visits nodes in depth-first order, going down where `visit(node, depth)` says so.
    fn walk(&self, mut visit: impl FnMut(usize, u8) -> bool) {
        let mut stack = Vec::new();
        for root in 0..self.roots {
            stack.push((root, 0));
            while let Some((index, depth)) = stack.pop() {
                if visit(index, depth) {
                    let first = self.nodes[index].children as usize;
                    stack.extend([(first + 1, depth + 1), (first, depth + 1)]);
                }
            }
        }
    }

    fn leaves(&self, midpoints: &Midpoints) -> (Leaves, Vec<u32>) {
        let (mut leaves, mut nodes) = (Leaves::default(), Vec::new());
        self.walk(|index, _| {
            let node = &self.nodes[index];
            let split = node.children != 0 && midpoints.contains(node.midpoint);
            leaves.push(split);
            if !split {
                nodes.push(index as u32);
            }
            split
        });
        (leaves, nodes)
    }

    /// Records the midpoints wanted below a node, and returns the greatest depth wanted there.
    fn request_midpoints(
        &mut self,
        index: usize,
        depth: i32,
        splits: &mut impl Iterator<Item = bool>,
        changes: &mut impl Iterator<Item = i8>,
        midpoints: &mut Midpoints,
    ) -> i32 {
        if splits.next() != Some(true) {
            let change = i32::from(changes.next().unwrap_or(0));
            self.bisect_repeatedly(index, change.min(MAX_DEPTH - depth), midpoints);
            return depth + change;
        }
        let TreeNode { children, midpoint, .. } = self.nodes[index];
        let first = self.request_midpoints(children as usize, depth + 1, splits, changes, midpoints);
        let wanted =
            first.max(self.request_midpoints(children as usize + 1, depth + 1, splits, changes, midpoints));
        if wanted > depth {
            midpoints.insert(midpoint);
        }
        wanted
    }

    fn bisect_repeatedly(&mut self, index: usize, times: i32, midpoints: &mut Midpoints) {
        if times <= 0 || self.is_at_rounding_level(index) {
            return;
        }
        let TreeNode { children, midpoint, .. } = self.bisect(index);
        midpoints.insert(midpoint);
        self.bisect_repeatedly(children as usize, times - 1, midpoints);
        self.bisect_repeatedly(children as usize + 1, times - 1, midpoints);
    }

    fn is_at_rounding_level(&self, index: usize) -> bool {
        let [a, b] = [0, 1].map(|i| self.vertices[self.nodes[index].corners[i] as usize]);
        distance_squared(&a, &b) < LEAST_RELATIVE_LENGTH.powi(2) * distance_squared(&a, &[0.0; 3])
    }

    /// Bisects every leaf with a midpoint on one of its edges, until there is none.
    fn close(&mut self, midpoints: &mut Midpoints) {
        let mut leaves = self.leaves(midpoints).1;
        // The last pass in which an edge at each vertex gained a midpoint. Only such edges need another look.
        let mut touched = vec![0; self.vertices.len()];
        for pass in 1.. {
            let (mut index, mut changed) = (0, false);
            while index < leaves.len() {
                let corners = self.nodes[leaves[index] as usize].corners.map(|corner| self.original(corner));
                let known =
                    if self.originals.is_empty() { &self.midpoints } else { &self.original_midpoints };
                let recent = |i: usize| touched[corners[i] as usize] + 1 >= pass;
                let hangs = |&(i, j): &(usize, usize)| {
                    let midpoint = || known.get(&edge(corners[i], corners[j]));
                    recent(i) && recent(j) && midpoint().is_some_and(|&vertex| midpoints.contains(vertex))
                };
                if !edges(self.inheritance.dimension).iter().any(hangs) {
                    index += 1;
                    continue;
                }
                let TreeNode { children, midpoint, .. } = self.bisect(leaves[index] as usize);
                midpoints.insert(midpoint);
                touched.resize(self.vertices.len(), 0);
                for &vertex in corners.iter().chain([&midpoint]) {
                    touched[vertex as usize] = pass;
                }
                leaves[index] = children;
                leaves.push(children + 1);
                changed = true;
            }
            if !changed {
                break;
            }
        }
    }

    #[inline]
    fn original(&self, vertex: u32) -> u32 {
        self.originals.get(vertex as usize).copied().unwrap_or(vertex)
    }

    /// Gives a node its children, unless it has them, and returns it.
    fn bisect(&mut self, index: usize) -> TreeNode {
        let parent = self.nodes[index];
        if parent.children != 0 {
            return parent;
        }
        let rank = |&&(i, j): &&(usize, usize)| {
            let (a, b) = edge(parent.corners[i], parent.corners[j]);
            let length = distance_squared(&self.vertices[a as usize], &self.vertices[b as usize]) / self.unit;
            ((length.to_bits() + (1 << 31)) >> 32, edge(self.original(a), self.original(b)))
        };
        let (i, j) = edges(self.inheritance.dimension).iter().max_by_key(rank).copied().unwrap_or((0, 1));
        let (a, b) = edge(parent.corners[i], parent.corners[j]);
        let midpoint = *self.midpoints.entry((a, b)).or_insert_with(|| {
            let [a, b] = [a, b].map(|vertex| self.vertices[vertex as usize]);
            self.vertices.push(std::array::from_fn(|axis| 0.5 * (a[axis] + b[axis])));
            self.vertices.len() as u32 - 1
        });
        if !self.originals.is_empty() && midpoint as usize == self.originals.len() {
            let ends = edge(self.original(a), self.original(b));
            self.originals.push(*self.original_midpoints.entry(ends).or_insert(midpoint));
        }
        self.nodes[index] =
            TreeNode { children: self.nodes.len() as u32, midpoint: self.original(midpoint), ..parent };
        for (retained, replaced) in [(i, j), (j, i)] {
            let mut child = parent;
            child.corners[replaced] = midpoint;
            child.labels[retained] = INTERIOR;
            self.nodes.push(child);
        }
        self.nodes[index]
    }
}

fn edge(a: u32, b: u32) -> (u32, u32) {
    (a.min(b), a.max(b))
}

fn edges(dimension: usize) -> &'static [(usize, usize)] {
    &[(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3)][..dimension * (dimension + 1) / 2]
}
