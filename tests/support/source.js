import { join } from "node:path";
import { runnerImport } from "vite";
import { root } from "../../scripts/programs.js";

/**
 * Imports a TypeScript file under Node, such as "www/shared/ticks.ts".
 * @param {string} path
 * @returns {Promise<any>}
 */
export const importSource = async (path) => (await runnerImport(join(root, path), { root })).module;
