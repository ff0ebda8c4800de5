mod meaning;
mod reading;
mod refusals;
mod schema;
mod schema_rules;

use serde_json::{Value, json};

use super::{Compiled, Problem};
use crate::Result;

/// A sound problem on the unit square, with some fields replaced.
fn changed(changes: Value) -> Result<Problem> {
    let mut problem = json!({
        "domain": { "box": [[0, 0], [1, 1]], "cells": [4, 4] },
        "diffusion": 0.1,
        "velocity": [1, 0],
        "boundary": [{ "on": "left", "value": 0 }],
    });
    problem.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    let plate = include_bytes!("../../../tests/meshes/plate-4.1.msh");
    Problem::parse_with_files(problem.to_string(), &[("plate.msh", plate)])
}

#[track_caller]
fn plane(changes: Value) -> Compiled {
    changed(changes).unwrap().0
}
