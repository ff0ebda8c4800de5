//! The rings as constraints of a triangulation, and the way back to a labelled mesh.

use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{Point2, Triangulation};

use super::{Delaunay, OutlineFault, Ring, SAME_VERTEX, SPARE_VERTICES};
use crate::mesh::{INTERIOR, Label, Mesh, Point, distance_squared};

pub struct Corner {
    point: Point<2>,
    label: Label,
    ring: usize,
    next: usize,
}

/// The rings' vertices in one list. They are meshed in coordinates near 1, so that units do not matter.
pub struct Contour {
    pub vertices: Vec<Corner>,
    /// Per ring: its first vertex, and its signed area in scaled coordinates.
    pub starts: Vec<usize>,
    pub areas: Vec<f64>,
    origin: Point<2>,
    pub scale: f64,
}

impl Contour {
    pub fn new(rings: &[Ring]) -> Result<Self, OutlineFault> {
        let outline = Mesh { vertices: rings[0].iter().map(|vertex| vertex.0).collect(), ..Mesh::default() };
        let [low, high] = outline.bounds();
        let extent = (high[0] - low[0]).max(high[1] - low[1]);
        let scale = extent.log2().ceil().exp2();
        let origin = low.map(|coordinate| coordinate - scale);
        let mut boundary =
            Self { vertices: Vec::new(), starts: Vec::new(), areas: Vec::new(), origin, scale };
        let is_same = |a: &Point<2>, b: &Point<2>| distance_squared(a, b).sqrt() <= SAME_VERTEX * extent;

        for (ring, given) in rings.iter().enumerate() {
            let mut distinct = given.clone();
            distinct.dedup_by(|later, earlier| is_same(&later.0, &earlier.0));
            distinct.pop_if(|last| is_same(&last.0, &given[0].0));
            if distinct.len() < 3 {
                return Err(OutlineFault::NoArea { ring });
            }
            let is_near = |point: &Point<2>| {
                (0..2).all(|i| (low[i] - scale / 4.0..high[i] + scale / 4.0).contains(&point[i]))
            };
            if !distinct.iter().all(|vertex| is_near(&vertex.0)) {
                return Err(OutlineFault::Outside { ring });
            }
            let (start, count) = (boundary.vertices.len(), distinct.len());
            let offset = |index: usize| [0, 1].map(|i| (distinct[index].0[i] - distinct[0].0[i]) / scale);
            let fan = (2..count).map(|i| offset(i - 1)[0] * offset(i)[1] - offset(i - 1)[1] * offset(i)[0]);
            if fan.clone().all(|part| part.abs() <= SAME_VERTEX * SAME_VERTEX) {
                return Err(OutlineFault::NoArea { ring });
            }
            boundary.starts.push(start);
            boundary.areas.push(fan.sum::<f64>() / 2.0);
            for (index, (point, label)) in distinct.into_iter().enumerate() {
                boundary.vertices.push(Corner { point, label, ring, next: start + (index + 1) % count });
            }
        }
        Ok(boundary)
    }

    /// The rings, with their edges cut into pieces of about `size` in scaled coordinates.
    pub fn subdivided(&self, size: f64) -> Vec<Ring> {
        let length =
            |vertex: &Corner| distance_squared(&vertex.point, &self.vertices[vertex.next].point).sqrt();
        let perimeter: f64 = self.vertices.iter().map(length).sum();
        let size = (size * self.scale).max(perimeter / SPARE_VERTICES as f64);
        let mut rings = vec![Ring::new(); self.starts.len()];
        for vertex in &self.vertices {
            let [a, b] = [vertex.point, self.vertices[vertex.next].point];
            let pieces = (length(vertex) / size).round().max(1.0);
            let point =
                |piece: u32| [0, 1].map(|axis| a[axis] + f64::from(piece) / pieces * (b[axis] - a[axis]));
            rings[vertex.ring].extend((0..pieces as u32).map(|piece| (point(piece), vertex.label)));
        }
        rings
    }

    fn scaled(&self, vertex: usize) -> Point2<f64> {
        [0, 1].map(|axis| (self.vertices[vertex].point[axis] - self.origin[axis]) / self.scale).into()
    }

    /// Corner i of the boundary is vertex i of the triangulation.
    pub fn triangulate(&self) -> Result<Delaunay, OutlineFault> {
        let count = self.vertices.len();
        let mut points: Vec<_> = (0..count).map(|vertex| self.scaled(vertex)).collect();
        let mut seen = rustc_hash::FxHashMap::default();
        for (vertex, point) in points.iter().enumerate() {
            if let Some(earlier) = seen.insert([point.x.to_bits(), point.y.to_bits()], vertex) {
                return Err(self.meeting(vertex, earlier, self.vertices[vertex].point));
            }
        }
        // A frame keeps the convex hull, with its slivers along straight sides, away from the outline.
        points.extend([[0.25, 0.25], [2.75, 0.25], [2.75, 2.75], [0.25, 2.75]].map(Point2::from));
        let edges = (0..count).map(|vertex| [vertex, self.vertices[vertex].next]).collect();
        let delaunay = Delaunay::try_bulk_load_cdt(points, edges, |_| {})
            .map_err(|_| OutlineFault::NoArea { ring: 0 })?;
        // An edge is missing if it crosses another, and is in two parts if a vertex lies on it.
        match (0..count).find(|&vertex| self.edge(&delaunay, vertex).is_none()) {
            Some(vertex) => Err(self.find_meeting(vertex)),
            None => Ok(delaunay),
        }
    }

