//! The constrained Delaunay triangulation of a planar graph, and the way from it to a mesh.

use spade::handles::{
    DirectedEdgeHandle, FixedDirectedEdgeHandle, FixedFaceHandle, FixedVertexHandle, InnerTag,
};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, Point2, Triangulation, mitigate_underflow};

use super::OutlineFault;
use super::arrangement::{PlanarGraph, Segment};
use super::curves::spread_at;
use crate::mesh::walk::twice_area;
use crate::mesh::{Bulge, Chart, INTERIOR, Mesh, Point, padded};

pub type Face = FixedFaceHandle<InnerTag>;
type Edge<'a> = DirectedEdgeHandle<'a, Point2<f64>, (), CdtEdge<()>, ()>;

/// Vertex i is point i of the graph.
pub struct Triangles {
    delaunay: ConstrainedDelaunayTriangulation<Point2<f64>>,
    /// The edge of each segment; a segment that crosses another may have none.
    edges: Vec<Option<FixedDirectedEdgeHandle>>,
    /// The segment of each undirected edge, if it has one.
    segments: Vec<Option<usize>>,
}

impl Triangles {
    pub fn new(graph: &PlanarGraph) -> Result<Self, OutlineFault> {
        let points = graph.points.iter().map(|&point| mitigate_underflow(point.into())).collect();
        let ends = graph.segments.iter().map(|segment| segment.ends).collect();
        let delaunay = ConstrainedDelaunayTriangulation::try_bulk_load_cdt(points, ends, |_| {})
            .ok()
            .filter(|delaunay| delaunay.num_vertices() == graph.points.len())
            .ok_or(OutlineFault::Crowded { near: graph.points[graph.points.len() - 1] })?;
        let (mut edges, mut segments) = (Vec::new(), vec![None; delaunay.num_undirected_edges()]);
        for (index, segment) in graph.segments.iter().enumerate() {
            let [from, to] = segment.ends.map(FixedVertexHandle::from_index);
            let edge = delaunay.get_edge_from_neighbors(from, to).filter(|edge| edge.is_constraint_edge());
            let edge = edge.filter(|edge| segments[edge.as_undirected().index()].replace(index).is_none());
            edges.push(edge.map(|edge| edge.fix()));
        }
        Ok(Self { delaunay, edges, segments })
    }

    fn segment_of(&self, edge: Edge) -> Option<usize> {
        self.segments.get(edge.as_undirected().index()).copied().flatten()
    }

    /// The vertices that face a segment from its left and from its right, if it has an edge.
    pub fn apexes(&self, segment: usize) -> Option<[usize; 2]> {
        let edge = self.delaunay.directed_edge(self.edges[segment]?);
        Some([edge, edge.rev()].map(|edge| edge.next().to().index()))
    }

    /// The sides of a face, each opposite the corner with the same index. They run anticlockwise.
    fn sides(&self, face: Face) -> [Edge<'_>; 3] {
        self.delaunay.face(face).adjacent_edges()
    }

    pub fn corners(&self, face: Face) -> [usize; 3] {
        self.sides(face).map(|edge| edge.next().to().index())
    }

    pub fn segments_round(&self, face: Face) -> [Option<usize>; 3] {
        self.sides(face).map(|edge| self.segment_of(edge))
    }

