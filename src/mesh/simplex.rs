//! The geometry of one interval, triangle or tetrahedron.

use crate::linalg::dense::larger;

pub type Point<const D: usize> = [f64; D];

/// Barycentric coordinates; entries beyond the simplex's vertices are zero.
pub type Barycentric = [f64; 4];

#[inline]
pub fn dot<const D: usize>(a: &Point<D>, b: &Point<D>) -> f64 {
    (1..D).fold(a[0] * b[0], |sum, i| sum + a[i] * b[i])
}

#[inline]
pub fn distance_squared<const D: usize>(a: &Point<D>, b: &Point<D>) -> f64 {
    let difference: Point<D> = std::array::from_fn(|i| a[i] - b[i]);
    dot(&difference, &difference)
}

/// A simplex in either orientation, with its affine map.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Simplex<const D: usize> {
    /// The first D + 1 entries are used.
    pub vertices: [Point<D>; 4],
    /// ∇λᵢ: normal to facet i, pointing inwards, with length 1 / height.
    pub gradients: [Point<D>; 4],
    pub volume: f64,
}

impl<const D: usize> Simplex<D> {
    #[inline]
    pub fn new(vertices: [Point<D>; 4]) -> Self {
        // Padding the edge matrix with the identity lets one cofactor formula serve every dimension.
        let mut edges = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        for i in 0..D {
            for axis in 0..D {
                edges[i][axis] = vertices[i + 1][axis] - vertices[0][axis];
            }
        }
        let cofactor = |i: usize, axis: usize| {
            let (a, b) = (edges[(i + 1) % 3], edges[(i + 2) % 3]);
            a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3]
        };
        let determinant: f64 = (0..D).map(|axis| edges[0][axis] * cofactor(0, axis)).sum();
        let inverse = 1.0 / determinant;
        let mut gradients = [[0.0; D]; 4];
        for i in 0..D {
            for axis in 0..D {
                gradients[i + 1][axis] = cofactor(i, axis) * inverse;
                gradients[0][axis] -= gradients[i + 1][axis];
            }
        }
        Self { vertices, gradients, volume: determinant.abs() / [1.0, 1.0, 2.0, 6.0][D] }
    }

    #[inline]
    pub fn point(&self, at: &Barycentric) -> Point<D> {
        std::array::from_fn(|axis| (0..=D).map(|i| at[i] * self.vertices[i][axis]).sum())
    }

    /// Of the linear function with these values at the vertices.
    pub fn gradient(&self, values: &[f64]) -> Point<D> {
        std::array::from_fn(|axis| (0..=D).map(|i| values[i] * self.gradients[i][axis]).sum())
    }

    pub fn centroid(&self) -> Point<D> {
        self.point(&[1.0 / (D + 1) as f64; 4])
    }

    #[inline]
    pub fn barycentric(&self, point: &Point<D>) -> Barycentric {
        let offset: Point<D> = std::array::from_fn(|axis| point[axis] - self.vertices[0][axis]);
        let mut at = [1.0, 0.0, 0.0, 0.0];
        for i in 0..=D {
            at[i] += dot(&self.gradients[i], &offset);
        }
        at
    }

    /// The longest edge.
    pub fn diameter(&self) -> f64 {
        let mut longest = 0.0;
        for i in 1..=D {
            for j in 0..i {
                longest = larger(longest, distance_squared(&self.vertices[i], &self.vertices[j]));
            }
        }
        longest.sqrt()
    }

    pub fn least_height(&self) -> f64 {
        1.0 / self.gradients[..=D].iter().map(|g| dot(g, g)).fold(0.0, larger).sqrt()
    }

    /// The longest chord parallel to `direction`, in multiples of `direction`.
    pub fn chord(&self, direction: &Point<D>) -> f64 {
        2.0 / self.gradients[..=D].iter().map(|g| dot(g, direction).abs()).sum::<f64>()
    }

    /// Measure of the facet opposite vertex `facet`; 1 for the end of an interval.
    pub fn facet_measure(&self, facet: usize) -> f64 {
        D as f64 * self.volume * dot(&self.gradients[facet], &self.gradients[facet]).sqrt()
    }

    /// The vertices of the facet opposite vertex `facet`, in order; the first D entries are used.
    pub fn facet_vertices(&self, facet: usize) -> [Point<D>; 3] {
        std::array::from_fn(|i| self.vertices[i + usize::from(i >= facet)])
    }

    /// A coordinate that the facet's vertices share is kept exactly, as conditions such as x >= 1 need.
    pub fn facet_centroid(&self, facet: usize) -> Point<D> {
        let vertices = self.facet_vertices(facet);
        let offset = |axis: usize| (1..D).map(|i| vertices[i][axis] - vertices[0][axis]).sum::<f64>();
        std::array::from_fn(|axis| vertices[0][axis] + offset(axis) / D as f64)
    }
}
