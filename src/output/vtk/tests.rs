use vtkio::Vtk;
use vtkio::model::{Attribute, CellType, DataSet, UnstructuredGridPiece};

use super::{add_nodes, pvd, vtu};
use crate::mesh::{Simplex, box_mesh};
use crate::output::Frame;

fn vtk_order(dimension: usize, degree: usize) -> Vec<[u8; 4]> {
    let mut order = Vec::new();
    add_nodes(&[0, 1, 2, 3][..=dimension], degree as u8, [0; 4], &mut order);
    order
}

/// A unit box whose cells share no nodes, with a node order unlike VTK's. The solution is x.
fn frame<const D: usize>(degree: usize) -> Frame {
    let mesh = box_mesh([[0.0; D], [1.0; D]], [2; D]);
    let mut lattice = vtk_order(D, degree);
    lattice[D + 1..].sort_unstable();
    let place =
        |cell, node: &[u8; 4]| mesh.simplex(cell).point(&node.map(|steps| f64::from(steps) / degree as f64));
    let points: Vec<_> =
        (0..mesh.cell_count()).flat_map(|cell| lattice.iter().map(move |node| place(cell, node))).collect();
    Frame {
        velocity: Vec::new(),
        pressure: Vec::new(),
        species: Vec::new(),
        time: 0.5,
        dimension: D,
        degree,
        lattice: lattice.iter().flat_map(|node| node[..=D].to_vec()).collect(),
        vertex_count: 0,
        curved: false,
        points: points.iter().flat_map(|point| &point[..D]).copied().collect(),
        cells: (0..points.len() as u32).collect(),
        solution: points.iter().map(|point| point[0]).collect(),
        dual: points.iter().map(|point| -point[0] as f32).collect(),
        indicators: (0..mesh.cell_count()).map(|cell| cell as f32 - 0.5).collect(),
        error: (degree > 1).then(|| vec![0.25; points.len()]),
    }
}

fn values(attributes: &[Attribute], name: &str) -> Option<Vec<f64>> {
    match attributes.iter().find(|attribute| attribute.name() == name)? {
        Attribute::DataArray(array) => array.data.cast_into(),
        Attribute::Field { .. } => None,
    }
}

fn read_back(frame: &Frame) -> UnstructuredGridPiece {
    let DataSet::UnstructuredGrid { mut pieces, .. } = Vtk::parse_xml(&vtu(frame)[..]).unwrap().data else {
        panic!()
    };
    pieces.remove(0).into_loaded_piece_data(None).unwrap()
}

fn check<const D: usize>(types: [CellType; 3]) {
    for degree in 1..=4 {
        let frame = frame::<D>(degree);
        let piece = read_back(&frame);
        let doubles = |singles: &Vec<f32>| singles.iter().map(|&value| f64::from(value)).collect::<Vec<_>>();
        assert_eq!(values(&piece.data.point, "solution").unwrap(), frame.solution);
        assert_eq!(values(&piece.data.point, "dual").unwrap(), doubles(&frame.dual));
        assert_eq!(values(&piece.data.point, "error"), frame.error.as_ref().map(doubles));
        assert_eq!(values(&piece.data.cell, "indicator").unwrap(), doubles(&frame.indicators));
        assert_eq!(piece.cells.types, vec![types[degree.min(3) - 1]; frame.indicators.len()]);

        let points: Vec<f64> = piece.points.cast_into().unwrap();
        let point = |node: u64| -> [f64; 3] { points[3 * node as usize..][..3].try_into().unwrap() };
        let (connectivity, offsets) = piece.cells.cell_verts.into_xml();
        let order = vtk_order(D, degree);
        assert_eq!(offsets.last(), Some(&(connectivity.len() as u64)));
        for cell in connectivity.chunks_exact(order.len()) {
            // Missing vertices lie along the remaining axes, so that one rule tells the orientation.
            let lifted = |index: usize| {
                std::array::from_fn(|axis| point(cell[0])[axis] + f64::from(u8::from(axis + 1 == index)))
            };
            let simplex = Simplex::new(
                3,
                std::array::from_fn(|index| if index <= D { point(cell[index]) } else { lifted(index) }),
            );
            let [a, b, c] = [1, 2, 3].map(|index| simplex.gradients[index]);
            assert!(nalgebra_sparse::na::Matrix3::from([a, b, c]).determinant() > 0.0);
            for (&node, steps) in cell.iter().zip(&order) {
                let at = simplex.barycentric(&point(node));
                assert!((0..4).all(|i| (at[i] * degree as f64 - f64::from(steps[i])).abs() < 1e-12));
            }
        }
    }
}

#[test]
fn frames_are_read_back_in_every_dimension_and_degree() {
    use CellType::*;
    check::<1>([Line, QuadraticEdge, LagrangeCurve]);
    check::<2>([Triangle, QuadraticTriangle, LagrangeTriangle]);
    check::<3>([Tetra, QuadraticTetra, LagrangeTetrahedron]);
}

/// The parametric coordinates of VTK 9's Lagrange cells of degree 4, times 4.
#[test]
fn nodes_are_in_the_order_of_vtk() {
    let digits = |dimension: usize| {
        let node = |steps: &[u8; 4]| steps[1..=dimension].iter().map(u8::to_string).collect::<String>();
        vtk_order(dimension, 4).iter().map(node).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(digits(1), "0 4 1 2 3");
    assert_eq!(digits(2), "00 40 04 10 20 30 31 22 13 03 02 01 11 21 12");
    assert_eq!(
        digits(3),
        "000 400 040 004 100 200 300 310 220 130 030 020 010 001 002 003 301 202 103 031 022 013 101 201 102 121 112 211 011 012 021 110 120 210 111"
    );
}

#[test]
fn a_series_lists_times_and_keeps_names_as_text() {
    let series = pvd(&[(0.25, "a.vtu"), (1e-7, "R&D \"<2>\".vtu")]);
    assert!(series.contains("<DataSet timestep=\"0.25\" file=\"a.vtu\"/>"));
    assert!(series.contains("<DataSet timestep=\"1e-7\" file=\"R&amp;D &quot;&lt;2>&quot;.vtu\"/>"));
}
