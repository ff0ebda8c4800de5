// Time to a given true error, beside FreeFEM.

import { join } from "node:path";
import { root } from "../../scripts/programs.js";
import { fill, table } from "../support/markdown.js";
import { plot } from "../support/plot.js";
import { builtIn, solveHere } from "../support/problems.js";
import { output } from "./hosts.js";

/** @typedef {{ error: number | null, seconds: number, memoryBytes?: number }} Point */

const REPEATS = 3;

/** Each of `peers` is a list of arguments of the script; the quickest counts. */
const races = [
  {
    name: "Hump to 3e-3, bisection",
    problem: "hump-l2",
    refine: "goal",
    target: 3e-3,
    script: "hump.edp",
    peers: ["490 10 0.5 0 0"],
  },
  {
    name: "Hump to 1e-3, stretched",
    problem: "hump-l2",
    refine: "anisotropic",
    target: 1e-3,
    script: "hump.edp",
    peers: ["32 20 0.5 5 0.05"],
  },
  {
    name: "Layer to 2e-4, stretched",
    problem: "layer-l2",
    refine: "anisotropic",
    target: 2e-4,
    script: "layer.edp",
    peers: ["6 0.02 0"],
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
 * The quickest of some runs to reach an error, with all of its cycles.
 * @param {(() => Promise<Point[]>)[]} runs
 * @param {number} target
 */
async function quickest(runs, target) {
  let best = { seconds: Infinity, memoryBytes: 0, points: /** @type {Point[]} */ ([]) };
  for (const run of runs.flatMap((run) => Array(REPEATS).fill(run))) {
    /** @type {Point[]} */
    const points = await run();
    const reached = points.find(({ error }) => error !== null && error <= target);
    if (reached && reached.seconds < best.seconds) best = { memoryBytes: 0, ...reached, points };
  }
  return best;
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
  for (const { name, problem: file, refine, target, script, peers } of races) {
    const problem = builtIn(file, { method: { refine }, stop: { tolerance: target / 2 } });
    const peer = await quickest(
      peers.map((args) => () => freefem(script, args)),
      target,
    );
    add("FreeFEM, native", `${peer.seconds.toFixed(2)} s`);
    const cell = (/** @type {typeof peer} */ { seconds, memoryBytes }) =>
      `${seconds.toFixed(2)} s (${(peer.seconds / seconds).toFixed(1)} ×), ${(memoryBytes / 1e6).toFixed(0)} MB`;
    const series = [];
    for (const [label, host] of Object.entries(hosts)) {
      const ours = await quickest([() => host(problem)], target);
      add(label, cell(ours));
      if (series.length === 0) series.push({ label, points: curve(ours.points) });
    }
    const blind = {
      ...problem,
      goal: { type: "l2-error", from: "enriched" },
      stop: { tolerance: target, maxSeconds: 20 },
    };
    const enriched = await quickest([() => Object.values(hosts)[0](blind)], target);
    add('Node, `from: "enriched"`', enriched.points.length > 0 ? cell(enriched) : "not reached");
    series.push({ label: "Node, from: enriched", points: curve(enriched.points) });
    const coarser =
      refine === "goal" ? ["64", "128", "256"].map((cells) => peers[0].replace(/^\d+/, cells)) : [];
    const before = (await Promise.all(coarser.map((args) => freefem(script, args)))).flat();
    series.push({ label: "FreeFEM, native", points: curve([...before, ...peer.points]) });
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
