import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "./programs.js";

/**
 * A file, or all files below a folder, in a fixed order.
 * @param {string} path
 * @returns {string[]}
 */
export function filesIn(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

/**
 * Does a step of the build, unless its outputs exist and were made from the same inputs.
 * @param {{ stamp: string, inputs: string[], outputs?: string[], settings?: string }} step Paths start at the root.
 * @param {() => Promise<void>} work
 */
export async function unlessCurrent({ stamp, inputs, outputs = [], settings = "" }, work) {
  const hash = createHash("sha256").update(settings);
  for (const file of inputs.flatMap((input) => filesIn(resolve(root, input)))) {
    hash.update(file).update(readFileSync(file));
  }
  const [digest, stampFile] = [hash.digest("hex"), resolve(root, stamp)];
  const complete = [stamp, ...outputs].every((output) => existsSync(resolve(root, output)));
  if (complete && readFileSync(stampFile, "utf8") === digest) return;
  rmSync(stampFile, { force: true });
  await work();
  writeFileSync(stampFile, digest);
}
