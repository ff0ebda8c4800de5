//! Where the entries of a numbering's matrices lie.

use super::Numbering;
use nalgebra_sparse::CsrMatrix;
use nalgebra_sparse::pattern::SparsityPattern;
use std::ops::Range;

/// The place of each entry of each cell's matrix among the values of the global one.
#[derive(Default)]
pub struct Places(Vec<u32>);

impl Places {
    /// Lays out the matrices of a numbering, and returns one that is zero.
    pub fn lay_out(&mut self, numbering: &Numbering) -> CsrMatrix<f64> {
        let (size, count, cells) = (numbering.per_cell(), numbering.count(), numbering.cells());
        let mut starts = vec![0u32; count + 2];
        for &node in cells.iter() {
            starts[node as usize + 2] += 1;
        }
        for node in 0..count {
            starts[node + 2] += starts[node + 1];
        }
        // For each node, its uses: (the cell's first entry in `cells`, local node).
        let mut uses = vec![(0u32, 0u32); cells.len()];
        for (cell, nodes) in cells.chunks_exact(size).enumerate() {
            for (local, &node) in nodes.iter().enumerate() {
                let next = &mut starts[node as usize + 1];
                uses[*next as usize] = ((cell * size) as u32, local as u32);
                *next += 1;
            }
        }
        let uses_of = |node: usize| &uses[starts[node] as usize..starts[node + 1] as usize];

        let mut last_column = vec![u32::MAX; count];
        let mut offsets = vec![0; count + 1];
        for column in 0..count {
            let mut length = 0;
            for &(first, _) in uses_of(column) {
                for &row in &cells[first as usize..][..size] {
                    length += usize::from(last_column[row as usize] != column as u32);
                    last_column[row as usize] = column as u32;
                }
            }
            // The pattern is symmetric, so this is the length of a row too.
            offsets[column + 1] = offsets[column] + length;
        }

        // Going through the columns in order leaves every row sorted.
        let mut rows: Vec<(u32, u32)> = offsets.iter().map(|&offset| (u32::MAX, offset as u32)).collect();
        let mut columns = vec![0; offsets[count]];
        self.0.resize(cells.len() * size, 0);
        for column in 0..count {
            for &(first, local) in uses_of(column) {
                let places = &mut self.0[first as usize * size..][..size * size];
                for (i, &row) in cells[first as usize..][..size].iter().enumerate() {
                    let (last, end) = &mut rows[row as usize];
                    *end += u32::from(*last != column as u32);
                    *last = column as u32;
                    columns[*end as usize - 1] = column;
                    places[i * size + local as usize] = *end - 1;
                }
            }
        }
        let values = vec![0.0; columns.len()];
        let pattern = SparsityPattern::try_from_offsets_and_indices(count, count, offsets, columns);
        pattern
            .ok()
            .and_then(|pattern| CsrMatrix::try_from_pattern_and_values(pattern, values).ok())
            .expect("rows are sorted")
    }

    /// Adds `factor` times a block of a cell's matrix, which has `size` rows in all, to the values of a global one.
    #[inline]
    pub fn add(
        &self,
        cell: usize,
        size: usize,
        [rows, columns]: [Range<usize>; 2],
        factor: f64,
        block: &[f64],
        values: &mut [f64],
    ) {
        let places = &self.0[cell * size * size..][rows.start * size..rows.end * size];
        let mut add = |places: &[u32], entries: &[f64]| {
            places.iter().zip(entries).for_each(|(&place, entry)| values[place as usize] += factor * entry);
        };
        if columns.len() == size {
            return add(places, block);
        }
        for (places, entries) in places.chunks_exact(size).zip(block.chunks_exact(columns.len())) {
            add(&places[columns.clone()], entries);
        }
    }

    pub fn bytes(&self) -> usize {
        4 * self.0.capacity()
    }
}
