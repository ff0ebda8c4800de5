//! Frames as VTK files: one VTU per time, and a PVD that lists them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::Frame;

/// VTK's cell types by dimension: linear, quadratic, and Lagrange of any degree.
const CELL_TYPES: [[u8; 3]; 3] = [[3, 21, 68], [5, 22, 69], [10, 24, 71]];

/// The edges of a tetrahedron in VTK's order. A triangle has the first three, a line the first.
const EDGES: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];
const FACES: [[usize; 3]; 4] = [[0, 1, 3], [2, 3, 1], [0, 3, 2], [0, 2, 1]];

/// A frame as a VTU file, with cells of the solution's degree.
///
/// Points carry `solution`, each species by its name, `dual` and, where the exact solution is known, `error`. Cells carry `indicator`.
/// A computed flow adds `velocity` and `pressure` to the points.
pub fn vtu(frame: &Frame) -> Vec<u8> {
    let dimension = frame.dimension;
    let (nodes_per_cell, cell_count) = (frame.lattice.len() / (dimension + 1), frame.indicators.len());
    let points = frame.points.chunks_exact(dimension).flat_map(padded);
    let offsets = (1..=cell_count).map(|cell| (cell * nodes_per_cell) as u32);
    let cell_type = CELL_TYPES[dimension - 1][frame.degree.min(3) - 1];
    let singles = |name, values: &[f32]| {
        array("Float32", name, "", values.iter().flat_map(|v| v.to_le_bytes()).collect())
    };

    let doubles = |name: &str, values: &[f64]| {
        array("Float64", &escaped(name), "", values.iter().flat_map(|v| v.to_le_bytes()).collect())
    };

    let flow = (!frame.pressure.is_empty()).then(|| {
        let velocity = frame.velocity.chunks_exact(dimension).flat_map(padded).flat_map(f64::to_le_bytes);
        array("Float64", "velocity", " NumberOfComponents=\"3\"", velocity.collect())
            + &doubles("pressure", &frame.pressure)
    });

    let parts = [
        "<?xml version=\"1.0\"?>\n",
        "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n",
        "<UnstructuredGrid>\n",
        &format!("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{cell_count}\">\n", frame.solution.len()),
        "<PointData Scalars=\"solution\">\n",
        &doubles("solution", &frame.solution),
        &frame.species.iter().map(|(name, values)| doubles(name, values)).collect::<String>(),
        &flow.unwrap_or_default(),
        &singles("dual", &frame.dual),
        &frame.error.as_ref().map(|error| singles("error", error)).unwrap_or_default(),
        "</PointData>\n<CellData Scalars=\"indicator\">\n",
        &singles("indicator", &frame.indicators),
        "</CellData>\n<Points>\n",
        &array("Float64", "points", " NumberOfComponents=\"3\"", points.flat_map(f64::to_le_bytes).collect()),
        "</Points>\n<Cells>\n",
        &array("Int32", "connectivity", "", connectivity(frame)),
        &array("Int32", "offsets", "", offsets.flat_map(u32::to_le_bytes).collect()),
        &array("UInt8", "types", "", vec![cell_type; cell_count]),
        "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
    ];
    parts.concat().into_bytes()
}

/// A PVD file, which makes a time series of VTU files. Each entry is a time and a path relative to the PVD file.
pub fn pvd(files: &[(f64, &str)]) -> String {
    let entry = |(time, path): &(f64, &str)| {
        let path = escaped(path);
        format!("<DataSet timestep=\"{time:?}\" file=\"{path}\"/>\n")
    };
    let entries: String = files.iter().map(entry).collect();
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n{entries}</Collection>\n</VTKFile>\n"
    )
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

/// Binary data stands in base64, after its length in bytes.
fn array(kind: &str, name: &str, attributes: &str, bytes: Vec<u8>) -> String {
    let data = STANDARD.encode([&(bytes.len() as u64).to_le_bytes()[..], &bytes].concat());
    format!("<DataArray type=\"{kind}\" Name=\"{name}\"{attributes} format=\"binary\">{data}</DataArray>\n")
}

fn padded(point: &[f64]) -> [f64; 3] {
    std::array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0))
}

/// The nodes of all cells in VTK's order. VTK's volumes are signed, so cells are mirrored to positive orientation.
fn connectivity(frame: &Frame) -> Vec<u8> {
    let corners = frame.dimension + 1;
    let [straight, mirrored] = [[0, 1, 2, 3], [1, 0, 2, 3]].map(|vertices| {
        let mut order = Vec::new();
        add_nodes(&vertices[..corners], frame.degree as u8, [0; 4], &mut order);
        let index =
            |node: &[u8; 4]| frame.lattice.chunks_exact(corners).position(|known| *known == node[..corners]);
        order.iter().filter_map(index).collect::<Vec<usize>>()
    });
    let mut bytes = Vec::with_capacity(4 * frame.cells.len());
    for cell in frame.cells.chunks_exact(straight.len()) {
        let order = if is_positive(frame, cell) { &straight } else { &mirrored };
        bytes.extend(order.iter().flat_map(|&node| cell[node].to_le_bytes()));
    }
    bytes
}

fn is_positive(frame: &Frame, cell: &[u32]) -> bool {
    let dimension = frame.dimension;
    let vertex = |index: usize| padded(&frame.points[cell[index] as usize * dimension..][..dimension]);
    // Edges that a lower dimension lacks are the remaining axes.
    let [a, b, c]: [[f64; 3]; 3] = std::array::from_fn(|edge| {
        std::array::from_fn(|axis| {
            if edge < dimension {
                vertex(edge + 1)[axis] - vertex(0)[axis]
            } else {
                f64::from(u8::from(axis == edge))
            }
        })
    });
    (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum::<f64>()
        > 0.0
}

/// Appends the lattice of a simplex in VTK's order: vertices, edges, faces, interior. The inside of a face or a cell
/// is again a simplex, of lower degree, moved in by `base`.
fn add_nodes(vertices: &[usize], degree: u8, base: [u8; 4], order: &mut Vec<[u8; 4]>) {
    if degree == 0 {
        return order.push(base);
    }
    let between = |from: usize, to: usize, step: u8| {
        let mut node = base;
        node[vertices[from]] += degree - step;
        node[vertices[to]] += step;
        node
    };
    let count = vertices.len();
    order.extend((0..count).map(|vertex| between(vertex, vertex, 0)));
    for [from, to] in &EDGES[..count * (count - 1) / 2] {
        order.extend((1..degree).map(|step| between(*from, *to, step)));
    }
    let mut add_inside = |vertices: &[usize]| {
        if let Some(lower) = degree.checked_sub(vertices.len() as u8) {
            let moved = std::array::from_fn(|vertex| base[vertex] + u8::from(vertices.contains(&vertex)));
            add_nodes(vertices, lower, moved, order);
        }
    };
    if count == 4 {
        FACES.iter().for_each(|face| add_inside(&face.map(|corner| vertices[corner])));
    }
    if count > 2 {
        add_inside(vertices);
    }
}

#[cfg(test)]
mod tests;
