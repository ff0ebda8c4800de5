//! Where the entries of a space's matrices lie.

use super::Space;
use nalgebra_sparse::CsrMatrix;
use nalgebra_sparse::pattern::SparsityPattern;

/// The place of each entry of each cell's matrix among the values of the global one.
#[derive(Default)]
pub struct Places(Vec<u32>);

impl Places {
    /// Lays out the matrices of a space, and returns one that is zero.
    pub fn lay_out(&mut self, space: &Space) -> CsrMatrix<f64> {
        let size = space.element.node_count();
        let mut starts = vec![0u32; space.count + 2];
        for &node in &space.nodes {
            starts[node as usize + 2] += 1;
        }
        for node in 0..space.count {
            starts[node + 2] += starts[node + 1];
        }
        // For each node, its uses: (the cell's first entry in `space.nodes`, local node).
        let mut uses = vec![(0u32, 0u32); space.nodes.len()];
        for (cell, nodes) in space.nodes.chunks_exact(size).enumerate() {
            for (local, &node) in nodes.iter().enumerate() {
                let next = &mut starts[node as usize + 1];
                uses[*next as usize] = ((cell * size) as u32, local as u32);
                *next += 1;
            }
        }
        let uses_of = |node: usize| &uses[starts[node] as usize..starts[node + 1] as usize];

        let mut last_column = vec![u32::MAX; space.count];
        let mut offsets = vec![0; space.count + 1];
        for column in 0..space.count {
            let mut length = 0;
            for &(first, _) in uses_of(column) {
                for &row in &space.nodes[first as usize..][..size] {
                    length += usize::from(last_column[row as usize] != column as u32);
                    last_column[row as usize] = column as u32;
                }
            }
            // The pattern is symmetric, so this is the length of a row too.
            offsets[column + 1] = offsets[column] + length;
        }

        // Going through the columns in order leaves every row sorted.
        let mut rows: Vec<(u32, u32)> = offsets.iter().map(|&offset| (u32::MAX, offset as u32)).collect();
        let mut columns = vec![0; offsets[space.count]];
        self.0.resize(space.nodes.len() * size, 0);
        for column in 0..space.count {
            for &(first, local) in uses_of(column) {
                let places = &mut self.0[first as usize * size..][..size * size];
                for (i, &row) in space.nodes[first as usize..][..size].iter().enumerate() {
                    let (last, end) = &mut rows[row as usize];
                    *end += u32::from(*last != column as u32);
                    *last = column as u32;
                    columns[*end as usize - 1] = column;
                    places[i * size + local as usize] = *end - 1;
                }
            }
        }
        let values = vec![0.0; columns.len()];
        let pattern =
            SparsityPattern::try_from_offsets_and_indices(space.count, space.count, offsets, columns);
        pattern
            .ok()
            .and_then(|pattern| CsrMatrix::try_from_pattern_and_values(pattern, values).ok())
            .expect("rows are sorted")
    }

    /// Adds `factor` times a cell's matrix to the values of a global one.
    #[inline]
    pub fn add(&self, cell: usize, factor: f64, local: &[f64], values: &mut [f64]) {
        let places = &self.0[cell * local.len()..][..local.len()];
        places.iter().zip(local).for_each(|(&place, entry)| values[place as usize] += factor * entry);
    }

    pub fn bytes(&self) -> usize {
        4 * self.0.capacity()
    }
}
