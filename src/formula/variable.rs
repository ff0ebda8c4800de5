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
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Site {
    pub time: f64,
    pub region: u16,
    /// Zero inside the domain.
    pub normal: [f64; 3],
}

impl Site {
    /// The value of a variable at a point of this site, where every field has the value `solution`.
    pub fn value(&self, variable: Variable, point: &[f64], solution: f64) -> f64 {
        match variable {
            Variable::Space(axis) => point.get(axis).copied().unwrap_or(0.0),
            Variable::Time => self.time,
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
