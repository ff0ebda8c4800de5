//! Boxes that wrap round. A vertex on a periodic side is stored once for each side, so every cell keeps its shape.

use rustc_hash::FxHashMap;

use super::{INTERIOR, Mesh, Point};

impl Mesh {
    pub fn is_periodic(&self) -> bool {
        self.periodic != [false; 3]
    }

    /// Joins the opposite sides of a box along these axes. The sides must carry the same vertices, and every edge must
    /// be shorter than half the period, so that its ends tell it from all others.
    pub fn wrap(&mut self, axes: [bool; 3]) {
        self.periodic = axes;
        let is_joined = |label: usize| axes.get((label - 1) / 2) == Some(&true);
        for label in
            self.labels.iter_mut().filter(|label| **label != INTERIOR && is_joined(usize::from(**label)))
        {
            *label = INTERIOR;
        }
    }

    /// For each vertex, the first one that is the same point of the wrapped box.
    pub fn originals(&self) -> Vec<u32> {
        let [low, high] = self.bounds();
        let mut first = FxHashMap::default();
        let original = |(point, vertex): (&Point, u32)| {
            let wraps =
                |axis: usize| self.periodic[axis] && (point[axis] == low[axis] || point[axis] == high[axis]);
            if !(0..3).any(wraps) {
                return vertex;
            }
            let mut key = [0; 3];
            (0..3).filter(|&axis| !wraps(axis)).for_each(|axis| key[axis] = (point[axis] + 0.0).to_bits());
            (0..3).filter(|&axis| wraps(axis)).for_each(|axis| key[axis] = u64::MAX);
            *first.entry(key).or_insert(vertex)
        };
        self.vertices.iter().zip(0..).map(original).collect()
    }

    /// The cells with the copies of a vertex under one number, and the count of those numbers.
    pub fn joined_cells(&self) -> (std::borrow::Cow<'_, [u32]>, usize) {
        if !self.is_periodic() {
            return (self.cells.as_slice().into(), self.vertices.len());
        }
        let (mut numbers, mut count) = (self.originals(), 0);
        for vertex in 0..numbers.len() {
            let is_original = numbers[vertex] as usize == vertex;
            numbers[vertex] = if is_original { count } else { numbers[numbers[vertex] as usize] };
            count += u32::from(is_original);
        }
        (self.cells.iter().map(|&vertex| numbers[vertex as usize]).collect(), count as usize)
    }
}
