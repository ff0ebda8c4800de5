//! Numbers that are stored for every cell of every slab, in few bytes.

/// Multiples of a unit that keeps them in range: in single precision, or only its upper half.
#[derive(Default)]
pub struct Packed {
    singles: Vec<f32>,
    halves: Vec<u16>,
    pub unit: f64,
}

impl Packed {
    pub fn new(values: &[f64]) -> Self {
        let unit = values.iter().fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
        Self { singles: values.iter().map(|value| (value / unit) as f32).collect(), halves: Vec::new(), unit }
    }

    /// Rounds to eight significant bits.
    pub fn halve(&mut self) {
        let round = |single: &f32| ((single.to_bits() + 0x8000) >> 16) as u16;
        self.halves = std::mem::take(&mut self.singles).iter().map(round).collect();
    }

    /// Zero beyond the end, so that an empty list stands for zeros.
    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        let half = || self.halves.get(index).map_or(0.0, |&half| f32::from_bits(u32::from(half) << 16));
        self.unit * f64::from(self.singles.get(index).copied().unwrap_or_else(half))
    }

    pub fn bytes(&self) -> usize {
        4 * self.singles.len() + 2 * self.halves.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_keep_sign_and_size_in_any_units() {
        let values = [3e200, -1.2345e190, 7.7e170, 0.0];
        let mut packed = Packed::new(&values);
        packed.halve();
        for (index, value) in values.iter().enumerate() {
            assert!((packed.get(index) - value).abs() <= value.abs() / 256.0);
        }
        assert_eq!((packed.bytes(), packed.get(4)), (8, 0.0));
    }
}
