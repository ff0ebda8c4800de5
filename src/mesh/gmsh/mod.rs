//! Gmsh's MSH format, versions 2.2 and 4.1, as text or binary.
//!
//! Errors are sentences for the user; the caller adds the field.

mod assemble;
mod cursor;
mod curved;
mod groups;
mod regions;
mod shape;
#[cfg(test)]
mod tests;
mod version2;
mod version4;

use rustc_hash::FxHashMap;

use super::{MAX_CELLS, Point};
use cursor::Cursor;
use shape::ElementType;

pub const MAX_GMSH_BYTES: usize = 500_000_000;
const MAX_NODES: usize = 2 * MAX_CELLS;

type GmshResult<T> = Result<T, String>;

/// The nodes, elements and groups of a file.
#[derive(Debug, Default)]
pub struct GmshFile {
    nodes: Vec<Point>,
    /// Nodes are usually numbered 1, 2, 3, …; this maps the numbers from the first exception on.
    other_numbers: FxHashMap<u64, u32>,
    /// By dimension.
    elements: [Vec<Element>; 4],
    /// The corners of all elements, as indices into `nodes`. Those of a plane element are followed by its edges' nodes.
    corners: Vec<u32>,
    entities: Vec<GeometryEntity>,
    /// (dimension, number, name) of physical groups.
    names: Vec<(usize, i64, String)>,
    has_higher_order: bool,
    /// The number of partitions, if the file gives it.
    partition_count: Option<u64>,
    simplices: assemble::Simplices,
}

#[derive(Debug, Clone, Copy)]
struct Element {
    shape: ElementType,
    nodes_per_edge: u8,
    first_corner: u32,
    entity: u32,
}

/// A point, curve, surface or volume of the geometry, with the physical groups that it is in.
#[derive(Debug, Default)]
struct GeometryEntity {
    number: i64,
    groups: Vec<i64>,
    /// 0 unless the mesh is partitioned.
    partition: i64,
}

impl GmshFile {
    pub fn read(bytes: &[u8]) -> GmshResult<Self> {
        if bytes.len() > MAX_GMSH_BYTES {
            return Err(format!(
                "the file is larger than {} MB; use a coarser mesh",
                MAX_GMSH_BYTES / 1_000_000
            ));
        }
        let is_utf16 = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        let recoded = is_utf16.then(|| crate::encoding::text(bytes));
        let (mut cursor, is_version_4) = open(recoded.as_deref().map_or(bytes, str::as_bytes))?;
        let mut file = Self::default();
        let mut entity_numbers = version4::EntityNumbers::default();
        while let Some(section) = cursor.next_section()? {
            match (section, is_version_4) {
                ("PhysicalNames", _) => file.read_names(&mut cursor)?,
                ("Nodes", false) => version2::nodes(&mut file, &mut cursor, false)?,
                ("ParametricNodes", false) => version2::nodes(&mut file, &mut cursor, true)?,
                ("Elements", false) => version2::elements(&mut file, &mut cursor)?,
                ("Entities", true) => version4::entities(&mut file, &mut cursor, &mut entity_numbers, false)?,
                ("PartitionedEntities", true) => {
                    version4::entities(&mut file, &mut cursor, &mut entity_numbers, true)?
                }
                ("Nodes", true) => version4::nodes(&mut file, &mut cursor)?,
                ("Elements", true) => version4::elements(&mut file, &mut cursor, &entity_numbers)?,
                _ => cursor.skip_section(),
            }
            cursor.end_section()?;
        }
        if file.dimension() == 0 {
            return Err("the file has no cells. It may be cut off, or saved before meshing: \
                        run gmsh with -1, -2 or -3, and put the domain in a physical group"
                .into());
        }
        file.simplices = file.split_elements()?;
        Ok(file)
    }

    /// The highest dimension of any element.
    pub fn dimension(&self) -> usize {
        self.elements.iter().rposition(|elements| !elements.is_empty()).unwrap_or(0)
    }

    pub fn has_higher_order(&self) -> bool {
        self.has_higher_order
    }

