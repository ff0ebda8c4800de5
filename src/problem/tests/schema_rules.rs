//! What the reader accepts and refuses beyond the types of its fields, put into the schema.

use serde_json::{Value, json};

use crate::problem::limits::{
    MAX_LINE_POINTS, MAX_MEMORY_MB, MAX_OUTLINE_VERTICES, MAX_PARAMETERS, MAX_REGIONS, MAX_SPECIES,
    MAX_STEPS, MAX_TABLES,
};

/// Keywords by definition and field. Those for numbers say nothing about a formula in quotes.
fn ranges() -> Value {
    let (positive, not_negative) = (json!({ "exclusiveMinimum": 0 }), json!({ "minimum": 0 }));
    let from_to = |least: usize, most: usize| json!({ "minimum": least, "maximum": most });
    let (point, pair) = (json!({ "minItems": 1, "maxItems": 3 }), json!({ "minItems": 2, "maxItems": 2 }));
    let corners = json!({ "minItems": 2, "maxItems": 2, "items": point });
    json!({
        "ProblemFile": {
            "version": from_to(1, 1), "diffusion": not_negative, "capacity": positive, "bounds": pair, "velocity": point, "probes": { "items": point },
        },
        "TableSpec": { "rows": { "minItems": 1, "items": pair }, "columns": pair },
        "DomainSpec": {
            "box": corners, "cells": { "minItems": 1, "maxItems": 3, "items": { "minimum": 1 } }, "size": positive,
            "regions": { "maxItems": MAX_REGIONS }, "periodic": { "items": { "enum": ["x", "y", "z"] } },
        },
        "ShapeSpec": {
            "box": corners, "polygon": { "minItems": 3, "items": pair }, "circle": pair, "radius": positive,
            "sides": from_to(3, MAX_OUTLINE_VERTICES),
        },
        "FlowSpec": { "conductivity": positive, "viscosity": positive, "density": positive, "force": pair },
        "FlowBoundarySpec": { "velocity": pair },
        "PointSourceSpec": { "at": point },
        "TimeSpec": { "end": positive, "steps": from_to(1, MAX_STEPS) },
        "GoalSpec": { "at": point, "radius": not_negative, "tolerance": positive, "relativeTolerance": positive },
        "LineSpec": { "from": point, "to": point, "points": from_to(2, MAX_LINE_POINTS) },
        "SpeciesSpec": { "bounds": pair, "diffusion": not_negative, "capacity": positive, "velocity": point },
        "MethodSpec": {
            "degree": from_to(1, 4), "dualDegree": from_to(2, 6), "timeDegree": from_to(0, 2),
            "delta0": not_negative, "l0": not_negative, "beta": not_negative, "kappa": positive,
        },
        "StopSpec": {
            "tolerance": positive, "relativeTolerance": positive, "maxDofs": { "minimum": 1 },
            "maxCycles": { "minimum": 1 }, "maxSeconds": positive,
            "maxMemoryMB": { "exclusiveMinimum": 0, "maximum": MAX_MEMORY_MB },
        },
    })
}

/// A definition, a field, and the field that must be given with it.
const COMPANIONS: [(&str, &str, &str); 11] = [
    ("DomainSpec", "cells", "box"),
    ("DomainSpec", "holes", "outline"),
    ("DomainSpec", "size", "outline"),
    ("DomainSpec", "periodic", "box"),
    ("ShapeSpec", "names", "polygon"),
    ("ShapeSpec", "radius", "circle"),
    ("ShapeSpec", "sides", "circle"),
    ("ShapeSpec", "circle", "radius"),
    ("BoundarySpec", "ambient", "transfer"),
    ("TableSpec", "columns", "csv"),
    ("TableSpec", "decimal", "csv"),
];

pub fn apply(schema: &mut Value) {
    for (name, fields) in ranges().as_object().unwrap() {
        for (field, keywords) in fields.as_object().unwrap() {
            merge(definition(schema, name)["properties"].get_mut(field).expect(field), keywords);
        }
    }
    for (name, field, companion) in COMPANIONS {
        definition(schema, name)["dependencies"][field] =
            json!({ "if": given(field), "then": given(companion) });
    }
    for (name, most) in
        [("Parameters", MAX_PARAMETERS), ("Tables", MAX_TABLES), ("SpeciesByName", MAX_SPECIES)]
    {
        let names = json!({ "not": { "enum": ["x", "y", "z", "t", "u"] } });
        merge(definition(schema, name), &json!({ "propertyNames": names, "maxProperties": most }));
    }
    allow_single_item(&mut definition(schema, "Tensor")["anyOf"][1]["items"]);
    schema["anyOf"] = ["diffusion", "dispersivity", "species", "flow"].into_iter().map(given).collect();
    definition(schema, "Column")["anyOf"][1] = json!({ "type": "integer", "minimum": 1 });
    for definition in schema["definitions"].as_object_mut().unwrap().values_mut() {
        require_exactly_one(definition);
        allow_short_forms(definition);
    }
    allow_short_forms(schema);
}

fn definition<'a>(schema: &'a mut Value, name: &str) -> &'a mut Value {
    if name == "ProblemFile" { schema } else { schema["definitions"].get_mut(name).expect(name) }
}

fn merge(schema: &mut Value, keywords: &Value) {
    for (keyword, value) in keywords.as_object().unwrap() {
        match schema.get_mut(keyword) {
            Some(own) if value.is_object() => merge(own, value),
            _ => schema[keyword] = value.clone(),
        }
    }
}

/// A field that is null counts as absent.
fn given(field: &str) -> Value {
    json!({ "required": [field], "properties": { field: { "not": { "type": "null" } } } })
}

/// Turns a description's "exactly one of `a`, `b` and `c`." into a rule, so that the two cannot differ.
fn require_exactly_one(definition: &mut Value) {
    let description = definition["description"].as_str().unwrap_or_default();
    let Some((_, rest)) = description.split_once("xactly one of ") else { return };
    let sentence = rest.split('.').next().unwrap();
    definition["oneOf"] = sentence.split('`').skip(1).step_by(2).map(given).collect();
}

/// A number may stand for a text, and a single item for a list of one.
fn allow_short_forms(definition: &mut Value) {
    let fields = definition.get_mut("properties").and_then(Value::as_object_mut);
    for field in fields.into_iter().flat_map(|fields| fields.values_mut()) {
        if field["type"] == json!(["string", "null"]) {
            field["type"] = json!(["string", "number", "null"]);
        }
        allow_single_item(field);
    }
}

/// Gives the schema of what may stand here without square brackets, if anything may.
fn allow_single_item(schema: &mut Value) -> Option<Value> {
    let Some(items) = schema.get_mut("items") else { return Some(schema.clone()) };
    let single = allow_single_item(items).filter(|_| schema["minItems"].as_u64().unwrap_or(0) <= 1)?;
    let description = schema.as_object_mut().unwrap().shift_remove("description");
    *schema = json!({ "anyOf": [schema.take(), single] });
    description.into_iter().for_each(|description| schema["description"] = description);
    Some(single)
}
