//! The sides of a domain that are not boundary: an axis or a centre of symmetry, and periodic sides.

use super::file::DomainSpec;
use super::spelling::quoted;
use crate::law::Symmetry;
use crate::mesh::{AXIS, NamedMesh, number_text};
use crate::{Error, Result};

const AXES: [&str; 3] = ["x", "y", "z"];

/// For x, y and z, whether the box wraps round along it.
pub fn periodic_axes(spec: &DomainSpec, dimension: usize) -> Result<[bool; 3]> {
    let mut axes = [false; 3];
    for (index, name) in spec.periodic.iter().flatten().enumerate() {
        let path = || format!("domain.periodic[{index}]");
        let Some(axis) = AXES[..dimension].iter().position(|axis| axis.eq_ignore_ascii_case(name.trim()))
        else {
            let known = AXES[..dimension].iter().map(|axis| quoted(axis)).collect::<Vec<_>>().join(", ");
            return Err(Error::input(
                path(),
                format!("{} is not an axis of this box, which has {known}", quoted(name)),
            ));
        };
        if axis == 0 && spec.symmetry.is_some() {
            return Err(Error::input(
                path(),
                "with `symmetry`, x is the radius and cannot wrap round; remove one of them",
            ));
        }
        axes[axis] = true;
    }
    Ok(axes)
}

/// Joins periodic sides, and labels the facets on the axis. The names of such sides are left without facets.
pub fn apply(spec: &DomainSpec, domain: &mut NamedMesh) -> Result<()> {
    let dimension = domain.mesh.dimension;
    let axes = periodic_axes(spec, dimension)?;
    if axes.contains(&true) {
        domain.mesh.wrap(axes);
        domain.retire_names(
            "is a periodic side, and so not boundary; remove this, or take its axis out of `domain.periodic`",
        );
    }
    let Some(symmetry) = spec.symmetry else { return Ok(()) };
    let refuse = |message: String| Err(Error::input("domain.symmetry", message));
    match (symmetry, dimension) {
        (Symmetry::Spherical, 2..) => {
            return refuse(
                "\"spherical\" needs a 1D domain, with x as the radius; in 2D use \"axial\"".into(),
            );
        }
        (Symmetry::Axial, 3) => {
            return refuse("\"axial\" needs a 1D or 2D domain, with x as the radius; remove it in 3D".into());
        }
        _ => {}
    }
    let mesh = &mut domain.mesh;
    // Mesh generators leave vertices a little off the axis.
    let rounding = 1e-9 * mesh.bounds()[1][0].abs();
    mesh.vertices.iter_mut().filter(|vertex| vertex[0].abs() <= rounding).for_each(|vertex| vertex[0] = 0.0);
    let least = mesh.true_bounds()[0][0];
    if least < -rounding {
        return refuse(format!(
            "x is the radius, but the domain reaches across the axis to x = {}; give only the part with x ≥ 0",
            number_text(least)
        ));
    }
    let facets = mesh.boundary_facets().filter(|&(cell, facet, _)| {
        mesh.simplex(cell).facet_centroid(facet)[0] == 0.0 && mesh.facet_midpoint(cell, facet)[0] <= rounding
    });
    for index in facets.map(|(cell, facet, _)| cell * (dimension + 1) + facet).collect::<Vec<_>>() {
        mesh.labels[index] = AXIS;
    }
    domain.retire_names(
        "lies on the axis or at the centre, which is not boundary and needs no condition; remove this",
    );
    Ok(())
}
