use proptest::prelude::*;

use super::GmshFile;
use crate::mesh::NamedMesh;
use crate::mesh::testing::{assert_close, assert_conforming, boundary_measure, region_measures, seeded};

macro_rules! fixture {
    ($name:literal) => {
        include_bytes!(concat!("../../../tests/meshes/", $name, ".msh")).as_slice()
    };
}

const PLATES: [&[u8]; 5] = [
    fixture!("plate-2.2"),
    fixture!("plate-2.2-binary"),
    fixture!("plate-4.1"),
    fixture!("plate-4.1-partitioned"),
    fixture!("plate-4.1-binary-order-2"),
];

fn read<const D: usize>(bytes: &[u8]) -> Result<NamedMesh, String> {
    let file = GmshFile::read(bytes)?;
    if file.dimension() == D { file.mesh(false) } else { Err("another dimension".into()) }
}

fn measures(named: &NamedMesh) -> Vec<(&str, f64)> {
    let measure =
        |labels: &[u16]| (boundary_measure(&named.mesh, |label| labels.contains(&label)) * 1e9).round() / 1e9;
    named.names.iter().map(|known| (known.name.as_str(), measure(&known.labels))).collect()
}

/// A text file of version 2.2. An element is its type followed by its nodes, which count from 1.
fn handwritten(nodes: &[[f64; 3]], elements: &[&[usize]]) -> Vec<u8> {
    let mut text = format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n", nodes.len());
    for (index, [x, y, z]) in nodes.iter().enumerate() {
        text += &format!("{} {x} {y} {z}\n", index + 1);
    }
    text += &format!("$EndNodes\n$Elements\n{}\n", elements.len());
    for element in elements {
        let nodes: Vec<String> = element[1..].iter().map(usize::to_string).collect();
        text += &format!("1 {} 0 {}\n", element[0], nodes.join(" "));
    }
    (text + "$EndElements\n").into_bytes()
}

#[test]
fn every_format_gives_the_same_plate() {
    for (index, bytes) in PLATES.into_iter().enumerate() {
        let plate = read::<2>(bytes).unwrap();
        assert_conforming(&plate.mesh);
        assert_close(plate.mesh.volume(), 2.0);
        assert_close(boundary_measure(&plate.mesh, |_| true), 6.0);
        assert_eq!(
            measures(&plate),
            [("Inlet pipe", 1.0), ("walls", 4.0), ("13", 2.0), ("seam", 0.0), ("fin", 1.0)]
        );
        let areas = region_measures(&plate.mesh);
        for (name, area) in [("plate", 2.0), ("left half", 1.0)] {
            let file = GmshFile::read(bytes).unwrap();
            let named = file.regions().iter().find(|known| known.name == name).unwrap();
            assert_close(named.regions.iter().map(|&region| areas[usize::from(region)]).sum(), area);
        }
        let inner: Vec<_> =
            plate.names.iter().filter(|known| known.has_inner_facets).map(|known| known.number).collect();
        assert_eq!(inner, [Some(14), Some(15)]);
        assert_eq!(plate.warnings.len(), usize::from(index == 4), "only the second order is worth a warning");
    }
}

#[test]
fn line_ends_encodings_and_unknown_sections_change_nothing() {
    let text = String::from_utf8_lossy(PLATES[2]).replace("$Nodes", "$Remarks\n$ 5\n$EndRemarks\n$Nodes");
    let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, saved.into_bytes(), text.replace('\n', "\r").into_bytes()] {
        let (read, clean) = (read::<2>(&bytes).unwrap(), read::<2>(PLATES[2]).unwrap());
        assert_eq!((read.mesh, read.names), (clean.mesh, clean.names));
    }
}

