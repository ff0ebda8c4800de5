// Time to a checked answer, with no exact solution on either side: our stop on the tolerance, against FreeFEM on finer
// and finer meshes until two answers agree.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../../scripts/programs.js";
import { fill, scientific, table } from "../support/markdown.js";
import { benchmarkCase } from "../support/problems.js";

/** @typedef {import("../support/problems.js").Problem} Problem */

const ROUNDS = 3;

/** @returns {[string, string, Problem, number][]} A title, the script, the problem, and the script's goal over ours. */
function races() {
  const { goals, ...wake } = benchmarkCase("cylinder-wake");
  const drag = { ...goals.drag, tolerance: undefined };
  return [
    ["Outfall in a river", "river-outfall", benchmarkCase("river-outfall"), 1],
    ["Blob carried once round", "rotating-blob", benchmarkCase("rotating-blob"), 1],
    [
      "Hemker's cylinder",
      "round-cylinder",
      { ...benchmarkCase("round-cylinder"), stop: { tolerance: 1e-4 } },
      1,
    ],
    ["Schäfer and Turek's drag", "cylinder-wake", { ...wake, goal: drag, stop: { tolerance: 2e-6 } }, 500],
    ["Heated cavity", "heated-cavity", { ...benchmarkCase("heated-cavity"), stop: { tolerance: 1e-3 } }, 1],
  ];
}

/** Debian's FreeFEM looks for its plugins, such as the P3 element, in another folder than the one that holds them. */
const env = { FF_LOADPATH: "/usr/lib/freefem++", ...process.env };

/**
 * @param {string} script
 * @param {boolean} tuned
 * @param {number[]} numbers The tolerance and the true value.
 */
function freefemSeconds(script, tuned, numbers) {
  const args = ["-v", "0", `${script}.edp`, `-DTUNED=${Number(tuned)}`, ...numbers.map(String)];
  const cwd = join(root, "bench", "peers");
  const lines = execFileSync("FreeFem++-nw", args, { cwd, env, encoding: "utf8" });
  return Number([...lines.matchAll(/seconds (\S+)/g)].at(-1)?.[1]);
}

/** @param {import("./hosts.js").Host} host */
export async function runCheckedRaces(host) {
  const rows = [];
  for (const [title, script, problem, scale] of races()) {
    const { tolerance } = problem.stop;
    let [ours, theirs] = [Infinity, [Infinity, Infinity]];
    for (let round = 0; round < ROUNDS; round++) {
      const [{ seconds, goal, error, errorBar }] = (await host(problem)).slice(-1);
      if (!(Math.max(Math.abs(error ?? NaN), errorBar) <= tolerance))
        throw new Error(`${title} missed its tolerance.`);
      const truth = Number(goal) + Number(error);
      ours = Math.min(ours, seconds);
      const numbers = [scale * tolerance, scale * truth];
      theirs = theirs.map((best, tuned) => Math.min(best, freefemSeconds(script, tuned === 1, numbers)));
    }
    const times = theirs.map((seconds) => `${seconds.toFixed(2)} s (${(seconds / ours).toFixed(1)} ×)`);
    rows.push([title, scientific(tolerance), `${ours.toFixed(2)} s`, ...times]);
  }
  const text = table(
    ["Time to a checked answer", "Tolerance", "goalmesh", "FreeFEM", "FreeFEM, tuned"],
    rows,
  );
  for (const page of ["performance.md", "../README.md"]) await fill(page, "checked", text);
}
