//! What an accepted problem means.

use serde_json::json;

use super::{changed, plane};
use crate::mesh::testing::{assert_close, assert_conforming, boundary_measure};
use crate::physics::Condition;
use crate::problem::Problem;
use crate::solve::Refine;

#[test]
fn every_built_in_problem_is_accepted_without_warning_at_both_ends_of_its_sliders() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/problems")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let describe = |text: &str| {
            Problem::parse(text).unwrap_or_else(|error| panic!("{path:?}: {error}")).description()
        };
        let description = describe(&text);
        assert!(description.title.is_some() && description.about.is_some(), "{path:?}");
        assert_eq!(description.warnings, [""; 0], "{path:?}");
        for (name, value) in description
            .sliders
            .iter()
            .flat_map(|slider| [(&slider.name, slider.min), (&slider.name, slider.max)])
        {
            let mut file: serde_json::Value = serde_json::from_str(&text).unwrap();
            file["parameters"][name]["value"] = value.into();
            assert_eq!(describe(&file.to_string()).warnings, [""; 0], "{path:?}");
        }
    }
}

#[test]
fn source_initial_and_boundary_values_follow_from_the_exact_solution() {
    let problem = plane(json!({
        "diffusion": "1 + x*y", "velocity": ["y", 2], "decay": "t", "reaction": "u^2",
        "exact": "x^2*y*exp(t)", "time": { "end": 1 }, "boundary": null,
    }));
    let (x, y, t) = (0.3, 0.7, 0.4f64);
    let u = x * x * y * t.exp();
    let convection = (2.0 * x * y * y + 2.0 * x * x) * t.exp();
    let diffusion = (2.0 * y + 4.0 * x * y * y + x * x * x) * t.exp();
    assert_close(
        problem.equation.source.expr.value(&[x, y], t, 0.0),
        u + convection - diffusion + t * u + u * u,
    );
    assert_close(problem.equation.initial.expr.value(&[x, y], t, 0.0), x * x * y);
    assert!(
        matches!(&problem.equation.boundary[0].condition, Condition::Value(field) if field.path == "exact")
    );
    assert_eq!(problem.notes.len(), 3);

    let given = plane(json!({ "exact": "x", "source": 0, "decay": 1, "boundary": [] }));
    assert!(
        given.equation.source.expr.is_zero() && given.equation.boundary.is_empty() && given.notes.is_empty()
    );
}

#[test]
fn parameters_serve_in_any_order_and_wherever_a_number_stands() {
    let problem = plane(json!({
        "parameters": { "area": "L*H", "H": { "value": "L/4" }, "L": 8, "profile": "y*(H - y)" },
        "domain": { "box": [["L", 0], [0, "H"]] }, "velocity": ["profile", 0], "time": { "end": "2 pi" },
        "goal": { "at": ["L/2", 1], "reference": "area" },
    }));
    assert_eq!(problem.task.mesh.bounds(), [[0.0, 0.0], [8.0, 2.0]]);
    assert_eq!(problem.task.mesh.cell_count(), 16 * 4 * 4);
    assert_eq!(problem.equation.velocity[0].expr.value(&[0.0, 0.5], 0.0, 0.0), 0.75);
    assert_eq!(
        (problem.task.time.unwrap().end, problem.task.goal.reference),
        (std::f64::consts::TAU, Some(16.0))
    );
    assert_eq!((problem.task.goal.at, problem.task.goal.radius), (Some([4.0, 1.0]), 0.0));
}

#[test]
fn names_pick_their_boundaries() {
    let length = |domain: &serde_json::Value, on: serde_json::Value| {
        let problem = plane(json!({ "domain": domain, "boundary": [{ "on": on, "value": 0 }] }));
        boundary_measure(&problem.task.mesh, |label| {
            problem.equation.boundary[0].part.contains(label, &[0.0; 2])
        })
    };
    let outline = json!({
        "outline": { "box": [[0, 0], [7, 3]], "name": "rim" },
        "holes": [{ "box": [[1, 1], [2, 2]], "name": "pier" }, { "circle": [4, 1.5], "radius": 1, "sides": 6, "name": "pier" }],
    });
    assert_close(length(&outline, json!(["LEFT", "top"])), 10.0);
    assert_close(length(&outline, json!("rim")), 20.0);
    assert_close(length(&outline, json!("pier")), 10.0);
    let plate = json!({ "gmsh": "meshes\\Plate.msh" });
    assert_close(length(&plate, json!("inlet pipe")), 1.0);
    assert_close(length(&plate, json!([11, "13"])), 3.0);
}

#[test]
fn a_mesh_on_disk_is_found_beside_its_problem() {
    let folder = std::path::Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/meshes"));
    assert_eq!(Problem::open(folder.join("rod.json")).unwrap().description().bounds, [[1.0], [4.0]]);
    assert!(Problem::open(folder.join("absent.json")).unwrap_err().to_string().contains("absent.json"));
}

