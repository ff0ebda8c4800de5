// The build, as the npm scripts share it.

import { ensurePackages } from "./setup.js";
import { unlessCurrent } from "./stamp.js";
import { buildWasm } from "./wasm.js";

export const quick = process.argv.includes("--quick");

export async function buildAll() {
  await ensurePackages();
  await buildWasm(quick);
  const step = {
    stamp: "node_modules/.goalmesh-bundles",
    inputs: ["www", "problems", "docs", "scripts/bundle.js", "package.json", "tsconfig.json"],
    outputs: ["dist/goalmesh.js", "lib/cli.js"],
  };
  // Imported late: it needs the npm packages.
  await unlessCurrent(step, async () => (await import("./bundle.js")).bundleAll());
}
