//! The bindings through which www/solver drives the solver.

mod allocator;
mod frame;
mod problem;
mod run;

pub use frame::{JsFrame, vtu};
pub use problem::{CheckedProblem, normalize};
pub use run::JsRun;

use crate::Error;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

/// A panic becomes a JavaScript error with its message.
#[cfg_attr(not(test), wasm_bindgen(start, skip_typescript))]
pub fn start() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// Plain objects, with null for what is unknown.
fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&Serializer::json_compatible()).unwrap_or(JsValue::NULL)
}

/// What is thrown: `ErrorData` of www/solver/error.ts.
#[derive(Serialize)]
struct Thrown {
    reason: String,
    field: Option<String>,
    position: Option<usize>,
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        to_js(&match error {
            Error::Input { field, message, position } => {
                Thrown { reason: message, field: Some(field), position }
            }
            other => Thrown { reason: other.to_string(), field: None, position: None },
        })
    }
}