#[test]
fn the_first_mesh_is_refined_until_a_narrow_part_has_a_facet() {
    let problem =
        plane(json!({ "boundary": [{ "on": "left", "where": "abs(y - 0.3) < 1e-6", "value": 1 }] }));
    let mesh = &problem.task.mesh;
    let part = &problem.equation.boundary[0].part;
    assert!(
        mesh.boundary_facets()
            .any(|(cell, facet, label)| part.contains(label, &mesh.simplex(cell).facet_centroid(facet)))
    );
    assert_conforming(mesh);
    assert!(mesh.cell_count() < 400);
}

#[test]
fn sound_problems_that_look_doubtful_are_accepted() {
    let cube = json!({ "box": [[0, 0, 0], [0.7, 0.3, 1.1]] });
    for changes in [
        json!({ "source": "sin(x)/x + ln((x - 0.5)^2 + (y - 0.5)^2) + 1/sqrt(abs(y - 0.125))" }),
        json!({ "diffusion": "sin(pi*x)*y" }),
        json!({ "source": "1/sqrt(t)", "time": { "end": 1 }, "boundary": [] }),
        json!({ "boundary": [{ "on": "left", "value": 1 }, { "value": "sin(x)/x" }] }),
        json!({ "boundary": [{ "on": "left", "value": 1 }, { "flux": "ln(x)" }, { "value": 0 }] }),
        json!({ "boundary": [], "reaction": "ln(u)" }),
        json!({ "goal": { "at": [1.1, 0.5], "radius": 0.2 } }),
        json!({ "goal": { "where": "(x - 0.31)^2 + (y - 0.47)^2 < 1e-8" } }),
        json!({ "domain": cube, "velocity": 0, "boundary": [{ "where": "x == 0.7", "value": 1 }, { "on": "top", "value": 0 }] }),
        json!({ "domain": cube, "velocity": 0, "boundary": [{ "where": "(x - 0.31)^2 + (y - 0.17)^2 + z^2 < 1e-6", "value": 1 }] }),
        json!({ "goal": { "of": 1, "where": "u > 0.5" } }),
        json!({ "$schema": "schema/problem.schema.json", "stop": { "maxDofs": 1e4, "tolerance": "1e-3" } }),
    ] {
        let description =
            changed(changes.clone()).unwrap_or_else(|error| panic!("{changes}: {error}")).description();
        assert_eq!(description.warnings, [""; 0], "{changes}");
    }
}

#[test]
fn likely_mistakes_are_warned_of() {
    for (changes, warning) in [
        (json!({ "boundary": [{ "value": 0 }, { "on": "left", "value": 1 }] }), "boundary[1] never applies"),
        (json!({ "initial": 1 }), "`initial` has no effect"),
        (json!({ "diffusion": 0, "velocity": [1, 1] }), "The flow enters at (0.125, 0)"),
        (json!({ "boundary": [{ "transfer": -1 }] }), "negative transfer"),
        (
            json!({ "domain": { "gmsh": "plate.msh" }, "boundary": [{ "on": "fin", "value": 0 }] }),
            "\"fin\" lies partly inside",
        ),
    ] {
        let warnings = plane(changes).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(warning), "{warnings:?}");
    }
}

#[test]
fn any_limit_replaces_the_defaults_of_a_quick_look() {
    assert!(plane(json!({ "stop": {} })).task.stop.relative_tolerance.is_some());
    let stop = plane(json!({ "stop": { "maxCycles": 3 } })).task.stop;
    assert_eq!((stop.relative_tolerance, stop.max_dofs, stop.max_seconds), (None, None, 120.0));
}

#[test]
fn the_description_tells_what_was_understood() {
    let description = changed(json!({
        "parameters": { "eps": { "value": 1e-9, "min": 1e-6, "max": 1, "scale": "log", "label": "<b>" } },
        "domain": { "box": [0, 2] }, "diffusion": "eps", "velocity": 0, "exact": "x*t", "time": { "end": 1 },
        "goal": { "type": "flux", "on": ["left", "right"], "when": "all" }, "method": { "refine": "anisotropic" },
    }))
    .unwrap()
    .description();
    assert_eq!((description.dimension, description.method.refine), (1, Refine::Goal));
    assert_eq!(description.boundary_names, ["left", "right"]);
    assert_eq!(
        description.goal,
        "the diffusive flux in through the boundaries “left” and “right”, integrated over time"
    );
    let symbols: String =
        description.equation.split('<').filter_map(|tag| Some(tag.split_once('>')?.1)).collect();
    assert_eq!(symbols, "∂u∂t−εΔu=f");
    let slider = &description.sliders[0];
    assert_eq!((slider.label.as_str(), slider.min, slider.max), ("<b>", 1e-9, 1.0));
    let paths = |derived| {
        description
            .fields
            .iter()
            .filter(|field| field.derived == derived)
            .map(|field| &field.path)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        paths(false),
        ["parameters.eps.value", "diffusion", "velocity[0]", "exact", "boundary[0].value"]
    );
    assert_eq!(paths(true), ["source", "initial"]);
    assert!(description.fields.iter().all(|field| field.mathml.starts_with("<math")));
}
