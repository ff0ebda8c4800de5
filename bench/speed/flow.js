// Computed flows: the time to a tolerance, and how time and memory grow with the size.

import { count, fill, scientific, table } from "../support/markdown.js";
import { builtIn } from "../support/problems.js";

/** @typedef {import("../support/problems.js").Problem} Problem */

const square = {
  box: [
    [0, 0],
    [1, 1],
  ],
};

/** @param {number} reynolds */
const drivenCavity = (reynolds) => ({
  domain: square,
  flow: { model: "navier-stokes", viscosity: 1 / reynolds, boundary: [{ on: "top", velocity: [1, 0] }] },
  goal: { of: "vx", at: [0.5, 0.1719] },
});

/** @returns {[string, Problem, number, number][]} Each with its true goal and its tolerance. */
function cases() {
  const { goals, ...wake } = builtIn("cylinder-wake");
  const force = (/** @type {Problem} */ goal) => ({ ...wake, goal: { ...goal, tolerance: undefined } });
  const heated = (/** @type {number} */ Ra) => builtIn("heated-cavity", { parameters: { Ra, Pr: 0.71 } });
  return [
    ["Plume past a clay lens", builtIn("plume-past-lens"), 0.20849, 1e-4],
    ["Cylinder at Re = 20, drag", force(goals.drag), goals.drag.reference, 2e-7],
    ["The same, lift", force(goals.lift), goals.lift.reference, 2e-8],
    ["Driven cavity at Re = 1000, vx at (0.5, 0.1719)", drivenCavity(1000), -0.3885691, 1e-3],
    ["Heated cavity at Ra = 1e5, Nusselt number", heated(1e5), 4.5216, 1e-3],
    ["The same at Ra = 1e6", heated(1e6), 8.8252, 5e-3],
  ];
}

/** @type {[string, Problem, number[]][]} Each with two numbers of blocks along a side. */
const series = [
  ["Driven cavity at Re = 1", drivenCavity(1), [16, 51]],
  [
    "Darcy flow",
    {
      flow: { model: "darcy", conductivity: "exp(2*sin(3*x)*cos(4*y))", boundary: [{ pressure: "x" }] },
      goal: { of: "p" },
    },
    [35, 111],
  ],
];

/** @param {import("./hosts.js").Host} host */
export async function measureFlows(host) {
  const last = async (/** @type {Problem} */ problem) => (await host(problem)).slice(-1)[0];
  const solved = [];
  for (const [name, problem, reference, tolerance] of cases()) {
    const own = await last({ ...problem, goal: { ...problem.goal, reference }, stop: { tolerance } });
    const errors = [tolerance, Math.abs(own.error ?? NaN), own.errorBar].map(scientific);
    const costs = [count(own.totalDofs), own.seconds.toFixed(2), count(own.memoryBytes / 1e6)];
    solved.push([name, Number(reference.toPrecision(7)), ...errors, ...costs]);
  }
  const head = ["Problem", "Goal", "Tolerance", "Error", "Bar", "Unknowns", "s", "MB"];
  await fill("flow.md", "cases", table(head, solved));

  const grown = [];
  for (const [name, problem, sizes] of series) {
    for (const size of sizes) {
      const changes = { domain: { ...square, cells: [size] }, stop: { maxCycles: 1 } };
      const { totalDofs, seconds, memoryBytes } = await last({ ...problem, ...changes });
      const each = [(1e6 * seconds) / totalDofs, memoryBytes / totalDofs].map(count);
      grown.push([name, count(totalDofs), seconds.toFixed(2), count(memoryBytes / 1e6), ...each]);
    }
  }
  await fill(
    "flow.md",
    "growth",
    table(["One cycle", "Unknowns", "s", "MB", "µs each", "Bytes each"], grown),
  );
}
