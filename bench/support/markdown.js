// Writing measured figures into a docs page.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { root } from "../../scripts/programs.js";

/**
 * @param {string[]} head
 * @param {(string | number)[][]} rows
 */
export function table(head, rows) {
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

/** @param {number} value */
export const count = (value) => Math.round(value).toLocaleString("en");

/** @param {number | null | undefined} value */
export const scientific = (value) => value?.toExponential(1) ?? "";

/**
 * Replaces what stands between `<!-- name -->` and `<!-- end -->` in a page under docs/, and prints it.
 * @param {string} page
 * @param {string} name
 * @param {string} text
 */
export async function fill(page, name, text) {
  const path = join(root, "docs", page);
  const [before, place] = [readFileSync(path, "utf8"), new RegExp(`(<!-- ${name} -->)[^]*?(<!-- end -->)`)];
  if (!place.test(before)) throw new Error(`docs/${page} has no place for "${name}".`);
  const after = before.replace(place, (_, start, end) => `${start}\n\n${text}\n\n${end}`);
  writeFileSync(path, await format(after, { ...(await resolveConfig(path)), filepath: path }));
  console.log(`${text}\n`);
}
