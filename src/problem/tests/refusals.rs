//! Each refusal names the field and the reason.

use serde_json::{Map, Value, json};

use super::changed;
use crate::Error;

#[track_caller]
fn assert_refused(cases: Value) {
    for case in cases.as_array().unwrap() {
        let Err(Error::Input { field, message, .. }) = changed(case[0].clone()) else {
            panic!("accepted: {case}")
        };
        assert!(case[1] == field && message.contains(case[2].as_str().unwrap()), "{field}: {message}");
    }
}

#[test]
fn fields_must_be_known_and_of_the_right_kind() {
    assert_refused(json!([
        [{ "difusion": 1 }, "difusion", "Did you mean \"diffusion\"?"],
        [{ "stop": { "maxDof": 1 } }, "stop.maxDof", "Did you mean \"maxDofs\"?"],
        [{ "method": { "refine": "unifrom" } }, "method.refine", "Did you mean \"uniform\"?"],
        [{ "parameters": { "a": { "vaule": 1 } } }, "parameters.a.vaule", "Did you mean \"value\"?"],
        [{ "version": 2, "newField": 1 }, "version", "update goalmesh"],
        [{ "time": [0, 1] }, "time", "must be an object in braces"],
        [{ "time": {} }, "time.end", "is missing"],
        [{ "decay": [1] }, "decay", "must be a number or a formula in quotes, not a list"],
        [{ "method": { "degree": 1.5 } }, "method.degree", "whole number"],
        [{ "velocity": [1, 0, 0] }, "velocity", "one component per dimension"],
        [{ "velocity": 1 }, "velocity", "one component per dimension"],
        [{ "probes": [0.5, 0.5] }, "probes[0]", "must be a point [x, y]"],
    ]));
}

#[test]
fn parameters_must_be_well_defined() {
    assert_refused(json!([
        [{ "parameters": { "a": "p", "p": "2q", "q": "p + 1" } }, "parameters.p", "p uses q uses p"],
        [{ "parameters": { "t": 1 } }, "parameters.t", "another name"],
        [{ "parameters": { "a b": 1 } }, "parameters.a b", "cannot be a name"],
        [{ "parameters": { "a": "u^2" }, "decay": "a" }, "decay", "u"],
        [{ "parameters": { "a": { "value": 1, "min": 2, "max": 0 } } }, "parameters.a.max", "above `min`"],
        [{ "parameters": { "a": { "value": 1, "min": 0, "scale": "log" } } }, "parameters.a.scale", "above 0"],
        [{ "goal": { "reference": "x" } }, "goal.reference", "must be a number"],
    ]));
}

#[test]
fn regions_curves_symmetry_and_periodic_sides_must_make_sense() {
    let square = |more: Value| {
        let mut domain = json!({ "box": [[0, 0], [1, 1]] });
        domain.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        json!({ "domain": domain })
    };
    let clay = json!({ "box": [[0, 0], [1, 1]], "regions": [{ "box": [[0, 0], [0.5, 1]], "name": "clay" }] });
    let triangle = json!([[0, 0], [1, 0], [0, 1], [0, 0]]);
    let torus = json!({ "box": [[0, 0], [1, 1]], "periodic": ["x", "y"] });
    assert_refused(json!([
        [{ "domain": clay, "diffusion": "1 + inside(sand)" }, "diffusion", "no region \"sand\". The regions are \"clay\""],
        [{ "domain": clay, "diffusion": "inside(x < 1)" }, "diffusion", "the name of one region"],
        [{ "domain": clay, "time": { "end": "inside(clay)" } }, "time.end", "must be a number"],
        [{ "domain": clay, "diffusion": "1 - 2*inside(clay)" }, "diffusion", "negative"],
        [{ "diffusion": "inside('clay" }, "diffusion", "the name of one region"],
        [{ "diffusion": "inside(clay)" }, "diffusion", "`domain.regions`"],
        [square(json!({ "regions": [{ "circle": [0, 0], "radius": -1 }] })), "domain.regions[0].radius", "above 0"],
        [square(json!({ "regions": [{ "polygon": [[0, 0], [1, 1], [1, 0], [0, 1]] }] })), "domain.regions[0]", "itself"],
        [square(json!({ "regions": [{ "polygon": triangle, "names": ["a"] }] })), "domain.regions[0].names", "not boundary"],
        [square(json!({ "box": [[0], [1]], "regions": [{ "circle": [0], "radius": 1 }] })), "domain.regions[0]", "`box`"],
        [{ "domain": { "gmsh": "plate.msh", "regions": [] } }, "domain.regions", "groups of cells"],
        [{ "domain": { "outline": { "polygon": triangle, "names": ["a", "b"] } } }, "domain.outline.names", "2 names for 3"],
        [square(json!({ "box": [[-1, 0], [1, 1]], "symmetry": "Axial" })), "domain.symmetry", "x = -1"],
        [square(json!({ "symmetry": "spherical" })), "domain.symmetry", "1D"],
        [square(json!({ "symmetry": "axial" })), "boundary[0].on", "on the axis"],
        [square(json!({ "periodic": "x" })), "boundary[0].on", "periodic side"],
        [{ "domain": torus, "boundary": [] }, "boundary", "no unique solution"],
        [{ "domain": torus, "boundary": [], "decay": 1, "goal": { "type": "flux" } }, "goal", "no boundary"],
        [square(json!({ "periodic": ["y", "z"] })), "domain.periodic[1]", "not an axis"],
        [square(json!({ "periodic": ["x"], "symmetry": "axial" })), "domain.periodic[0]", "radius"],
        [{ "domain": { "outline": { "polygon": triangle }, "periodic": ["x"] } }, "domain.periodic", "`box`"],
    ]));
}

