// Built-in problems, and solving them in this process with their fields and phases in view.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/programs.js";

/** @typedef {import("../../www/generated/bindings").Cycle} Cycle */
/** @typedef {import("../../www/generated/bindings").Run} Run */
/** @typedef {Record<string, any>} Problem */

/**
 * A built-in problem, with some of its top-level fields replaced.
 * @param {string} name
 * @param {Problem} [changes]
 * @returns {Problem}
 */
export function builtIn(name, changes) {
  return { ...JSON.parse(readFileSync(join(root, "problems", `${name}.json`), "utf8")), ...changes };
}

/**
 * A problem of bench/cases, or else a built-in one.
 * @param {string} name
 * @returns {Problem}
 */
export function benchmarkCase(name) {
  const file = join(root, "bench", "cases", `${name}.json`);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : builtIn(name);
}

/**
 * @param {Problem} problem
 * @param {(run: Run, cycle: Cycle) => void} [onCycle]
 */
export async function solveHere(problem, onCycle) {
  const { instantiate } = await import("../../www/generated/bindings.js");
  const compiled = await WebAssembly.compile(readFileSync(join(root, "lib", "goalmesh.wasm")));
  const { CheckedProblem, Run } = await instantiate(compiled);
  const run = new Run(new CheckedProblem(Buffer.from(JSON.stringify(problem)), {}), false);
  const seconds = { refine: 0, primal: 0, enriched: 0, dual: 0 };
  /** @type {keyof typeof seconds} */
  let phase = "primal";
  for (;;) {
    const start = performance.now();
    const step = run.step();
    seconds[phase] += (performance.now() - start) / 1000;
    if (step.type === "done") return { ...run.report(), seconds };
    if (step.type === "cycle") onCycle?.(run, step.value);
    phase = step.type === "cycle" ? "refine" : step.value.phase;
  }
}
