//! A record of numbers for each cell of a family of grids, kept from slab to slab and from cycle to cycle.

use crate::Result;

/// Records are held in blocks of this many, so that growing never copies them.
const BLOCK: usize = 512;

#[derive(Default)]
pub struct CellCache {
    /// By a cell's key: 1 + its place among the records, or 0.
    places: Vec<u32>,
    blocks: Vec<Vec<f64>>,
    /// For each record, whether it was asked for since the last clearance.
    used: Vec<bool>,
    length: usize,
}

impl CellCache {
    /// The record of a cell. If there is none yet, `append` pushes its `length` numbers.
    pub fn record(
        &mut self,
        key: usize,
        length: usize,
        append: &mut dyn FnMut(&mut Vec<f64>) -> Result<()>,
    ) -> Result<&[f64]> {
        if self.places.len() <= key {
            self.places.resize(key + 1, 0);
        }
        if self.places[key] == 0 {
            let block = self.used.len() / BLOCK;
            self.blocks.resize_with(block + 1, || Vec::with_capacity(BLOCK * length));
            append(&mut self.blocks[block])?;
            self.used.push(true);
            (self.places[key], self.length) = (self.used.len() as u32, length);
        }
        let place = self.places[key] as usize - 1;
        self.used[place] = true;
        Ok(&self.blocks[place / BLOCK][place % BLOCK * length..][..length])
    }

    /// Drops the records that were not asked for since the last call: mostly those of cells that have been bisected.
    pub fn drop_unused(&mut self) {
        let (length, mut count) = (self.length, 0);
        let (mut new_places, mut record) = (vec![0; self.used.len() + 1], vec![0.0; length]);
        for place in (0..self.used.len()).filter(|&place| self.used[place]) {
            record.copy_from_slice(&self.blocks[place / BLOCK][place % BLOCK * length..][..length]);
            self.blocks[count / BLOCK][count % BLOCK * length..][..length].copy_from_slice(&record);
            count += 1;
            new_places[place + 1] = count as u32;
        }
        self.places.iter_mut().for_each(|place| *place = new_places[*place as usize]);
        self.blocks.truncate(count.div_ceil(BLOCK));
        if let Some(last) = self.blocks.get_mut(count / BLOCK) {
            last.truncate(count % BLOCK * length);
        }
        self.used = vec![false; count];
    }

    pub fn bytes(&self) -> usize {
        4 * self.places.capacity() + self.used.len() + 8 * self.blocks.len() * BLOCK * self.length
    }
}
