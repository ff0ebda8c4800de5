//! A run, stepped from JavaScript.

use super::{CheckedProblem, JsFrame, to_js};
use crate::output::csv::{csv, curves};
use crate::output::vtk::{pvd, vtu};
use crate::{Cycle, Progress, Result, Run, Step};
use js_sys::{Function, Uint8Array};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

/// What one step of a run came to.
#[derive(Serialize, Tsify)]
#[serde(tag = "type", content = "value", rename_all = "camelCase")]
enum StepResult {
    Progress(Progress),
    Cycle(Cycle),
    Done,
}

/// A run in short steps.
#[wasm_bindgen(js_name = Run)]
pub struct JsRun(Run);

#[wasm_bindgen(js_class = Run)]
impl JsRun {
    /// With `keep_fields`, the last finished cycle's fields are there however the run ends.
    #[wasm_bindgen(constructor)]
    pub fn new(problem: CheckedProblem, keep_fields: bool) -> Self {
        let mut run = Run::new(problem.0);
        run.keep_fields(keep_fields);
        Self(run)
    }

    #[wasm_bindgen(unchecked_return_type = "StepResult")]
    pub fn step(&mut self) -> Result<JsValue> {
        Ok(to_js(&match self.0.step()? {
            Step::Progress(progress) => StepResult::Progress(progress),
            Step::Cycle(cycle) => StepResult::Cycle(cycle),
            Step::Done => StepResult::Done,
        }))
    }

    pub fn cancel(&mut self) {
        self.0.cancel();
    }

    /// Takes a pause off the run's clock.
    pub fn discount(&mut self, seconds: f64) {
        self.0.discount(seconds);
    }

    #[wasm_bindgen(unchecked_return_type = "Report")]
    pub fn report(&self) -> JsValue {
        to_js(&self.0.report())
    }

    #[wasm_bindgen(unchecked_return_type = "SlabSummary[]")]
    pub fn slabs(&self) -> JsValue {
        to_js(&self.0.slabs())
    }

    pub fn frame(&self, slab: usize) -> Option<JsFrame> {
        self.0.frame(slab).as_ref().map(JsFrame::from)
    }

    /// The convergence table.
    pub fn csv(&self) -> Vec<u8> {
        csv(&self.0.report().cycles).into_bytes()
    }

    /// Hands over the curves, a VTU file for each slab of the last finished cycle, one at a time, and then their PVD file.
    #[wasm_bindgen(js_name = writeFields)]
    pub fn write_fields(
        &self,
        #[wasm_bindgen(unchecked_param_type = "(name: string, bytes: Uint8Array<ArrayBuffer>) => void")]
        write: &Function,
    ) -> std::result::Result<(), JsValue> {
        let write =
            |name: &str, bytes: &[u8]| write.call2(&JsValue::NULL, &name.into(), &Uint8Array::from(bytes));
        curves(&self.0.report())
            .iter()
            .try_for_each(|(name, text)| write(name, text.as_bytes()).map(drop))?;
        let mut written = Vec::new();
        while let Some(frame) = self.0.frame(written.len()) {
            let name = format!("solution-{:04}.vtu", written.len());
            write(&name, &vtu(&frame))?;
            written.push((frame.time, name));
        }
        let series: Vec<_> = written.iter().map(|(time, name)| (*time, name.as_str())).collect();
        write("solution.pvd", pvd(&series).as_bytes()).map(drop)
    }
}
