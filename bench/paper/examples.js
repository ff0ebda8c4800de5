// The paper's three examples and its alternatives, recomputed.

import { importSource } from "../../tests/support/source.js";
import { count, fill, scientific, table } from "../support/markdown.js";
import { plot } from "../support/plot.js";
import { builtIn, solveHere } from "../support/problems.js";
import { picture } from "./pictures.js";

/** @typedef {import("../support/problems.js").Cycle} Cycle */
/** @typedef {import("./pictures.js").Frame} Frame */

/** @type {import("../../www/charts/published.ts")} */
const { published } = await importSource("www/charts/published.ts");

/**
 * @param {string} name
 * @param {number} maxDofs
 * @param {object} [method]
 * @param {Parameters<typeof solveHere>[1]} [onCycle]
 */
async function cyclesOf(name, maxDofs, method, onCycle) {
  const problem = builtIn(name, { stop: { maxDofs, maxCycles: 60, maxSeconds: 900 } });
  return (await solveHere({ ...problem, method: { ...problem.method, ...method } }, onCycle)).cycles;
}

/**
 * The cycle whose size is nearest, if any is within a third.
 * @param {Cycle[]} cycles
 * @param {number} dofs
 */
function nearest(cycles, dofs) {
  const distance = (/** @type {Cycle} */ cycle) => Math.abs(Math.log(cycle.dofs / dofs));
  return cycles
    .filter((cycle) => distance(cycle) < Math.log(4 / 3))
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** @param {Cycle[]} cycles */
const errors = (cycles) => cycles.map(({ dofs, error }) => [dofs, Math.abs(error ?? NaN)]);

/** @param {Cycle[]} cycles */
const effectivities = (cycles) => cycles.map(({ dofs, effectivity }) => [dofs, effectivity ?? NaN]);

export async function hump() {
  /** @type {(Frame | undefined)[]} */
  let frames = [];
  /** @type {number[][]} */
  let steps = [];
  const cycles = await cyclesOf("hump", 10000, {}, (run) => {
    const slabs = run.slabs();
    frames = [slabs.findIndex(({ end, hasFields }) => hasFields && end >= 0.25), slabs.length - 1].map(
      (slab) => run.frame(slab),
    );
    steps = slabs.flatMap(({ start, end }) => [start, end].map((time) => [time, end - start]));
  });
  const { dofs, variation = [], effectivity } = published.hump;
  const rows = dofs.map((size, row) => {
    const ours = nearest(cycles, size);
    const own = ours
      ? [count(ours.dofs), ours.steps, (ours.max - ours.min).toFixed(3), ours.effectivity?.toFixed(2) ?? ""]
      : ["", "", "", ""];
    return [count(size), variation[row].toFixed(3), effectivity[row].toFixed(2), ...own];
  });
  await fill(
    "paper.md",
    "hump",
    table(["Paper: dofs", "var", "Effectivity", "Ours: dofs", "Steps", "var", "Effectivity"], rows),
  );
  const [uniform] = (await solveHere(builtIn("hump-uniform"))).cycles;
  const profile = (await cyclesOf("hump-l2", 4500)).slice(-1)[0];
  const row = (/** @type {string} */ name, /** @type {Cycle} */ { dofs, steps, min, max }) => [
    name,
    (max - min).toFixed(4),
    count(dofs),
    scientific(0.5 / steps),
  ];
  const own = [
    row("SUPG, uniform", uniform),
    row("SUPG/DWR, the paper's goal", cycles[cycles.length - 1]),
    row("SUPG/DWR, L² goal", profile),
  ];
  await fill("paper.md", "comparison", table(["Ours", "var", "Dofs", "Mean step"], own));
  plot("paper-steps", [
    {
      title: "Example 1: time steps",
      x: "t",
      y: "step",
      linear: "x",
      series: [{ label: "last cycle", points: steps }],
    },
  ]);
  await picture("paper-hump", frames, "surface");
}

export async function layer() {
  const goals = /** @type {const} */ ([
    ["layer-l2", "L² error"],
    ["layer-mean", "Integral"],
    ["layer-point", "Point"],
  ]);
  /** @type {Record<string, Frame | undefined>} */
  const frames = {};
  /** @type {Cycle[][]} */
  const runs = [];
  for (const [name] of goals) {
    runs.push(
      await cyclesOf(name, name === "layer-point" ? 30000 : 50000, {}, (run, { dofs }) => {
        if (dofs < 10000) frames[name] = run.frame(0);
      }),
    );
  }
  const rows = published["layer-l2"].dofs.map((_, row) =>
    goals.flatMap(([name], goal) => {
      const [dofs, ours] = [published[name].dofs[row], nearest(runs[goal], published[name].dofs[row])];
      return [
        `${published[name].effectivity[row].toFixed(2)} at ${count(dofs)}`,
        ours ? `${ours.effectivity?.toFixed(2)} at ${count(ours.dofs)}` : "",
      ];
    }),
  );
  await fill(
    "paper.md",
    "layer",
    table(
      goals.flatMap(([, label]) => [`${label}: paper`, "Ours"]),
      rows,
    ),
  );
  const series = goals.map(([, label], goal) => ({ label, points: errors(runs[goal]) }));
  plot("paper-layer-errors", [{ title: "Example 2: error in the goal", x: "dofs", y: "error", series }]);
  await picture("paper-layer", [frames["layer-point"], frames["layer-mean"]], "flat");
}

/**
 * Runs variants of the method on a problem, and returns a row for each with its last cycle.
 * @param {string} name
 * @param {number} maxDofs
 * @param {[string, object][]} variants
 */
async function compare(name, maxDofs, variants) {
  const results = [];
  for (const [label, method] of variants) {
    const cycles = await cyclesOf(name, maxDofs, method);
    const [last, late] = [
      cycles[cycles.length - 1],
      cycles.filter(({ dofs }) => dofs >= maxDofs / 4).map(({ effectivity }) => effectivity ?? NaN),
    ];
    const range = [Math.min(...late), Math.max(...late)].map((value) => value.toFixed(2)).join(" to ");
    results.push({
      label,
      cycles,
      row: [
        label,
        count(last.dofs),
        scientific(Math.abs(last.error ?? NaN)),
        late.length > 0 ? range : "failed",
      ],
    });
  }
  return results;
}

const head = ["Dofs", "Error", "Effectivity from a quarter of that size"];

export async function weights() {
  const results = await compare("layer-l2", 15000, [
    ["P1/P2, dual SUPG", {}],
    ["P1/P2, dual with SC", { dualStabilization: "shock-capturing" }],
    ["P2/P3", { degree: 2, dualDegree: 3 }],
    ["P2/P4", { degree: 2, dualDegree: 4 }],
  ]);
  await fill(
    "paper.md",
    "weights",
    table(
      ["Primal/dual", ...head],
      results.map(({ row }) => row),
    ),
  );
  plot("paper-weights", [
    {
      title: "Example 3: error",
      x: "dofs",
      y: "L² error",
      series: results.map(({ label, cycles }) => ({ label, points: errors(cycles) })),
    },
    {
      title: "Example 3: effectivity",
      x: "dofs",
      y: "effectivity",
      linear: "y",
      series: results.map(({ label, cycles }) => ({ label, points: effectivities(cycles) })),
    },
  ]);
}

export async function alternatives() {
  const rows = [];
  for (const name of ["layer-l2", "layer-mean", "layer-point"]) {
    const results = await compare(name, 8000, [
      ["the paper's choices", {}],
      ["`stabilize-first`", { dual: "stabilize-first" }],
      ["`interpolated`", { weights: "interpolated", dualDegree: undefined }],
      ["`two-sided`", { estimate: "two-sided" }],
    ]);
    rows.push(...results.map(({ row }, index) => [index === 0 ? `\`${name}\`` : "", ...row]));
  }
  await fill("paper.md", "alternatives", table(["Problem", "Variant", ...head], rows));
}