    /// The whole edge from `vertex` to its successor, if the triangulation has it.
    pub fn edge(&self, delaunay: &Delaunay, vertex: usize) -> Option<FixedDirectedEdgeHandle> {
        let [from, to] = [vertex, self.vertices[vertex].next].map(FixedVertexHandle::from_index);
        delaunay
            .get_edge_from_neighbors(from, to)
            .filter(|edge| edge.is_constraint_edge())
            .map(|edge| edge.fix())
    }

    /// What the edge that starts at `vertex` runs into.
    fn find_meeting(&self, vertex: usize) -> OutlineFault {
        let ends = |vertex: usize| [vertex, self.vertices[vertex].next].map(|end| self.vertices[end].point);
        let side = |[a, b]: [Point<2>; 2], p: Point<2>| {
            (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])
        };
        let [a, b] = ends(vertex);
        let meetings = (0..self.vertices.len()).filter_map(|other| {
            let [from, to] = [a, b].map(|end| side(ends(other), end));
            let share = from / (from - to);
            let straddles = ends(other).map(|end| side([a, b], end)).iter().product::<f64>() <= 0.0;
            let near = [0, 1].map(|i| a[i] + share * (b[i] - a[i]));
            (straddles && share > 0.0 && share < 1.0).then(|| self.meeting(vertex, other, near))
        });
        meetings.into_iter().next().unwrap_or_else(|| self.meeting(vertex, vertex, a))
    }

    fn meeting(&self, one: usize, another: usize, near: Point<2>) -> OutlineFault {
        let [a, b] = [one, another].map(|vertex| self.vertices[vertex].ring);
        OutlineFault::Meets { ring: a.max(b), other: a.min(b), near }
    }

    pub fn extract(&self, delaunay: &Delaunay, outside: &[bool]) -> Mesh<2> {
        let unscaled = |point: Point2<f64>| {
            [point.x * self.scale + self.origin[0], point.y * self.scale + self.origin[1]]
        };
        let mut points: Vec<_> = delaunay.vertices().map(|vertex| unscaled(vertex.position())).collect();
        let mut labels = vec![INTERIOR; delaunay.num_undirected_edges()];
        for (index, vertex) in self.vertices.iter().enumerate() {
            // Vertices that split an edge are put back on it, so that a side at x = 1 stays exactly there.
            let [a, b] = [vertex.point, self.vertices[vertex.next].point];
            let length_squared = distance_squared(&a, &b);
            points[index] = a;
            for piece in self.pieces(delaunay, index) {
                let piece = delaunay.directed_edge(piece);
                labels[piece.as_undirected().index()] = vertex.label;
                let end = piece.to().index();
                if end != vertex.next {
                    let share = (distance_squared(&a, &points[end]) / length_squared).sqrt();
                    points[end] = [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]));
                }
            }
        }

        let mut mesh = Mesh::default();
        let mut numbers = vec![None; points.len()];
        for face in delaunay.inner_faces().filter(|face| !outside[face.index()]) {
            for edge in face.adjacent_edges() {
                let opposite = edge.next().to().index();
                mesh.cells.push(*numbers[opposite].get_or_insert_with(|| {
                    mesh.vertices.push(points[opposite]);
                    mesh.vertices.len() as u32 - 1
                }));
                mesh.labels.push(labels[edge.as_undirected().index()]);
            }
        }
        mesh
    }

    /// The parts that the edge from `vertex` has been split into, in order. Two parts meet at each vertex of a ring.
    fn pieces(&self, delaunay: &Delaunay, vertex: usize) -> Vec<FixedDirectedEdgeHandle> {
        let parts_from =
            |vertex| delaunay.vertex(vertex).out_edges().filter(|edge| edge.is_constraint_edge());
        for mut piece in parts_from(FixedVertexHandle::from_index(vertex)) {
            let mut pieces = vec![piece.fix()];
            while piece.to().index() >= self.vertices.len() {
                let Some(next) = parts_from(piece.to().fix()).find(|next| next.to() != piece.from()) else {
                    break;
                };
                piece = next;
                pieces.push(piece.fix());
            }
            if piece.to().index() == self.vertices[vertex].next {
                return pieces;
            }
        }
        Vec::new()
    }
}