#[test]
fn big_endian_files_are_read() {
    let integers = |values: &[i32]| values.iter().flat_map(|value| value.to_be_bytes()).collect::<Vec<u8>>();
    let node =
        |number: i32, x: f64| [integers(&[number]), [x, 0.0, 0.0].map(f64::to_be_bytes).concat()].concat();
    let parts: [&[u8]; 8] = [
        b"$MeshFormat\n2.2 1 8\n",
        &integers(&[1]),
        b"\n$EndMeshFormat\n$Nodes\n2\n",
        &node(10, 1.0),
        &node(32, 3.5),
        b"\n$EndNodes\n$Elements\n1\n",
        &integers(&[1, 1, 0, 1, 10, 32]),
        b"\n$EndElements\n",
    ];
    assert_eq!(read::<1>(&parts.concat()).unwrap().mesh.vertices, [[1.0, 0.0, 0.0], [3.5, 0.0, 0.0]]);
}

#[test]
fn all_solids_are_split_conformingly() {
    for bytes in [fixture!("solids-2.2"), fixture!("solids-4.1-binary")] {
        let shapes: Vec<_> =
            GmshFile::read(bytes).unwrap().elements[3].iter().map(|cell| cell.shape as u8).collect();
        assert!((4..8).all(|shape| shapes.contains(&shape)));
        let bar = read::<3>(bytes).unwrap();
        assert_conforming(&bar.mesh);
        assert_close(bar.mesh.volume(), 3.0);
        assert_close(boundary_measure(&bar.mesh, |_| true), 14.0);
        assert_eq!(measures(&bar), [("near end", 1.0), ("floor", 3.0)]);
        assert!(bar.warnings.is_empty());
    }
}

#[test]
fn without_groups_the_geometry_numbers_the_boundaries() {
    let rod = read::<1>(fixture!("rod-4.1")).unwrap();
    assert_eq!(rod.mesh.bounds(), [[1.0, 0.0, 0.0], [4.0, 0.0, 0.0]]);
    assert_eq!(measures(&rod), [("1", 1.0), ("2", 1.0)]);
    let (cell, facet, _) = rod.mesh.boundary_facets().find(|facet| rod.names[0].labels == [facet.2]).unwrap();
    assert_eq!(rod.mesh.simplex(cell).facet_centroid(facet), [4.0, 0.0, 0.0]);
}

#[test]
fn a_dart_is_cut_along_its_inner_diagonal() {
    let nodes = [[0.0, 0.0, 0.0], [3.0, 2.0, 0.0], [0.0, 4.0, 0.0], [0.5, 2.0, 0.0]];
    for quadrilateral in [[3, 1, 2, 3, 4], [3, 2, 3, 4, 1], [3, 4, 3, 2, 1]] {
        assert_close(read::<2>(&handwritten(&nodes, &[&quadrilateral])).unwrap().mesh.volume(), 5.0);
    }
}

#[test]
fn edges_of_higher_order_are_curved_on_request() {
    // A parabola of height h adds 2h/3 to the unit square, as a quadrilateral of order 2 or a triangle of order 3.
    let square = |h: f64| {
        let nodes =
            [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.5, -h], [1.0, 0.5], [0.5, 1.0], [0.0, 0.5]];
        handwritten(&nodes.map(|[x, y]| [x, y, 0.0]), &[&[16, 1, 2, 3, 4, 5, 6, 7, 8]])
    };
    let thirds = [[0, 0], [9, 0], [0, 9], [3, -2], [6, -2], [6, 3], [3, 6], [0, 6], [0, 3]];
    let triangle =
        handwritten(&thirds.map(|[x, y]| [x.into(), y.into(), 0.0]), &[&[20, 1, 2, 3, 4, 5, 6, 7, 8, 9]]);
    let curved = |bytes: &[u8]| GmshFile::read(bytes).unwrap().mesh(true);
    for (bytes, area) in [(square(0.15), 1.1), (square(-0.15), 0.9), (triangle, 54.0)] {
        let named = curved(&bytes).unwrap();
        assert_close(region_measures(&named.mesh)[0], area);
        assert!(named.warnings.is_empty() && named.mesh.charts.len() == 1);
    }
    assert!(curved(&square(-0.4)).unwrap_err().contains("folds"));
    assert!(curved(PLATES[4]).unwrap().mesh.charts.is_empty());
}

