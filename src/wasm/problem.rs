//! Reading a problem, and what can be said of it without solving it.

use super::to_js;
use crate::{Problem, Result};
use js_sys::{Array, Object, Uint8Array};
use wasm_bindgen::prelude::*;

/// A problem that has been read and checked.
#[wasm_bindgen]
pub struct CheckedProblem(pub(super) Problem);

#[wasm_bindgen]
impl CheckedProblem {
    #[wasm_bindgen(constructor)]
    pub fn new(
        bytes: &[u8],
        #[wasm_bindgen(unchecked_param_type = "Record<string, Uint8Array>")] files: &Object,
    ) -> Result<Self> {
        let owned: Vec<_> = (Object::entries(files).iter().map(Array::unchecked_from_js))
            .map(|entry: Array| {
                (
                    entry.get(0).as_string().unwrap_or_default(),
                    entry.get(1).unchecked_into::<Uint8Array>().to_vec(),
                )
            })
            .collect();
        let files: Vec<_> = owned.iter().map(|(name, content)| (name.as_str(), content.as_slice())).collect();
        Problem::parse_with_files(bytes, &files).map(Self)
    }

    #[wasm_bindgen(unchecked_return_type = "Description")]
    pub fn description(&self) -> JsValue {
        to_js(&self.0.description())
    }

    #[wasm_bindgen(unchecked_return_type = "import(\"../shared/data\").Scene")]
    pub fn scene(&self) -> JsValue {
        to_js(&self.0.scene())
    }

    /// The exact solution, if it is known, at points whose coordinates follow one another.
    #[wasm_bindgen(js_name = sampleExact)]
    pub fn sample_exact(&self, points: &[f64], time: f64) -> Option<Vec<f64>> {
        self.0.sample_exact(points, time)
    }
}

/// A problem file as people save it, as plain JSON.
#[wasm_bindgen]
pub fn normalize(bytes: &[u8]) -> Result<String> {
    Problem::normalize(bytes)
}