#[test]
fn domains_must_be_sound() {
    let square = json!({ "box": [[0, 0], [1, 1]] });
    assert_refused(json!([
        [{ "domain": {} }, "domain", "exactly one"],
        [{ "domain": { "box": [[0, 1], [0, 1]] } }, "domain.box", "not a range per axis"],
        [{ "domain": { "box": [[0, 0], [1, 1e40]] } }, "domain.box", "other units"],
        [{ "domain": { "box": [[0, 1e15], [1, 1.000000000000001e15]] } }, "domain.box", "too thin"],
        [{ "domain": { "box": [[0, 0], [1, 1]], "cells": [0, 4] } }, "domain.cells", "1 or more"],
        [{ "domain": { "box": [[0, 0], [1, 1]], "holes": [] } }, "domain.holes", "belongs with `outline`"],
        [{ "domain": { "outline": { "polygon": [[0, 0], [1, 1], [1, 0], [0, 1]] } } }, "domain.outline", "itself at (0.5, 0.5)"],
        [{ "domain": { "outline": square, "holes": [{ "circle": [1, 0.5], "radius": 0.1 }] } }, "domain.holes[0]", "the outline"],
        [{ "domain": { "outline": square, "holes": [{ "circle": [9, 9], "radius": 0.1 }] } }, "domain.holes[0]", "inside"],
        [{ "domain": { "outline": { "circle": [0, 0] } } }, "domain.outline.radius", "is missing"],
        [{ "domain": { "gmsh": "river.msh" } }, "domain.gmsh", "\"river.msh\" was not given"],
        [{ "domain": { "gmsh": { "base64": "not base64!" } } }, "domain.gmsh", "not base64"],
    ]));
}

#[test]
fn limits_hold_before_anything_is_allocated() {
    let many: Map<_, _> = (0..501).map(|index| (format!("p{index}"), json!(1))).collect();
    assert_refused(json!([
        [{ "domain": { "box": [[0, 0], [1, 1]], "cells": [1e6, 1e300] } }, "domain.cells", "more than 4000000"],
        [{ "domain": { "outline": { "circle": [0, 0], "radius": 1 }, "size": 1e-9 } }, "domain.size", "more than"],
        [{ "domain": { "outline": { "circle": [0, 0], "radius": 1, "sides": 1e9 } } }, "domain.outline.sides", "20000"],
        [{ "time": { "end": 1, "steps": 1e9 } }, "time.steps", "from 1 to 100000"],
        [{ "parameters": many }, "parameters", "at most 500"],
        [{ "stop": { "maxMemoryMB": 1e5 } }, "stop.maxMemoryMB", "at most 4096"],
        [{ "stop": { "tolerance": 0 } }, "stop.tolerance", "above 0"],
    ]));
}

#[test]
fn data_must_be_numbers_and_diffusion_not_negative() {
    assert_refused(json!([
        [{ "diffusion": -1 }, "diffusion", "but is -1"],
        [{ "diffusion": "x - 0.01" }, "diffusion", " at (0.00"],
        [{ "diffusion": "0.9 - t", "time": { "end": 1 } }, "diffusion", "is -0.1 when t = 1"],
        [{ "source": "sqrt(x - 0.5)" }, "source", "0.0"],
        [{ "source": "t" }, "source", "t"],
        [{ "initial": "ln(y - 0.5)", "time": { "end": 1 } }, "initial", "0.0"],
        [{ "exact": "x/t", "time": { "end": 1 } }, "exact", "give `initial` yourself"],
        [{ "boundary": [{ "value": "1/(x + y)" }] }, "boundary[0].value", "0"],
        [{ "time": { "end": 0 } }, "time.end", "above 0"],
    ]));
}

