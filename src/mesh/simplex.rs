//! The geometry of one interval, triangle or tetrahedron.

use crate::linalg::dense::larger;

/// Coordinates beyond the dimension of the domain are zero. Code that works in the plane alone uses `Point<2>`.
pub type Point<const N: usize = 3> = [f64; N];

/// Barycentric coordinates; entries beyond the simplex's vertices are zero.
pub type Barycentric = [f64; 4];

/// The point that starts with these coordinates.
#[inline]
pub fn padded(coordinates: &[f64]) -> Point {
    std::array::from_fn(|axis| coordinates.get(axis).copied().unwrap_or(0.0))
}

/// The x and y of a point.
#[inline]
pub fn plane(point: &Point) -> Point<2> {
    [point[0], point[1]]
}

#[inline]
pub fn dot<const N: usize>(a: &Point<N>, b: &Point<N>) -> f64 {
    (1..N).fold(a[0] * b[0], |sum, i| sum + a[i] * b[i])
}

#[inline]
pub fn distance_squared<const N: usize>(a: &Point<N>, b: &Point<N>) -> f64 {
    let difference: Point<N> = std::array::from_fn(|i| a[i] - b[i]);
    dot(&difference, &difference)
}

/// The lowest and the highest corner of the box round some points.
#[inline]
pub fn bounding_box<'a, const N: usize>(points: impl IntoIterator<Item = &'a Point<N>>) -> [Point<N>; 2] {
    points.into_iter().fold([[f64::INFINITY; N], [f64::NEG_INFINITY; N]], |[low, high], point| {
        [std::array::from_fn(|i| low[i].min(point[i])), std::array::from_fn(|i| high[i].max(point[i]))]
    })
}

/// Σ `weights[i]` `vectors[i]`
#[inline]
fn weighted_sum(weights: &[f64], vectors: &[Point]) -> Point {
    let terms = weights.iter().zip(vectors);
    terms.fold([0.0; 3], |[x, y, z], (w, vector)| [x + w * vector[0], y + w * vector[1], z + w * vector[2]])
}

/// A simplex in either orientation, with its affine map.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Simplex {
    pub dimension: usize,
    /// The first `dimension` + 1 entries are used.
    pub vertices: [Point; 4],
    /// ∇λᵢ: normal to facet i, pointing inwards, with length 1 / height. The unused entries are zero.
    pub gradients: [Point; 4],
    pub volume: f64,
}

impl Simplex {
    #[inline]
    pub fn new(dimension: usize, vertices: [Point; 4]) -> Self {
        // Padding the edge matrix with the identity lets one cofactor formula serve every dimension.
        let edge = |i: usize, unit: Point| {
            let ([x, y, z], from) = (vertices[i], vertices[0]);
            if i <= dimension { [x - from[0], y - from[1], z - from[2]] } else { unit }
        };
        let [a, b, c] = [edge(1, [1.0, 0.0, 0.0]), edge(2, [0.0, 1.0, 0.0]), edge(3, [0.0, 0.0, 1.0])];
        let cross = |u: Point, v: Point| {
            [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]]
        };
        let cofactors = [cross(b, c), cross(c, a), cross(a, b)];
        let determinant = dot(&a, &cofactors[0]);
        let inverse = 1.0 / determinant;
        let mut gradients = [[0.0; 3]; 4];
        for i in 0..dimension.min(3) {
            for axis in 0..3 {
                gradients[i + 1][axis] = cofactors[i][axis] * inverse;
                gradients[0][axis] -= gradients[i + 1][axis];
            }
        }
        Self { dimension, vertices, gradients, volume: determinant.abs() / [1.0, 1.0, 2.0, 6.0][dimension] }
    }

    /// The commonest case, with a third of the arithmetic.
    #[inline(always)]
    pub(super) fn triangle(vertices: [Point; 4]) -> Self {
        let edge = |i: usize| [vertices[i][0] - vertices[0][0], vertices[i][1] - vertices[0][1]];
        let ([ax, ay], [bx, by]) = (edge(1), edge(2));
        let determinant = ax * by - ay * bx;
        let inverse = 1.0 / determinant;
        let (first, second) = ([by * inverse, -bx * inverse, 0.0], [-ay * inverse, ax * inverse, 0.0]);
        let gradients = [[-first[0] - second[0], -first[1] - second[1], 0.0], first, second, [0.0; 3]];
        Self { dimension: 2, vertices, gradients, volume: 0.5 * determinant.abs() }
    }

    /// The vertices that are used.
    #[inline]
    pub fn corners(&self) -> &[Point] {
        &self.vertices[..self.dimension + 1]
    }

    #[inline]
    pub fn point(&self, at: &Barycentric) -> Point {
        weighted_sum(at, self.corners())
    }

    /// Of the linear function with these values at the vertices.
    pub fn gradient(&self, values: &[f64]) -> Point {
        weighted_sum(values, &self.gradients[..self.dimension + 1])
    }

    pub fn centroid(&self) -> Point {
        self.point(&[1.0 / (self.dimension + 1) as f64; 4])
    }

    #[inline]
    pub fn barycentric(&self, point: &Point) -> Barycentric {
        let offset: Point = std::array::from_fn(|axis| point[axis] - self.vertices[0][axis]);
        let mut at = [1.0, 0.0, 0.0, 0.0];
        for i in 0..4 {
            at[i] += dot(&self.gradients[i], &offset);
        }
        at
    }

    /// The longest edge.
    pub fn diameter(&self) -> f64 {
        let mut longest = 0.0;
        for i in 1..self.dimension + 1 {
            for j in 0..i {
                longest = larger(longest, distance_squared(&self.vertices[i], &self.vertices[j]));
            }
        }
        longest.sqrt()
    }

    pub fn least_height(&self) -> f64 {
        1.0 / self.gradients.iter().map(|g| dot(g, g)).fold(0.0, larger).sqrt()
    }

    /// The longest chord parallel to `direction`, in multiples of `direction`.
    pub fn chord(&self, direction: &Point) -> f64 {
        2.0 / self.gradients.iter().map(|g| dot(g, direction).abs()).sum::<f64>()
    }

    /// Measure of the facet opposite vertex `facet`; 1 for the end of an interval.
    pub fn facet_measure(&self, facet: usize) -> f64 {
        self.dimension as f64 * self.volume * dot(&self.gradients[facet], &self.gradients[facet]).sqrt()
    }

    /// The vertices of the facet opposite vertex `facet`, in order; the first `dimension` entries are used.
    pub fn facet_vertices(&self, facet: usize) -> [Point; 3] {
        std::array::from_fn(|i| self.vertices[i + usize::from(i >= facet)])
    }

    /// A coordinate that the facet's vertices share is kept exactly, as conditions such as x >= 1 need.
    pub fn facet_centroid(&self, facet: usize) -> Point {
        let dimension = self.dimension;
        let vertices = self.facet_vertices(facet);
        let offset = |axis: usize| (1..dimension).map(|i| vertices[i][axis] - vertices[0][axis]).sum::<f64>();
        std::array::from_fn(|axis| vertices[0][axis] + offset(axis) / dimension as f64)
    }
}
