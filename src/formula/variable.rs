//! What a formula may depend on.

/// The value of a field, or one of its derivatives in space.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Derivative {
    Value,
    First(u8),
    /// By two axes, of which the first is not the lower.
    Second(u8, u8),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Variable {
    Space(usize),
    Time,
    /// The number of the cell's region.
    Region,
    /// A component of the outward unit normal, on the boundary.
    Normal(usize),
    /// The share of a field's size over which Newton's method spreads a jump in it, on its way to the solution.
    Smoothing,
    /// One of the fields that are solved for, by its number.
    Field(usize, Derivative),
}

impl Variable {
    /// The value of the first field.
    pub const U: Self = Self::Field(0, Derivative::Value);

    pub fn field(self) -> Option<usize> {
        if let Self::Field(field, _) = self { Some(field) } else { None }
    }

    /// The place among x, y, z, t, and then all that is not known in advance.
    pub(super) fn index(self) -> usize {
        match self {
            Self::Space(axis) => axis,
            Self::Time => 3,
            _ => 4,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Region => "region",
            Self::Normal(axis) => ["nx", "ny", "nz"][axis],
            _ => ["x", "y", "z", "t", "u"][self.index()],
        }
    }
}

/// The variables that are the same at all points of a cell or a facet.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Site {
    /// How many coordinates its points have.
    pub dimension: usize,
    pub time: f64,
    pub region: u16,
    /// Zero inside the domain.
    pub normal: [f64; 3],
    pub smoothing: f64,
}

impl Default for Site {
    fn default() -> Self {
        Self { dimension: 3, time: 0.0, region: 0, normal: [0.0; 3], smoothing: 0.0 }
    }
}

impl Site {
    pub fn in_region(region: u16, time: f64) -> Self {
        Self { time, region, ..Self::default() }
    }

    /// The value of a variable at a point of this site, where every field has the value `solution`.
    pub fn value(&self, variable: Variable, point: &[f64], solution: f64) -> f64 {
        match variable {
            Variable::Space(axis) => point.get(axis).copied().unwrap_or(0.0),
            Variable::Time => self.time,
            Variable::Smoothing => self.smoothing,
            Variable::Region => f64::from(self.region),
            Variable::Normal(axis) => self.normal[axis],
            Variable::Field(_, Derivative::Value) => solution,
            Variable::Field(..) => 0.0,
        }
    }
}

/// A time, inside the first region.
impl From<f64> for Site {
    fn from(time: f64) -> Self {
        Self { time, ..Self::default() }
    }
}
