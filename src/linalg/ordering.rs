//! Orders in which to eliminate the unknowns. They read only the pattern of the matrix.

use super::scalar::Scalar;
use super::sparse::Matrix;
use nalgebra_sparse::pattern::SparsityPattern;

/// The indices of `key`, from its largest entry to its least.
pub fn falling(key: &[f64]) -> Vec<u32> {
    let widen =
        |(least, largest), &k| (if k < least { k } else { least }, if k > largest { k } else { largest });
    let (least, largest) = key.iter().fold((f64::MAX, f64::MIN), widen);
    let shift = key.len().next_power_of_two().trailing_zeros();
    let scale = (u64::MAX >> shift >> 1) as f64 / (largest - least);
    let mut codes: Vec<u64> =
        key.iter().zip(0..).map(|(k, index)| (((largest - k) * scale) as u64) << shift | index).collect();
    codes.sort_unstable();
    codes.iter().map(|code| (code & ((1 << shift) - 1)) as u32).collect()
}

/// A front that moves downwind: an unknown is eliminated when the front passes its last neighbour, so the nodes
/// inside cells and edges go before the vertices around them. `key` covers the first unknowns. If it is the same for
/// all, the front spreads from neighbour to neighbour, which is reverse Cuthill–McKee.
pub fn frontal<T: Scalar>(matrix: &impl Matrix<T>, key: &[f64]) -> Vec<u32> {
    let size = matrix.height();
    let spread = key.iter().all(|&k| k == key[0]);
    let mut seen = vec![false; size];
    let mut order = vec![0; size + 1];
    let (mut count, mut visited) = (0, 0);
    for start in falling(key).into_iter().chain(key.len() as u32..size as u32) {
        let mut next = start as usize;
        while count < size {
            let mut meet = |unknown: usize| {
                order[count] = unknown as u32;
                count += usize::from(!std::mem::replace(&mut seen[unknown], true));
            };
            meet(next);
            matrix.for_row(next, |column, _| meet(column));
            if !spread || visited == count {
                break;
            }
            next = order[visited] as usize;
            visited += 1;
        }
    }
    order.pop();
    order.reverse();
    order
}

/// Nested dissection by level sets (George and Liu 1978): both halves, then what separates them. It ignores the
/// flow, but has the least fill when the factors have to be accurate.
pub fn dissection(pattern: &SparsityPattern) -> Vec<u32> {
    const LEAF: usize = 12;
    let size = pattern.major_dim();
    let mut order: Vec<u32> = (0..size as u32).rev().collect();
    let mut search = LevelSets { pattern, levels: vec![OUTSIDE; size], reached: Vec::new() };
    let mut pending = vec![(0, size)];
    while let Some((start, end)) = pending.pop() {
        let part = &mut order[start..end];
        if part.len() <= LEAF {
            continue;
        }
        let groups = search.split(part);
        let ends = [groups[0].len(), groups[0].len() + groups[1].len()].map(|count| start + count);
        part.copy_from_slice(&groups.concat());
        pending.extend([(start, ends[0]), (ends[0], ends[1])]);
    }
    order
}

const OUTSIDE: u32 = u32::MAX - 1;
const UNREACHED: u32 = u32::MAX;

/// Breadth-first search within one part of the graph.
struct LevelSets<'a> {
    pattern: &'a SparsityPattern,
    levels: Vec<u32>,
    reached: Vec<u32>,
}

impl LevelSets<'_> {
    fn spread(&mut self, root: u32) {
        let mut visited = self.reached.len();
        self.levels[root as usize] = 0;
        self.reached.push(root);
        while let Some(&unknown) = self.reached.get(visited) {
            visited += 1;
            for &neighbour in self.pattern.lane(unknown as usize) {
                if self.levels[neighbour] == UNREACHED {
                    self.levels[neighbour] = self.levels[unknown as usize] + 1;
                    self.reached.push(neighbour as u32);
                }
            }
        }
    }

    fn restart(&mut self, part: &[u32], root: u32) {
        part.iter().for_each(|&unknown| self.levels[unknown as usize] = UNREACHED);
        self.reached.clear();
        self.spread(root);
    }

    /// Two halves, each smaller than `part`, and their separator. All keep the order of `part`.
    fn split(&mut self, part: &[u32]) -> [Vec<u32>; 3] {
        let mut groups: [Vec<u32>; 3] = Default::default();
        self.restart(part, part[0]);
        self.restart(part, self.reached[self.reached.len() - 1]);
        let level_of = |search: &Self, unknown: u32| search.levels[unknown as usize];
        if self.reached.len() < part.len() {
            // The part is in pieces. Many small ones are taken together, so that the recursion stays shallow.
            for &unknown in part {
                if level_of(self, unknown) == UNREACHED && 4 * self.reached.len() < part.len() {
                    self.spread(unknown);
                }
            }
            let whole = self.reached.len() == part.len();
            for &unknown in part {
                groups[if whole { 2 } else { usize::from(level_of(self, unknown) == UNREACHED) }]
                    .push(unknown);
            }
        } else {
            let separates = |unknown: u32| {
                let next = level_of(self, unknown) + 1;
                self.pattern.lane(unknown as usize).iter().any(|&neighbour| self.levels[neighbour] == next)
            };
            // The level with the fewest separating unknowns for the product of the halves.
            let (mut cut, mut least, mut passed) = (None, f64::MAX, 0);
            for level in self.reached.chunk_by(|&a, &b| level_of(self, a) == level_of(self, b)) {
                passed += level.len();
                let width = level.iter().filter(|&&unknown| separates(unknown)).count();
                let cost = width as f64 / ((passed - width) as f64 * (part.len() - passed) as f64);
                if cost < least {
                    (cut, least) = (Some(level_of(self, level[0])), cost);
                }
            }
            for &unknown in part {
                let level = level_of(self, unknown);
                let group = match cut {
                    Some(cut) if level != cut || !separates(unknown) => usize::from(level > cut),
                    _ => 2,
                };
                groups[group].push(unknown);
            }
        }
        part.iter().for_each(|&unknown| self.levels[unknown as usize] = OUTSIDE);
        groups
    }
}
