//! From the description of a domain to its first mesh.

use super::context::Context;
use super::either::Formula;
use super::file::DomainSpec;
use super::limits::{LARGEST_COORDINATE, LEAST_EXTENT};
use super::regions::{self, Regions};
use super::{outline, symmetry};
use crate::mesh::{
    GmshFile, GridLines, MAX_CELLS, Mesh, NamedBoundary, NamedMesh, Point, SIDE_NAMES, SIMPLICES_PER_BLOCK,
};
use crate::{Error, Result};

/// The kind of domain, which tells its dimension before any formula is read.
pub enum Domain {
    Box {
        dimension: usize,
    },
    /// A plane domain that is meshed from its shapes.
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
            (
                "periodic",
                spec.periodic.is_some() && spec.corners.is_none(),
                "`box`; other domains cannot wrap round",
            ),
            (
                "regions",
                spec.regions.is_some() && spec.gmsh.is_some(),
                "`box` or `outline`; the regions of a Gmsh mesh are its groups of cells",
            ),
        ];
        if let Some((field, _, owner)) = companions.iter().find(|companion| companion.1) {
            return Err(Error::input(format!("domain.{field}"), format!("belongs with {owner}")));
        }
        let follows_grid = spec.regions.iter().flatten().all(|shape| shape.corners.is_some());
        let domain = match (spec.corners.as_deref(), &spec.outline, &spec.gmsh) {
            (Some([first, _]), None, None) if first.len() == 2 && !follows_grid => Ok(Self::Outline),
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
        }?;
        regions::check(spec, domain.dimension())?;
        Ok(domain)
    }

    pub fn dimension(&self) -> usize {
        match self {
            Self::Box { dimension } => *dimension,
            Self::Outline => 2,
            Self::Gmsh(file) => file.dimension(),
        }
    }

    pub fn regions(&self, spec: &DomainSpec) -> Regions {
        if let Self::Gmsh(file) = self {
            Regions::new(file.regions().into())
        } else {
            Regions::of_shapes(spec)
        }
    }

    /// The first mesh.
    pub fn mesh(self, spec: &DomainSpec, context: &Context) -> Result<NamedMesh> {
        let file = match self {
            Self::Box { .. } => return finished(spec, from_box(spec, context)?),
            Self::Outline => return finished(spec, outline::mesh(spec, context)?),
            Self::Gmsh(file) => file,
        };
        if spec.curved == Some(true) && file.dimension() == 3 && file.has_higher_order() {
            let message =
                "cells are curved in two dimensions only; remove this, and the corners alone are read";
            return Err(Error::input("domain.curved", message));
        }
        let named = file.mesh(spec.curved == Some(true)).map_err(gmsh_error)?;
        check_scale("domain.gmsh", named.mesh.bounds().as_flattened())?;
        finished(spec, named)
    }
}

