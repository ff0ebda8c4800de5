import { join } from "node:path";
import { runnerImport } from "vite";
import { root } from "../../scripts/programs.js";

/** Imports a TypeScript file under Node, such as "www/charts/ticks.ts". */
export const importSource = async (path) => (await runnerImport(join(root, path), { root })).module;
