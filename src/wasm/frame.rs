//! Frames as objects of typed arrays. Each array is a copy with a buffer of its own, so it can be transferred,
//! and it stays valid when the WebAssembly memory grows.

use crate::output::Frame;
use js_sys::{Array, Float32Array, Float64Array, Object, Reflect, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const FRAME: &str = "
/** The mesh of one slab, with the solution at the slab's end. See src/output/frame.rs. */
export interface Frame {
    time: number;
    dimension: number;
    degree: number;
    lattice: Uint8Array;
    vertexCount: number;
    points: Float64Array;
    curved?: boolean;
    cells: Uint32Array;
    solution: Float64Array;
    species?: Record<string, Float64Array>;
    velocity?: Float64Array;
    pressure?: Float64Array;
    dual: Float32Array;
    indicators: Float32Array;
    error?: Float32Array | null;
}";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Frame")]
    pub type JsFrame;

    #[wasm_bindgen(method, getter)]
    fn time(this: &JsFrame) -> f64;
    #[wasm_bindgen(method, getter)]
    fn dimension(this: &JsFrame) -> usize;
    #[wasm_bindgen(method, getter)]
    fn degree(this: &JsFrame) -> usize;
    #[wasm_bindgen(method, getter)]
    fn lattice(this: &JsFrame) -> Vec<u8>;
    #[wasm_bindgen(method, getter, js_name = vertexCount)]
    fn vertex_count(this: &JsFrame) -> usize;
    #[wasm_bindgen(method, getter)]
    fn points(this: &JsFrame) -> Vec<f64>;
    #[wasm_bindgen(method, getter)]
    fn curved(this: &JsFrame) -> Option<bool>;
    #[wasm_bindgen(method, getter)]
    fn cells(this: &JsFrame) -> Vec<u32>;
    #[wasm_bindgen(method, getter)]
    fn solution(this: &JsFrame) -> Vec<f64>;
    #[wasm_bindgen(method, getter)]
    fn species(this: &JsFrame) -> Option<Object>;
    #[wasm_bindgen(method, getter)]
    fn velocity(this: &JsFrame) -> Option<Vec<f64>>;
    #[wasm_bindgen(method, getter)]
    fn pressure(this: &JsFrame) -> Option<Vec<f64>>;
    #[wasm_bindgen(method, getter)]
    fn dual(this: &JsFrame) -> Vec<f32>;
    #[wasm_bindgen(method, getter)]
    fn indicators(this: &JsFrame) -> Vec<f32>;
    #[wasm_bindgen(method, getter)]
    fn error(this: &JsFrame) -> Option<Vec<f32>>;
}

impl From<&Frame> for JsFrame {
    fn from(frame: &Frame) -> Self {
        let fields: [(&str, JsValue); 12] = [
            ("time", frame.time.into()),
            ("dimension", frame.dimension.into()),
            ("degree", frame.degree.into()),
            ("lattice", Uint8Array::from(&frame.lattice[..]).into()),
            ("vertexCount", frame.vertex_count.into()),
            ("points", Float64Array::from(&frame.points[..]).into()),
            ("curved", frame.curved.into()),
            ("cells", Uint32Array::from(&frame.cells[..]).into()),
            ("solution", Float64Array::from(&frame.solution[..]).into()),
            ("dual", Float32Array::from(&frame.dual[..]).into()),
            ("indicators", Float32Array::from(&frame.indicators[..]).into()),
            ("error", frame.error.as_deref().map_or(JsValue::NULL, |error| Float32Array::from(error).into())),
        ];
        let object = Object::new();
        for (name, value) in fields {
            Reflect::set(&object, &name.into(), &value).unwrap_throw();
        }
        for (name, values) in [("velocity", &frame.velocity), ("pressure", &frame.pressure)] {
            if !values.is_empty() {
                Reflect::set(&object, &name.into(), &Float64Array::from(&values[..])).unwrap_throw();
            }
        }
        if !frame.species.is_empty() {
            let species = Object::new();
            for (name, values) in &frame.species {
                Reflect::set(&species, &name.into(), &Float64Array::from(&values[..])).unwrap_throw();
            }
            Reflect::set(&object, &"species".into(), &species).unwrap_throw();
        }
        object.unchecked_into()
    }
}

impl From<&JsFrame> for Frame {
    fn from(frame: &JsFrame) -> Self {
        let named = |pair: JsValue| {
            let pair: Array = pair.unchecked_into();
            (pair.get(0).as_string().unwrap_or_default(), Float64Array::new(&pair.get(1)).to_vec())
        };
        Self {
            time: frame.time(),
            dimension: frame.dimension(),
            degree: frame.degree(),
            lattice: frame.lattice(),
            vertex_count: frame.vertex_count(),
            points: frame.points(),
            curved: frame.curved() == Some(true),
            cells: frame.cells(),
            solution: frame.solution(),
            species: frame.species().iter().flat_map(Object::entries).map(named).collect(),
            velocity: frame.velocity().unwrap_or_default(),
            pressure: frame.pressure().unwrap_or_default(),
            dual: frame.dual(),
            indicators: frame.indicators(),
            error: frame.error(),
        }
    }
}

/// A frame as a VTU file.
#[wasm_bindgen]
pub fn vtu(frame: &JsFrame) -> Vec<u8> {
    crate::output::vtk::vtu(&frame.into())
}
