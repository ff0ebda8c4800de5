// The built WebAssembly module on this thread, for tests that need a run's frames or a problem's description.

import { readFileSync } from "node:fs";
import { instantiate } from "../../www/generated/bindings.js";

const wasm = readFileSync(new URL("../../www/generated/goalmesh.wasm", import.meta.url));
const bindings = await instantiate(new WebAssembly.Module(wasm));

export const { Run } = bindings;

/** Throws if the solver refuses the problem. */
export const check = (problem) =>
  new bindings.CheckedProblem(new TextEncoder().encode(JSON.stringify(problem)), {});
