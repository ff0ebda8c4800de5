//! Riemannian metrics in the plane: what "one cell long" means at a point, in each direction.

use crate::mesh::Point;
use crate::mesh::walk::twice_area;

/// The symmetric matrix [[xx, xy], [xy, yy]].
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SymmetricTensor {
    pub xx: f64,
    pub xy: f64,
    pub yy: f64,
}

impl SymmetricTensor {
    pub const IDENTITY: Self = Self { xx: 1.0, xy: 0.0, yy: 1.0 };

    /// v vᵀ
    #[inline]
    pub fn outer(v: &Point<2>) -> Self {
        Self { xx: v[0] * v[0], xy: v[0] * v[1], yy: v[1] * v[1] }
    }

    /// With the first value along the unit vector `axis` and the second across it.
    pub fn from_principal(values: [f64; 2], axis: &Point<2>) -> Self {
        Self::outer(axis) * values[0] + Self::outer(&[-axis[1], axis[0]]) * values[1]
    }

    /// The eigenvalues, the larger first, and the unit eigenvector of the larger.
    pub fn principal(&self) -> ([f64; 2], Point<2>) {
        let half = 0.5 * (self.xx - self.yy);
        let radius = (half * half + self.xy * self.xy).sqrt();
        let larger = 0.5 * self.trace() + radius;
        let axis = if half >= 0.0 { [half + radius, self.xy] } else { [self.xy, radius - half] };
        let length = (axis[0] * axis[0] + axis[1] * axis[1]).sqrt();
        if length == 0.0 {
            return ([larger; 2], [1.0, 0.0]);
        }
        ([larger, self.determinant() / larger], [axis[0] / length, axis[1] / length])
    }

    #[inline]
    pub fn trace(&self) -> f64 {
        self.xx + self.yy
    }

    #[inline]
    pub fn determinant(&self) -> f64 {
        self.xx * self.yy - self.xy * self.xy
    }

    /// The inverse times the determinant.
    #[inline]
    pub fn adjugate(&self) -> Self {
        Self { xx: self.yy, xy: -self.xy, yy: self.xx }
    }

    /// tr(self · other)
    #[inline]
    pub fn contract(&self, other: &Self) -> f64 {
        self.xx * other.xx + 2.0 * self.xy * other.xy + self.yy * other.yy
    }

    /// Σ e eᵀ over the edges of a triangle.
    #[inline]
    fn of_edges([a, b, c]: [&Point<2>; 3]) -> Self {
        let edge = |p: &Point<2>, q: &Point<2>| Self::outer(&[p[0] - q[0], p[1] - q[1]]);
        edge(a, b) + edge(b, c) + edge(c, a)
    }

    /// 1 for a triangle that is equilateral in this metric, whatever its size; 0 if flat; negative if it runs
    /// clockwise.
    #[inline]
    pub fn quality(&self, corners: [&Point<2>; 3]) -> f64 {
        let area = twice_area(corners[0], corners[1], corners[2]);
        area * (12.0 * self.determinant()).sqrt() / self.contract(&Self::of_edges(corners))
    }
}

impl std::ops::Add for SymmetricTensor {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { xx: self.xx + other.xx, xy: self.xy + other.xy, yy: self.yy + other.yy }
    }
}

impl std::ops::Mul<f64> for SymmetricTensor {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self { xx: self.xx * factor, xy: self.xy * factor, yy: self.yy * factor }
    }
}

/// The metric `shape / size²`. Size and shape are kept apart because they are averaged apart.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Metric {
    /// The geometric mean of the longest and the shortest edge of length 1.
    pub size: f64,
    /// Has determinant 1; its larger eigenvalue is the aspect ratio.
    pub shape: SymmetricTensor,
}

impl Metric {
    pub fn from_tensor(tensor: SymmetricTensor) -> Self {
        let area = 1.0 / tensor.determinant().sqrt();
        Self { size: area.sqrt(), shape: tensor * area }
    }

    /// Asks for edges of the first length along the unit vector `axis` and of the second across it.
    pub fn from_lengths(lengths: [f64; 2], axis: &Point<2>) -> Self {
        let aspect = lengths[1] / lengths[0];
        let shape = SymmetricTensor::from_principal([aspect, 1.0 / aspect], axis);
        Self { size: (lengths[0] * lengths[1]).sqrt(), shape }
    }

    /// The shortest and the longest edge of length 1, and the direction of the shortest.
    pub fn lengths(&self) -> ([f64; 2], Point<2>) {
        let ([aspect, _], axis) = self.shape.principal();
        ([self.size / aspect.sqrt(), self.size * aspect.sqrt()], axis)
    }

    /// The metric in which all edges of a triangle have length 1.
    pub fn of_triangle(corners: [&Point<2>; 3]) -> Self {
        let area = twice_area(corners[0], corners[1], corners[2]).abs() * 3f64.sqrt();
        Self {
            size: (area / 1.5).sqrt(),
            shape: SymmetricTensor::of_edges(corners).adjugate() * (1.0 / area),
        }
    }

    /// The mean with weights that add up to 1. Scaling the sum of the shapes back to determinant 1 commutes
    /// with affine maps, so it works as well at an aspect ratio of 1,000 as at 1.
    #[inline]
    pub fn mean(parts: impl IntoIterator<Item = (f64, Self)>) -> Self {
        let (mut size, mut shape) = (0.0, SymmetricTensor::default());
        for (weight, part) in parts {
            (size, shape) = (size + weight * part.size, shape + part.shape * weight);
        }
        Self { size, shape: shape * (1.0 / shape.determinant().sqrt()) }
    }

    #[inline]
    pub fn length_squared(&self, a: &Point<2>, b: &Point<2>) -> f64 {
        self.shape.contract(&SymmetricTensor::outer(&[b[0] - a[0], b[1] - a[1]])) / (self.size * self.size)
    }

    /// The coarsest metric that is nowhere coarser than either, or None if that is `self` to within 5%.
    pub fn limited_by(&self, other: &Self) -> Option<Self> {
        // Relative to self, the other has the eigenvalues `ratio · stretch` and `ratio / stretch`.
        let ratio = (self.size / other.size).powi(2);
        let half_trace = (0.5 * self.shape.adjugate().contract(&other.shape)).max(1.0);
        let stretch = half_trace + (half_trace * half_trace - 1.0).sqrt();
        let (high, low) = (ratio * stretch, ratio / stretch);
        if high < 1.1 {
            return None;
        } else if low >= 1.0 {
            return Some(*other);
        }
        // The combination whose relative eigenvalues are `high` and 1.
        let share = (high - 1.0) / (high - low);
        let tensor = self.shape * (1.0 - share * low) + other.shape * (share * ratio);
        Some(Self { size: self.size / high.sqrt().sqrt(), shape: Self::from_tensor(tensor).shape })
    }
}