fn finished(spec: &DomainSpec, mut domain: NamedMesh) -> Result<NamedMesh> {
    symmetry::apply(spec, &mut domain)?;
    regions::warn_of_empty(spec, &domain.mesh, &mut domain.warnings);
    Ok(domain)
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

pub fn check_cells(path: &str, mesh: &Mesh) -> Result<()> {
    let Some(near) = mesh.degenerate_cell() else { return Ok(()) };
    let message = format!(
        "the cells near {} would be too thin for the precision of their coordinates; \
         widen the domain there, or move it nearer to the origin",
        mesh.point_text(&near)
    );
    Err(Error::input(path, message))
}

const TWO_CORNERS: &str =
    "needs two opposite corners, such as [[0, 0], [1, 1]], of one, two or three coordinates";

fn from_box(spec: &DomainSpec, context: &Context) -> Result<NamedMesh> {
    let dimension = context.dimension;
    let [low, high] = corners("domain.box", spec.corners.as_deref().unwrap_or_default(), context)?;
    let lengths: Vec<f64> = (0..dimension).map(|axis| high[axis] - low[axis]).collect();
    let inner = spec.regions.iter().flatten().enumerate().map(|(index, shape)| {
        corners(
            &format!("domain.regions[{index}].box"),
            shape.corners.as_deref().unwrap_or_default(),
            context,
        )
    });
    let inner = inner.collect::<Result<Vec<_>>>()?;
    let inner: Vec<[&[f64]; 2]> = inner.iter().map(|[low, high]| [&low[..], high]).collect();
    let lines = GridLines::new(
        [&low[..dimension], &high[..dimension]],
        &block_counts(spec, context, &lengths)?,
        &inner,
    );
    if lines.cell_count() > MAX_CELLS {
        let message =
            format!("their sides cut the box into more than {MAX_CELLS} cells; use fewer, or a Gmsh mesh");
        return Err(Error::input("domain.regions", message));
    }
    let numbers: Vec<u16> = regions::numbers(spec).collect();
    let mesh = lines.mesh(&|point| {
        let holds = |[low, high]: &[&[f64]; 2]| {
            (0..dimension).all(|axis| (low[axis]..high[axis]).contains(&point[axis]))
        };
        inner.iter().rposition(holds).map_or(0, |index| numbers[index])
    });
    check_cells("domain.box", &mesh)?;
    Ok(NamedMesh { mesh, names: side_names(dimension), warnings: Vec::new() })
}

pub fn side_names(dimension: usize) -> Vec<NamedBoundary> {
    (1..)
        .zip(&SIDE_NAMES[..2 * dimension])
        .map(|(label, name)| NamedBoundary::new(name, vec![label]))
        .collect()
}

pub fn too_many_cells(path: &str, most: usize) -> Error {
    let reason =
        if most < MAX_CELLS { ", which is all that stop.maxSeconds and stop.maxMemoryMB allow" } else { "" };
    Error::input(
        path,
        format!("makes more than {most} cells{reason}; start coarse, since the run refines where it must"),
    )
}

/// The lowest and the highest corner, from any two opposite ones.
pub fn corners(path: &str, given: &[Vec<Formula>], context: &Context) -> Result<[Point; 2]> {
    let [first, second] = given else { return Err(Error::input(path, TWO_CORNERS)) };
    let a: Point = context.point(&format!("{path}[0]"), first)?;
    let b: Point = context.point(&format!("{path}[1]"), second)?;
    if let Some(axis) = (0..context.dimension).find(|&axis| a[axis] == b[axis]) {
        let message = format!(
            "is flat: both corners have the same {}. Give two opposite corners, not a range per axis",
            ['x', 'y', 'z'][axis]
        );
        return Err(Error::input(path, message));
    }
    let corners: [Point; 2] =
        [f64::min, f64::max].map(|pick| std::array::from_fn(|axis| pick(a[axis], b[axis])));
    check_scale(path, corners.as_flattened())?;
    Ok(corners)
}

pub fn block_counts(spec: &DomainSpec, context: &Context, lengths: &[f64]) -> Result<Vec<usize>> {
    let dimension = lengths.len();
    let mut counts = match spec.cells.as_deref() {
        None => default_counts(lengths, context.cell_share),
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
    // With fewer blocks, two different edges could join the same two points of the wrapped box.
    for (count, _) in counts.iter_mut().zip(symmetry::periodic_axes(spec, dimension)?).filter(|pair| pair.1) {
        *count = 3.max(*count);
    }
    let cells =
        counts.iter().fold(SIMPLICES_PER_BLOCK[dimension], |total, &count| total.saturating_mul(count));
    if let Some(&most) = [MAX_CELLS, context.most_cells].iter().find(|&&most| cells > most) {
        return Err(too_many_cells("domain.cells", most));
    }
    Ok(counts)
}

/// Blocks that are as near to cubes as a few hundred cells allow.
fn default_counts(lengths: &[f64], share: f64) -> Vec<usize> {
    let blocks = share * if lengths.len() == 1 { 16.0 } else { 64.0 };
    let log_size =
        (lengths.iter().map(|length| length.ln()).sum::<f64>() - blocks.ln()) / lengths.len() as f64;
    let most = if lengths.len() == 3 { 16.0 } else { 64.0 };
    lengths.iter().map(|length| (length.ln() - log_size).exp().round().clamp(2.0, most) as usize).collect()
}
