// How time and memory grow with the size of a run.

import { readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { root } from "../../scripts/programs.js";
import { count, fill, scientific, table } from "../support/markdown.js";
import { benchmarkCase, builtIn } from "../support/problems.js";
import { output, scratch } from "./hosts.js";

/**
 * One cycle on a disc that Gmsh meshes with cells of this size.
 * @param {number} size
 */
function gmshDisc(size) {
  const geometry = join(scratch, "disc.geo");
  writeFileSync(geometry, `SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = ${size};\n`);
  output("gmsh", ["-2", geometry, "-bin", "-o", join(scratch, "disc.msh")]);
  return {
    domain: { gmsh: "disc.msh" },
    diffusion: 1e-3,
    velocity: [1, 0.5],
    source: 1,
    boundary: [{ value: 0 }],
    method: { degree: 1 },
    stop: { maxCycles: 1 },
  };
}

/** @type {[string, (tenfold: boolean) => import("../support/problems.js").Problem][]} */
const series = [
  [
    "`hump-l2`, the paper's method",
    (tenfold) => builtIn("hump-l2", { stop: { maxDofs: tenfold ? 50000 : 5000 } }),
  ],
  ["`layer-l2`, steady", (tenfold) => builtIn("layer-l2", { stop: { maxDofs: tenfold ? 50000 : 5000 } })],
  ["`wall-layer-3d`", (tenfold) => builtIn("wall-layer-3d", { stop: { maxDofs: tenfold ? 50000 : 5000 } })],
  ["Gmsh file of a disc, one cycle", (tenfold) => gmshDisc(tenfold ? 0.0045 : 0.0142)],
];

/**
 * @param {string} name
 * @param {import("./hosts.js").Cycle} last
 */
function row(name, { dofs, steps, totalDofs, seconds, memoryBytes }) {
  const each = [((1e6 * seconds) / totalDofs).toFixed(0), count(memoryBytes / totalDofs)];
  return [name, count(dofs), steps, count(totalDofs), seconds.toFixed(1), count(memoryBytes / 1e6), ...each];
}

/** @param {import("./hosts.js").Host} host */
export async function measureGrowth(host) {
  const last = async (/** @type {import("../support/problems.js").Problem} */ problem) =>
    (await host(problem)).slice(-1)[0];
  const rows = [];
  for (const [name, problem] of series)
    rows.push(row(name, await last(problem(false))), row("", await last(problem(true))));
  const paperSize = {
    domain: {
      box: [
        [0, 0],
        [1, 1],
      ],
      cells: [134, 134],
    },
    time: { end: 0.5, steps: 330 },
    stop: { maxCycles: 1, maxSeconds: 600 },
  };
  const adapted = { time: paperSize.time, stop: { maxDofs: 36000, tolerance: 1e-4 } };
  rows.push(row("`hump-l2`, adapted to the paper's largest size", await last(builtIn("hump-l2", adapted))));
  rows.push(row("`hump`, that size on every step", await last(builtIn("hump", paperSize))));
  await fill(
    "performance.md",
    "growth",
    table(["", "Dofs", "Steps", "Unknowns", "s", "MB", "µs each", "Bytes each"], rows),
  );
}

/** @param {import("./hosts.js").Host} host */
export async function measureCases(host) {
  const names = [
    "wall-layer-1d",
    "column-1d",
    "reaction-front-1d",
    "insulated-wall-1d",
    "plate-with-hole",
    "hot-cylinder",
    "u-turn",
    "river-outfall",
    "cooled-wall",
    "double-glazing",
    "rotating-blob",
    "wall-layer-3d",
    "puff-3d",
    "hump-3d",
    "hump-l2",
    ...[
      "burgers-shock",
      "leaking-tank",
      "catalyst-pellet",
      "lagged-pipe",
      "decay-chain",
      "oxygen-sag",
      "tracer-test",
    ],
    ...readdirSync(join(root, "bench", "cases")).map((file) => basename(file, ".json")),
  ];
  const rows = [];
  for (const name of names) {
    const problem = benchmarkCase(name);
    const [{ dofs, steps, error, errorBar, seconds, memoryBytes }] = (await host(problem)).slice(-1);
    const errors = [Math.abs(error ?? NaN), errorBar].map(scientific);
    rows.push([
      `\`${name}\``,
      ...errors,
      count(dofs),
      steps,
      seconds.toPrecision(2),
      count(memoryBytes / 1e6),
    ]);
  }
  await fill(
    "performance.md",
    "cases",
    table(["Problem", "True error", "Bar", "Dofs", "Steps", "s", "MB"], rows),
  );
}

/**
 * Time to the tolerance for each choice of degrees.
 * @param {import("./hosts.js").Host} host
 */
export async function measureDegrees(host) {
  const maxSeconds = 6;
  const choices = [
    [1, 0],
    [1, 1],
    [2, 0],
    [2, 1],
    [2, 2],
    [3, 2],
  ];
  const rows = [];
  for (const name of ["column-1d", "reaction-front-1d", "hump-l2", "rotating-blob", "puff-3d"]) {
    const row = [`\`${name}\``];
    for (const [degree, timeDegree] of choices) {
      const { tolerance } = builtIn(name).stop;
      const [last] = (
        await host(builtIn(name, { method: { degree, timeDegree }, stop: { tolerance, maxSeconds } }))
      ).slice(-1);
      row.push(last?.errorBar <= tolerance ? `${last.seconds.toFixed(2)} s` : `over ${maxSeconds} s`);
    }
    rows.push(row);
  }
  await fill("performance.md", "degrees", table(["", ...choices.map(([p, r]) => `P${p}, dG(${r})`)], rows));
}