    /// This section is text in binary files too.
    fn read_names(&mut self, cursor: &mut Cursor) -> GmshResult<()> {
        for _ in 0..cursor.text::<u64>()? {
            let (dimension, number) = (cursor.text()?, cursor.text::<i32>()?);
            let line = crate::encoding::text(cursor.rest_of_line());
            self.names.push((
                dimension,
                i64::from(number).abs(),
                line.trim().trim_matches('"').trim().into(),
            ));
        }
        Ok(())
    }

    fn add_node(&mut self, cursor: &mut Cursor, number: u64) -> GmshResult<()> {
        let point = [cursor.real()?, cursor.real()?, cursor.real()?];
        if !point.iter().all(|coordinate| coordinate.is_finite()) {
            return Err(cursor.damaged(&format!("node {number} has a coordinate that is not a number")));
        }
        if self.nodes.len() == MAX_NODES {
            return Err(too_large());
        }
        match self.node(number) {
            Some(earlier) if self.nodes[earlier as usize] == point => return Ok(()),
            Some(_) => return Err(cursor.damaged(&format!("two nodes have the number {number}"))),
            None if self.other_numbers.is_empty() && number == self.nodes.len() as u64 + 1 => {}
            None => drop(self.other_numbers.insert(number, self.nodes.len() as u32)),
        }
        self.nodes.push(point);
        Ok(())
    }

    fn node(&self, number: u64) -> Option<u32> {
        let in_order = 1..=(self.nodes.len() - self.other_numbers.len()) as u64;
        if in_order.contains(&number) {
            Some(number as u32 - 1)
        } else {
            self.other_numbers.get(&number).copied()
        }
    }

    /// Reads the nodes of an element of Gmsh's type `kind`, and keeps its corners and the nodes of its edges.
    fn add_element(&mut self, cursor: &mut Cursor, kind: i64, entity: u32) -> GmshResult<()> {
        let unknown =
            || format!("the file has elements of type {kind}, which are not read; mesh with -order 1");
        let (shape, node_count, nodes_per_edge) = ElementType::of_type(kind).ok_or_else(unknown)?;
        let elements = &mut self.elements[shape.dimension()];
        // Version 2 repeats an element for each of its groups.
        if elements.len() == 2 * MAX_CELLS {
            return Err(too_large());
        }
        elements.push(Element { shape, nodes_per_edge, first_corner: self.corners.len() as u32, entity });
        self.has_higher_order |= node_count > shape.corner_count();
        for index in 0..node_count {
            let number = cursor.size()?;
            if index < shape.corner_count() * usize::from(1 + nodes_per_edge) {
                let missing =
                    || cursor.damaged(&format!("an element uses node {number}, which is not in the file"));
                self.corners.push(self.node(number).ok_or_else(missing)?);
            }
        }
        Ok(())
    }

    fn corners_of(&self, element: &Element) -> &[u32] {
        &self.corners[element.first_corner as usize..][..element.shape.corner_count()]
    }
}

/// Reads the header. Also returns whether the version is 4.1 rather than 2.2.
fn open(bytes: &[u8]) -> GmshResult<(Cursor<'_>, bool)> {
    const SAVE_AGAIN: &str = "save it with `gmsh -format msh41` or `-format msh22`";
    let mut cursor = Cursor::new(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes));
    loop {
        match cursor.next_section() {
            Ok(Some("MeshFormat")) => break,
            Ok(Some("Comments")) => cursor.skip_section(),
            _ => return Err(format!("this is not a Gmsh mesh, which starts with $MeshFormat; {SAVE_AGAIN}")),
        }
        cursor.end_section()?;
    }
    let (version, binary, width): (f64, u8, usize) = (cursor.text()?, cursor.text()?, cursor.text()?);
    if version != 4.1 && !(2.0..=2.2).contains(&version) {
        return Err(format!(
            "the file has version {version:?} of the format, and 2.2 and 4.1 are read; {SAVE_AGAIN}"
        ));
    }
    if binary != 0 {
        if width != 8 && (width, version) != (4, 4.1) {
            return Err(cursor.damaged(&format!("numbers cannot be {width} bytes long")));
        }
        cursor.switch_to_binary(if version == 4.1 { width } else { 4 })?;
    }
    cursor.end_section()?;
    Ok((cursor, version == 4.1))
}

fn too_large() -> String {
    format!(
        "the mesh has more than {MAX_CELLS} cells or {MAX_NODES} nodes; start coarse, since the run refines it"
    )
}
