// Time to a given true error, beside FreeFEM.

import { join } from "node:path";
import { root } from "../../scripts/programs.js";
import { fill, table } from "../support/markdown.js";
import { plot } from "../support/plot.js";
import { builtIn, solveHere } from "../support/problems.js";
import { output } from "./hosts.js";

/** @typedef {{ error: number | null, seconds: number, memoryBytes?: number }} Point */

/** Short races get further rounds, until this time has passed. */
const LEAST_ROUNDS = 3;
const LEAST_MILLISECONDS = 45_000;

/** `plain` and `tuned` are arguments of the script. The tuned ones were searched for with the true error in view. */
const races = [
  {
    name: "Hump to 3e-3, bisection",
    problem: "hump-l2",
    refine: "goal",
    target: 3e-3,
    script: "hump.edp",
    plain: "512 25 0.5 0 0",
    tuned: "490 10 0.5 0 0",
  },
  {
    name: "Hump to 1e-3, stretched",
    problem: "hump-l2",
    refine: "anisotropic",
    target: 1e-3,
    script: "hump.edp",
    plain: "32 20 0.5 5 0.05",
    tuned: "64 12 0.5 5 0.065",
  },
  {
    name: "Layer to 2e-4, stretched",
    problem: "layer-l2",
    refine: "anisotropic",
    target: 2e-4,
    script: "layer.edp",
    plain: "6 0.02 0 12",
    tuned: "6 0.04 0 1",
  },
];

/**
 * @param {string} script
 * @param {string} args
 * @returns {Promise<Point[]>}
 */
async function freefem(script, args) {
  const lines = output("FreeFem++-nw", ["-v", "0", join(root, "bench", "peers", script), ...args.split(" ")]);
  return [...lines.matchAll(/l2Error (\S+) seconds (\S+)/g)].map(([, error, seconds]) => ({
    error: Number(error),
    seconds: Number(seconds),
  }));
}

/**
 * Each runner's quickest run to an error, with all of its cycles. They take turns, since the machine's speed drifts.
 * @param {Record<string, () => Promise<Point[]>>} runners
 * @param {number} target
 */
async function quickest(runners, target) {
  const bests = Object.keys(runners).map((label) => ({
    label,
    seconds: Infinity,
    memoryBytes: 0,
    points: /** @type {Point[]} */ ([]),
  }));
  const start = performance.now();
  for (let round = 0; round < LEAST_ROUNDS || performance.now() - start < LEAST_MILLISECONDS; round++) {
    for (const best of bests) {
      const points = await runners[best.label]();
      const reached = points.find(({ error }) => error !== null && error <= target);
      if (reached && reached.seconds < best.seconds) Object.assign(best, reached, { points });
    }
  }
  return bests;
}

/** @param {{ seconds: number, memoryBytes: number }} best */
function cell({ seconds, memoryBytes }) {
  if (seconds === Infinity) return "not reached";
  return `${seconds.toFixed(2)} s${memoryBytes > 0 ? `, ${(memoryBytes / 1e6).toFixed(0)} MB` : ""}`;
}

/** @param {Record<string, import("./hosts.js").Host>} hosts The first is compared with FreeFEM. */
export async function runRaces(hosts) {
  /** @type {Record<string, string[]>} */
  const rows = {};
  /** @type {import("../support/plot.js").Panel[]} */
  const panels = [];
  const phases = [];
  const add = (/** @type {string} */ row, /** @type {string} */ cell) => (rows[row] ??= []).push(cell);
  const curve = (/** @type {Point[]} */ points) =>
    points.map(({ seconds, error }) => [seconds, error ?? NaN]);
  for (const { name, problem: file, refine, target, script, plain, tuned } of races) {
    const problem = builtIn(file, { method: { refine }, stop: { tolerance: target / 2 } });
    const blind = {
      ...problem,
      goal: { type: "l2-error", from: "enriched" },
      stop: { tolerance: target, maxSeconds: 20 },
    };
    const runners = {
      "FreeFEM, plain": () => freefem(script, plain),
      "FreeFEM, tuned": () => freefem(script, tuned),
      ...Object.fromEntries(Object.entries(hosts).map(([label, host]) => [label, () => host(problem)])),
      "Node, from: enriched": () => Object.values(hosts)[0](blind),
    };
    const bests = await quickest(runners, target);
    const [peers, ours, enriched] = [bests.slice(0, 2), bests.slice(2, -1), bests[bests.length - 1]];
    for (const best of bests) add(best.label, cell(best));
    for (const { label, seconds } of peers)
      add(`**${label} ÷ ${ours[0].label}**`, `**${(seconds / ours[0].seconds).toFixed(1)}**`);
    // A uniform mesh gives one point a run.
    for (const cells of refine === "goal" ? ["256", "128", "64"] : [])
      peers[1].points.unshift(...(await freefem(script, tuned.replace(/^\d+/, cells))));
    const series = [ours[0], enriched, peers[1]].map(({ label, points }) => ({
      label,
      points: curve(points),
    }));
    panels.push({ title: name, x: "seconds", y: "L² error", series });

    const { seconds } = await solveHere(problem);
    const total = Object.values(seconds).reduce((sum, part) => sum + part);
    phases.push([name, ...Object.values(seconds).map((part) => `${((100 * part) / total).toFixed(0)}%`)]);
  }
  await fill(
    "performance.md",
    "races",
    table(
      ["", ...races.map(({ name }) => name)],
      Object.entries(rows).map(([row, cells]) => [row, ...cells]),
    ),
  );
  await fill(
    "performance.md",
    "phases",
    table(["", "Refine", "Primal", "Enriched", "Dual and estimate"], phases),
  );
  plot("work-precision", panels);
}
