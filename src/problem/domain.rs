//! From the description of a domain to its first mesh.

use super::context::Context;
use super::either::Formula;
use super::file::DomainSpec;
use super::limits::{LARGEST_COORDINATE, LEAST_EXTENT};
use crate::mesh::{
    GmshFile, MAX_CELLS, Mesh, NamedBoundary, NamedMesh, Point, SIDE_NAMES, SIMPLICES_PER_BLOCK, box_mesh,
    point_text,
};
use crate::{Error, Result};

/// The kind of domain, which tells its dimension before any formula is read.
pub enum Domain {
    Box { dimension: usize },
    Outline,
    Gmsh(Box<GmshFile>),
}

impl Domain {
    pub fn new(spec: &DomainSpec, files: &[(&str, &[u8])]) -> Result<Self> {
        let companions = [
            ("cells", spec.cells.is_some() && spec.corners.is_none(), "`box`; an outline takes `size`"),
            (
                "holes",
                spec.holes.is_some() && spec.outline.is_none(),
                "`outline`, as in {\"outline\": {\"box\": …}, \"holes\": […]}",
            ),
            ("size", spec.size.is_some() && spec.outline.is_none(), "`outline`; a box takes `cells`"),
        ];
        if let Some((field, _, owner)) = companions.iter().find(|companion| companion.1) {
            return Err(Error::input(format!("domain.{field}"), format!("belongs with {owner}")));
        }
        match (spec.corners.as_deref(), &spec.outline, &spec.gmsh) {
            (Some([first, _]), None, None) if (1..=3).contains(&first.len()) => {
                Ok(Self::Box { dimension: first.len() })
            }
            (Some(_), None, None) => Err(Error::input("domain.box", TWO_CORNERS)),
            (None, Some(_), None) => Ok(Self::Outline),
            (None, None, Some(source)) => source
                .bytes(files)
                .and_then(|bytes| GmshFile::read(&bytes))
                .map(|file| Self::Gmsh(Box::new(file)))
                .map_err(gmsh_error),
            _ => Err(Error::input("domain", "needs exactly one of `box`, `outline` and `gmsh`")),
        }
    }

    pub fn dimension(&self) -> usize {
        match self {
            Self::Box { dimension } => *dimension,
            Self::Outline => 2,
            Self::Gmsh(file) => file.dimension(),
        }
    }

    /// The mesh of a box or a Gmsh file.
    pub fn mesh<const D: usize>(self, spec: &DomainSpec, context: &Context) -> Result<NamedMesh<D>> {
        let Self::Gmsh(file) = self else { return from_box(spec, context) };
        let mut named = file.mesh(false).map_err(gmsh_error)?;
        named.mesh.patches.clear();
        check_scale("domain.gmsh", named.mesh.bounds().as_flattened())?;
        Ok(named)
    }
}

fn gmsh_error(message: String) -> Error {
    Error::input("domain.gmsh", message)
}

/// Keeps volumes and their inverses far from overflow. `bounds` is the lowest corner followed by the highest.
pub fn check_scale(path: &str, bounds: &[f64]) -> Result<()> {
    let (low, high) = bounds.split_at(bounds.len() / 2);
    let is_tiny = low.iter().zip(high).any(|(low, high)| low < high && high - low < LEAST_EXTENT);
    if is_tiny || bounds.iter().any(|coordinate| coordinate.abs() > LARGEST_COORDINATE) {
        let message =
            format!("lengths must lie between {LEAST_EXTENT:e} and {LARGEST_COORDINATE:e}; use other units");
        return Err(Error::input(path, message));
    }
    Ok(())
}

pub fn check_cells<const D: usize>(path: &str, mesh: &Mesh<D>) -> Result<()> {
    let Some(near) = mesh.degenerate_cell() else { return Ok(()) };
    let message = format!(
        "the cells near {} would be too thin for the precision of their coordinates; \
         widen the domain there, or move it nearer to the origin",
        point_text(&near)
    );
    Err(Error::input(path, message))
}

const TWO_CORNERS: &str =
    "needs two opposite corners, such as [[0, 0], [1, 1]], of one, two or three coordinates";

fn from_box<const D: usize>(spec: &DomainSpec, context: &Context) -> Result<NamedMesh<D>> {
    let corners = corners::<D>("domain.box", spec.corners.as_deref().unwrap_or_default(), context)?;
    let lengths: [f64; D] = std::array::from_fn(|axis| corners[1][axis] - corners[0][axis]);
    let counts = block_counts(spec.cells.as_deref(), &lengths)?;
    let mesh = box_mesh(corners, std::array::from_fn(|axis| counts[axis]));
    check_cells("domain.box", &mesh)?;
    let names = (1..).zip(&SIDE_NAMES[..2 * D]).map(|(label, name)| NamedBoundary::new(name, vec![label]));
    Ok(NamedMesh { mesh, names: names.collect(), warnings: Vec::new() })
}

/// The lowest and the highest corner, from any two opposite ones.
pub fn corners<const D: usize>(
    path: &str,
    given: &[Vec<Formula>],
    context: &Context,
) -> Result<[Point<D>; 2]> {
    let [first, second] = given else { return Err(Error::input(path, TWO_CORNERS)) };
    let a: Point<D> = context.point(&format!("{path}[0]"), first)?;
    let b: Point<D> = context.point(&format!("{path}[1]"), second)?;
    if let Some(axis) = (0..D).find(|&axis| a[axis] == b[axis]) {
        let message = format!(
            "is flat: both corners have the same {}. Give two opposite corners, not a range per axis",
            ['x', 'y', 'z'][axis]
        );
        return Err(Error::input(path, message));
    }
    let corners: [Point<D>; 2] =
        [f64::min, f64::max].map(|pick| std::array::from_fn(|axis| pick(a[axis], b[axis])));
    check_scale(path, corners.as_flattened())?;
    Ok(corners)
}

fn block_counts(given: Option<&[usize]>, lengths: &[f64]) -> Result<Vec<usize>> {
    let dimension = lengths.len();
    let counts = match given {
        None => default_counts(lengths),
        Some(&[count]) => vec![count; dimension],
        Some(counts) => counts.to_vec(),
    };
    if counts.len() != dimension || counts.contains(&0) {
        let example = ["[16]", "[8, 8]", "[4, 4, 4]"][dimension - 1];
        return Err(Error::input(
            "domain.cells",
            format!("needs a count of 1 or more per axis, such as {example}"),
        ));
    }
    let cells =
        counts.iter().fold(SIMPLICES_PER_BLOCK[dimension], |total, &count| total.saturating_mul(count));
    if cells > MAX_CELLS {
        let message =
            format!("makes more than {MAX_CELLS} cells; start coarse, since the run refines where it must");
        return Err(Error::input("domain.cells", message));
    }
    Ok(counts)
}

/// Blocks that are as near to cubes as a few hundred cells allow.
fn default_counts(lengths: &[f64]) -> Vec<usize> {
    let blocks: f64 = if lengths.len() == 1 { 16.0 } else { 64.0 };
    let log_size =
        (lengths.iter().map(|length| length.ln()).sum::<f64>() - blocks.ln()) / lengths.len() as f64;
    let most = if lengths.len() == 3 { 16.0 } else { 64.0 };
    lengths.iter().map(|length| (length.ln() - log_size).exp().round().clamp(2.0, most) as usize).collect()
}
