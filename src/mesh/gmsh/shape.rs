//! Gmsh's element types, and how each is split into simplices.

use crate::mesh::{Point, distance_squared, dot};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ElementType {
    Point,
    Line,
    Triangle,
    Quadrilateral,
    Tetrahedron,
    Pyramid,
    Prism,
    Hexahedron,
}

/// (type, nodes) for orders 1 to 5, with and without interior nodes. The corners come first, then the nodes of each edge.
#[rustfmt::skip]
const TYPES: [(ElementType, &[(u8, u8)]); 8] = [
    (ElementType::Triangle, &[(2, 3), (9, 6), (20, 9), (21, 10), (22, 12), (23, 15), (24, 15), (25, 21)]),
    (ElementType::Tetrahedron, &[(4, 4), (11, 10), (137, 16), (29, 20), (32, 22), (30, 35), (33, 28), (31, 56)]),
    (ElementType::Point, &[(15, 1)]),
    (ElementType::Line, &[(1, 2), (8, 3), (26, 4), (27, 5), (28, 6)]),
    (ElementType::Quadrilateral, &[(3, 4), (16, 8), (10, 9), (39, 12), (36, 16), (40, 16), (37, 25), (41, 20), (38, 36)]),
    (ElementType::Pyramid, &[(7, 5), (19, 13), (14, 14), (125, 21), (118, 30), (126, 29), (119, 55), (127, 37), (120, 91)]),
    (ElementType::Prism, &[(6, 6), (18, 15), (13, 18), (111, 24), (90, 40), (112, 33), (91, 75), (113, 42), (106, 126)]),
    (ElementType::Hexahedron, &[(5, 8), (17, 20), (12, 27), (99, 32), (92, 64), (100, 44), (93, 125), (101, 56), (94, 216)]),
];

impl ElementType {
    /// The shape, the number of nodes, and how many of them lie inside each edge of a plane shape.
    pub fn of_type(kind: i64) -> Option<(Self, usize, u8)> {
        TYPES.iter().find_map(|(shape, types)| {
            let index = types.iter().position(|known| i64::from(known.0) == kind)?;
            let per_edge = match shape {
                Self::Triangle => [0, 1, 2, 2, 3, 3, 4, 4][index],
                Self::Quadrilateral => index.div_ceil(2) as u8,
                _ => 0,
            };
            Some((*shape, types[index].1.into(), per_edge))
        })
    }

    pub fn dimension(self) -> usize {
        [0, 1, 2, 2, 3, 3, 3, 3][self as usize]
    }

    pub fn corner_count(self) -> usize {
        [1, 2, 3, 4, 4, 5, 6, 8][self as usize]
    }

    /// The faces of a solid that is no simplex, each as a cycle of corners.
    fn faces(self) -> &'static [&'static [usize]] {
        match self {
            Self::Pyramid => &[&[0, 1, 2, 3], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]],
            Self::Prism => &[&[0, 1, 2], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
            Self::Hexahedron => {
                &[&[0, 1, 2, 3], &[4, 5, 6, 7], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6], &[3, 0, 4, 7]]
            }
            _ => &[],
        }
    }

    /// Appends the simplices of a cell to `cells`.
    ///
    /// A solid becomes the cone from its lowest-numbered corner over the faces that do not touch it. That cuts every
    /// face along the diagonal from its own lowest-numbered corner, so neighbours agree.
    pub fn split_cell(self, corners: &[u32], nodes: &[Point], cells: &mut Vec<u32>) {
        if self.corner_count() == self.dimension() + 1 {
            return cells.extend(corners);
        }
        // A corner that is repeated collapses the shape, and some of its simplices with it.
        let mut add = |simplex: &[u32]| {
            if (1..simplex.len()).all(|i| !simplex[..i].contains(&simplex[i])) {
                cells.extend(simplex);
            }
        };
        if self == Self::Quadrilateral {
            let first = best_diagonal(std::array::from_fn(|i| nodes[corners[i] as usize]));
            fan(corners, first).for_each(|triangle| add(&triangle));
        }
        let apex = corners[lowest(corners)];
        for face in self.faces() {
            let cycle: [u32; 4] = std::array::from_fn(|i| corners[face[i % face.len()]]);
            if !cycle.contains(&apex) {
                split_face(&cycle[..face.len()]).for_each(|[a, b, c]| add(&[apex, a, b, c]));
            }
        }
    }
}

/// The triangles of a face in 3D, as the solids on either side cut it.
pub fn split_face(cycle: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    fan(cycle, lowest(cycle))
}

fn lowest(corners: &[u32]) -> usize {
    (0..corners.len()).min_by_key(|&index| corners[index]).unwrap_or(0)
}

fn fan(cycle: &[u32], first: usize) -> impl Iterator<Item = [u32; 3]> {
    (2..cycle.len()).map(move |step| [0, step - 1, step].map(|offset| cycle[(first + offset) % cycle.len()]))
}

/// The corner, 0 or 1, whose diagonal gives the better worst triangle; it lies inside even if the shape is not convex.
fn best_diagonal(corners: [Point; 4]) -> usize {
    let turn = |at: usize| {
        let [a, b, c] = [3, 0, 1].map(|offset| corners[(at + offset) % 4]);
        dot(&[b[0] - a[0], b[1] - a[1]], &[c[1] - a[1], a[0] - c[0]])
    };
    let orientation = (turn(0) + turn(2)).signum();
    let quality = |first: usize| {
        let least_area = (orientation * turn(first + 1)).min(orientation * turn(first + 3));
        least_area / distance_squared(&corners[first], &corners[first + 2])
    };
    usize::from(quality(1) > quality(0))
}