#[test]
fn one_part_of_a_split_mesh_is_warned_of() {
    for bytes in [fixture!("plate-2.2-part_1"), fixture!("plate-4.1-part_1")] {
        assert!(read::<2>(bytes).unwrap().warnings[0].contains("only one part"));
    }
}

#[test]
fn a_hanging_node_is_warned_of() {
    let nodes = [[0.0, 0.0], [0.0, 2.0], [-1.0, 1.0], [1.0, 1.0], [0.0, 1.0]].map(|[x, y]| [x, y, 0.0]);
    let named = read::<2>(&handwritten(&nodes, &[&[2, 1, 2, 3], &[2, 1, 4, 5], &[2, 5, 4, 2]])).unwrap();
    assert!(named.warnings[0].contains("near (0, 1) touch without sharing"));
}

#[test]
fn bad_meshes_are_refused_with_the_reason() {
    let nodes = [
        [0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        [0.0, 1.0, 0.0],
        [2.0, 0.0, 0.0],
        [1.0, 1.0, 0.0],
        [0.0, -1.0, 1.0],
    ];
    let text = String::from_utf8_lossy(PLATES[2]);
    let cases = [
        (handwritten(&nodes, &[&[2, 1, 2, 4]]), "the cell at (1, 0) is degenerate"),
        (handwritten(&nodes, &[&[2, 1, 2, 3], &[2, 1, 2, 5]]), "overlap near (0.5, 0)"),
        (handwritten(&nodes, &[&[2, 1, 2, 3], &[2, 1, 2, 6]]), "Physical Volume"),
        (handwritten(&nodes, &[&[2, 1, 2, 9]]), "line 15: an element uses node 9"),
        (handwritten(&nodes, &[&[42, 1, 2, 3]]), "type 42"),
        (handwritten(&nodes, &[]), "no cells"),
        (handwritten(&[[f64::NAN; 3]], &[]), "not a number"),
        (text.replace("4.1 0 8", "4 0 8").into(), "version 4.0"),
        (text[..text.len() - 40].into(), "cut off in $Elements"),
        (b"Point(1) = {0, 0, 0};".to_vec(), "not a Gmsh mesh"),
        (b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n999999999999999\n".to_vec(), "cut off in $Nodes"),
    ];
    for (bytes, reason) in cases {
        let message = read::<2>(&bytes).unwrap_err();
        assert!(message.contains(reason), "{message}");
    }
    let outline_only = handwritten(&nodes, &[&[1, 1, 2], &[1, 2, 3]]);
    assert!(read::<1>(&outline_only).unwrap_err().contains("Physical Surface"));
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    for bytes in PLATES {
        assert!((0..bytes.len() - 1).step_by(7).all(|length| read::<2>(&bytes[..length]).is_err()));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_file_is_refused_or_gives_a_sound_mesh(file in 0..PLATES.len(), place: usize, byte: u8) {
        let mut bytes = PLATES[file].to_vec();
        bytes[place % PLATES[file].len()] = if file % 3 == 1 { byte } else { b'0' + byte % 10 };
        if let Ok(named) = read::<2>(&bytes) {
            assert_conforming(&named.mesh);
        }
    }

    #[test]
    fn hexahedra_conform_however_they_are_numbered(numbers in Just((1..=27).collect::<Vec<usize>>()).prop_shuffle()) {
        let mut nodes = [[0.0; 3]; 27];
        for (index, number) in numbers.iter().enumerate() {
            nodes[number - 1] = [index % 3, index / 3 % 3, index / 9].map(|step| step as f64);
        }
        let cube = |lowest: usize| [&[5][..], &[0, 1, 4, 3, 9, 10, 13, 12].map(|corner| numbers[lowest + corner])].concat();
        let cubes = [0, 1, 3, 4, 9, 10, 12, 13].map(cube);
        let mesh = read::<3>(&handwritten(&nodes, &cubes.each_ref().map(Vec::as_slice))).unwrap().mesh;
        assert_close(mesh.volume(), 8.0);
        assert_close(boundary_measure(&mesh, |_| true), 24.0);
    }
}