    /// The faces of the domain with their regions, spread from the segments, which must all have their edges.
    pub fn cells(&self, graph: &PlanarGraph) -> Result<Vec<(Face, u16)>, OutlineFault> {
        let (mut cells, mut known) = (Vec::new(), vec![None; self.delaunay.num_all_faces()]);
        let mut waiting = Vec::new();
        for (segment, edge) in graph.segments.iter().zip(self.edges.iter().flatten()) {
            let edge = self.delaunay.directed_edge(*edge);
            let fault = OutlineFault::Crowded { near: graph.points[segment.ends[0]] };
            waiting.extend([(edge, segment.sides[0]), (edge.rev(), segment.sides[1])]);
            while let Some((edge, region)) = waiting.pop() {
                let Some(face) = edge.face().as_inner() else { continue };
                match known[face.index()].replace(region) {
                    Some(earlier) if earlier == region => continue,
                    Some(_) => return Err(fault),
                    None => cells.extend(region.map(|region| (face.fix(), region))),
                }
                let open = face.adjacent_edges().into_iter().filter(|edge| !edge.is_constraint_edge());
                waiting.extend(open.map(|edge| (edge.rev(), region)));
            }
        }
        Ok(cells)
    }

    /// The segments that keep a face's circumcentre out: it lies behind them, or within their diametral circles.
    pub fn encroached(&self, face: Face, centre: &Point<2>) -> Vec<usize> {
        let coordinates = |Point2 { x, y }| robust::Coord { x, y };
        let (mut cavity, mut segments, mut done) = (vec![face], Vec::new(), 0);
        while let Some(&face) = cavity.get(done) {
            done += 1;
            for edge in self.sides(face) {
                if let Some(segment) = self.segment_of(edge) {
                    let [a, b]: [Point<2>; 2] = edge.positions().map(Into::into);
                    if spread_at(centre, &a, &b) < 0.0 || twice_area(&a, &b, centre) <= 0.0 {
                        segments.push(segment);
                    }
                } else if let Some(next) =
                    edge.rev().face().as_inner().filter(|next| !cavity.contains(&next.fix()))
                {
                    let [a, b, c] = next.positions().map(coordinates);
                    if robust::incircle(a, b, c, coordinates((*centre).into())) > 0.0 {
                        cavity.push(next.fix());
                    }
                }
            }
            if !segments.is_empty() {
                break;
            }
        }
        segments
    }

    /// Whether the point, which lies near vertex `near`, has become a new vertex.
    pub fn insert(&mut self, point: Point<2>, near: usize) -> bool {
        let (count, hint) = (self.delaunay.num_vertices(), FixedVertexHandle::from_index(near));
        self.delaunay
            .insert_with_hint(mitigate_underflow(point.into()), hint)
            .is_ok_and(|new| new.index() == count)
    }

    /// The chart of a face that has an arc.
    pub fn chart(&self, graph: &PlanarGraph, (face, region): (Face, u16)) -> Option<Chart> {
        let circles = self.segments_round(face).map(|segment| graph.segments[segment?].circle);
        circles.iter().any(Option::is_some).then(|| {
            let corners = self.corners(face).map(|corner| graph.points[corner]);
            let bulge = |i: usize| {
                let (from, to) = (&corners[(i + 1) % 3], &corners[(i + 2) % 3]);
                circles[i].map(|circle| Bulge::of_arc(from, to, &circle.centre)).unwrap_or_default()
            };
            Chart::new(corners, [0, 1, 2].map(bulge), region)
        })
    }

    pub fn mesh(&self, graph: &PlanarGraph, cells: &[(Face, u16)]) -> Mesh {
        let vertices = graph.points.iter().map(|point| padded(point)).collect();
        let mut mesh = Mesh { dimension: 2, vertices, ..Mesh::default() };
        let label = |segment: Option<usize>| {
            segment.map(|index| &graph.segments[index]).map_or(INTERIOR, |segment: &Segment| segment.label)
        };
        for &(face, _) in cells {
            mesh.cells.extend(self.corners(face).map(|corner| corner as u32));
            mesh.labels.extend(self.segments_round(face).map(label));
        }
        let regions: Vec<u16> = cells.iter().map(|cell| cell.1).collect();
        let charts =
            cells.iter().enumerate().filter_map(|(index, &cell)| Some((index, self.chart(graph, cell)?)));
        mesh.set_patches(&regions, charts.collect());
        // This also drops the points that no cell uses.
        mesh.along_curve()
    }
}
