import { join } from "node:path";
import { root } from "./programs.js";

/**
 * Imports a TypeScript file under Node, such as "www/shared/ticks.ts".
 * @param {string} path
 * @returns {Promise<any>}
 */
export async function importSource(path) {
  // Vite may not be installed yet when this file is loaded.
  const { runnerImport } = await import("vite");
  return (await runnerImport(join(root, path), { root })).module;
}
