// Problems and folders that several test files use.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../scripts/programs.js";

export const hump = JSON.parse(readFileSync(join(root, "problems/hump.json"), "utf8"));

/** The integral of the hump at its end time, by quadrature of the exact solution. */
export const humpVolume = 0.17229519771;

export const shortHump = { ...hump, stop: { maxCycles: 2 } };

/** Runs until it is stopped. */
export const endlessHump = { ...hump, stop: { maxSeconds: 600 } };

/** −u″ = 2 load, so u = load · x (1 − x), whose integral is load / 6. Quadratic elements hold it exactly. */
export const parabola = {
  parameters: { load: { value: 1, min: 0, max: 12, label: "Load" } },
  domain: { box: [[0], [1]], cells: [4] },
  diffusion: 1,
  source: "2*load",
  boundary: [{ value: 0 }],
  method: { degree: 2 },
  stop: { maxCycles: 1 },
  probes: [[0.5]],
};

/** A 3 × 2 rectangle of two triangles. */
export const rectangleMesh = `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
4
1 0 0 0
2 3 0 0
3 3 2 0
4 0 2 0
$EndNodes
$Elements
2
1 2 2 1 1 1 2 3
2 2 2 1 1 1 3 4
$EndElements
`;

/** u = 1, so the goal is the area of the mesh. */
export const areaOf = (gmsh) => ({
  domain: { gmsh },
  diffusion: 1,
  boundary: [{ value: 1 }],
  stop: { maxCycles: 1 },
});

/** A folder outside the checkout that lasts as long as this process, with some files in it. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "goalmesh-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}
