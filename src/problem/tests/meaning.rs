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
        problem.equations[0].source.expr.value(&[x, y], t, 0.0),
        u + convection - diffusion + t * u + u * u,
    );
    assert_close(problem.equations[0].initial.expr.value(&[x, y], t, 0.0), x * x * y);
    assert!(
        matches!(&problem.equations[0].boundary[0].condition, Condition::Value(field) if field.path == "exact")
    );
    assert_eq!(problem.notes.len(), 3);

    let given = plane(json!({ "exact": "x", "source": 0, "decay": 1, "boundary": [] }));
    assert!(
        given.equations[0].source.expr.is_zero()
            && given.equations[0].boundary.is_empty()
            && given.notes.is_empty()
    );
}

#[test]
fn parameters_serve_in_any_order_and_wherever_a_number_stands() {
    let problem = plane(json!({
        "parameters": { "area": "L*H", "H": { "value": "L/4" }, "L": 8, "profile": "y*(H - y)" },
        "domain": { "box": [["L", 0], [0, "H"]] }, "velocity": ["profile", 0], "time": { "end": "2 pi" },
        "goal": { "at": ["L/2", 1], "reference": "area" },
    }));
    assert_eq!(problem.task.mesh.bounds(), [[0.0; 3], [8.0, 2.0, 0.0]]);
    assert_eq!(problem.task.mesh.cell_count(), 16 * 4 * 4);
    assert_eq!(problem.equations[0].velocity[0].expr.value(&[0.0, 0.5], 0.0, 0.0), 0.75);
    assert_eq!(
        (problem.task.time.unwrap().end, problem.task.goals[0].reference),
        (std::f64::consts::TAU, Some(16.0))
    );
    assert_eq!((problem.task.goals[0].at, problem.task.goals[0].radius), (Some([4.0, 1.0, 0.0]), 0.0));
}

#[test]
fn names_pick_their_boundaries() {
    let length = |domain: &serde_json::Value, on: serde_json::Value| {
        let problem = plane(json!({ "domain": domain, "boundary": [{ "on": on, "value": 0 }] }));
        boundary_measure(&problem.task.mesh, |label| problem.equations[0].boundary[0].part.has_label(label))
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
    let part = &problem.equations[0].boundary[0].part;
    assert!(mesh.boundary_facets().any(|(cell, facet, _)| part.has_facet(mesh, cell, facet)));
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
fn an_error_norm_gets_high_degrees_only_where_nothing_renews_the_solution() {
    let degrees = |exact: &str| {
        let march =
            json!({ "diffusion": 0, "exact": exact, "time": { "end": 1 }, "goal": { "type": "l2-error" } });
        let method = changed(march).unwrap().description().method;
        (method.degree, method.time_degree)
    };
    assert_eq!((degrees("sin(x - t)"), degrees("sin(x + t)")), ((3, 2), (2, 1)));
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

#[test]
fn notes_point_to_regions_and_to_true_circles() {
    let notes = |changes| plane(changes).notes.join(" ");
    assert!(
        notes(json!({ "diffusion": "if(x < 0.37, 1, 100)" }))
            .contains("`diffusion` jumps inside a cell near (0.37, ")
    );
    assert_eq!(notes(json!({ "diffusion": "if(x < 0.5, 1, 100) + abs(y - 0.3)", "source": "x < 0.37" })), "");
    let disc = |curved| json!({ "domain": { "outline": { "circle": [0, 0], "radius": 1, "name": "left" }, "curved": curved } });
    assert!(notes(disc(json!(null))).contains("`domain.curved`"));
    assert_eq!([true, false].map(|curved| notes(disc(json!(curved)))), ["", ""]);
}

#[test]
fn the_sides_of_a_polygon_are_named_one_by_one() {
    // Clockwise, and closed by its first vertex.
    let outline =
        json!({ "polygon": [[0, 0], [0, 3], [4, 0], [0, 0]], "names": ["wall", "", "wall"], "name": "all" });
    for (name, length) in [("wall", 7.0), ("all", 12.0)] {
        let problem =
            plane(json!({ "domain": { "outline": outline }, "boundary": [{ "on": name, "value": 0 }] }));
        let part = &problem.equations[0].boundary[0].part;
        let found = crate::mesh::testing::boundary_measure(&problem.task.mesh, |label| part.has_label(label));
        crate::mesh::testing::assert_close(found, length);
    }
}

#[test]
fn an_exact_solution_is_tried_against_all_that_it_must_meet() {
    let sound = json!({
        "exact": "exp(-t)*(x^2 + y^2)", "source": "exp(-t)*(2*x - 0.4 - x^2 - y^2)", "time": { "end": 1 },
        "initial": "x^2 + y^2",
        "boundary": [{ "on": "left", "value": "exp(-t)*y^2" }, { "on": ["right", "top"], "flux": "0.2*exp(-t)" }],
    });
    assert_eq!(plane(sound.clone()).warnings, [""; 0]);
    for (field, value, broken) in [
        ("source", json!("exp(-t)*(2*x - 0.5 - x^2 - y^2)"), "the equation"),
        ("velocity", json!([1.1, 0]), "the equation"),
        ("initial", json!("x^2"), "the initial value"),
        ("boundary", json!([{ "value": 0 }]), "the boundary condition"),
        ("boundary", json!([{ "on": "left", "value": "exp(-t)*y^2" }]), "the boundary condition"),
    ] {
        let mut changes = sound.clone();
        changes[field] = value;
        let warnings = plane(changes).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(broken), "{field}: {warnings:?}");
    }
}

#[test]
fn a_derived_source_that_cancels_is_zero() {
    let heat = plane(json!({ "velocity": 0, "exact": "sin(3*x)*sin(y)*exp(-t)", "time": { "end": 1 } }));
    assert!(heat.equations[0].source.expr.is_zero());
}