#[test]
fn boundaries_must_exist_and_fix_the_solution() {
    let plate = json!({ "gmsh": "plate.msh" });
    assert_refused(json!([
        [{ "boundary": [{ "on": "inlet", "value": 0 }] }, "boundary[0].on", "\"left\", \"right\", \"bottom\", \"top\"."],
        [{ "domain": plate, "boundary": [{ "on": "seam", "value": 0 }] }, "boundary[0].on", "inside the mesh"],
        [{ "boundary": [{ "on": "left", "where": "x > 0.5", "value": 0 }] }, "boundary[0].where", "holds nowhere"],
        [{ "boundary": [{ "value": 0, "flux": 1 }] }, "boundary[0]", "exactly one"],
        [{ "boundary": [{ "value": 0, "ambient": 1 }] }, "boundary[0].ambient", "add `transfer`"],
        [{ "boundary": [] }, "boundary", "no unique solution"],
        [{ "boundary": [{ "transfer": 0 }] }, "boundary", "no unique solution"],
        [{ "diffusion": 0, "boundary": [{ "on": "right", "value": 0 }] }, "boundary", "where the flow enters"],
        [{ "diffusion": 0, "velocity": 0 }, "diffusion", "says nothing of u"],
    ]));
}

#[test]
fn each_piece_of_a_mesh_needs_its_own_condition() {
    use base64::Engine;
    let two_rods = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 3 0 0\n$EndNodes\n\
                    $Elements\n2\n1 1 0 1 2\n2 1 0 3 4\n$EndElements\n";
    let domain = json!({ "gmsh": { "base64": base64::prelude::BASE64_STANDARD.encode(two_rods) } });
    let changes = json!({ "domain": domain, "velocity": 1, "boundary": { "where": "x < 0.5", "value": 0 } });
    assert_refused(json!([[changes, "boundary", "separate piece of the mesh at (3)"]]));
}

#[test]
fn goals_must_make_sense() {
    let ring = json!({ "outline": { "box": [[-2, -2], [2, 2]] }, "holes": [{ "box": [[-1, -1], [1, 1]] }] });
    assert_refused(json!([
        [{ "goal": { "type": "point", "at": [4, 5] } }, "goal.at", "(4, 5) is 5 outside the domain"],
        [{ "domain": ring, "goal": { "at": [0, 0.5], "radius": 0.4 } }, "goal.at", "is 0.5 outside"],
        [{ "probes": [[1, 1], [0.5, -0.25]] }, "probes[1]", "is 0.25 outside"],
        [{ "goal": { "type": "point" } }, "goal.at", "is missing"],
        [{ "goal": { "type": "flux", "of": "u^2" } }, "goal.of", "a formula has no flux"],
        [{ "goal": { "type": "flux", "radius": 1 } }, "goal.radius", "no meaning for the type \"flux\""],
        [{ "goal": { "when": "all" } }, "goal.when", "steady"],
        [{ "goal": { "where": "x > 2" } }, "goal.where", "holds nowhere"],
        [{ "goal": { "on": "top", "where": "y < 0.5" } }, "goal.where", "holds nowhere"],
        [{ "goal": { "type": "flux", "where": "x > 2" } }, "goal.where", "holds nowhere"],
        [{ "goal": { "type": "l2-error", "from": "exact" } }, "goal.from", "no exact solution"],
    ]));
}

#[test]
fn methods_must_make_sense() {
    let cube = json!({ "box": [[0, 0, 0], [1, 1, 1]] });
    assert_refused(json!([
        [{ "method": { "degree": 5 } }, "method.degree", "from 1 to 4"],
        [{ "method": { "degree": 2, "dualDegree": 2 } }, "method.dualDegree", "as zero"],
        [{ "method": { "dualDegree": 7 } }, "method.dualDegree", "from 3 to 6"],
        [{ "method": { "dualDegree": 3, "weights": "interpolated" } }, "method.dualDegree", "primal degree"],
        [{ "method": { "timeDegree": 3 } }, "method.timeDegree", "from 0 to 2"],
        [{ "method": { "dual": "stabilize-first", "dualStabilization": "none" } }, "method.dualStabilization", "inherits"],
        [{ "method": { "refine": "anisotropic" }, "domain": cube, "velocity": 0 }, "method.refine", "two dimensions"],
    ]));
}
