// Turns a recipe of docs/embedding.md into a project on disk.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { root } from "../../scripts/programs.js";
import { scratchFolder } from "../support/problems.js";

const manual = readFileSync(join(root, "docs/embedding.md"), "utf8");

/** The code blocks of a section by the file that each belongs in, with `url` as the place of goalmesh.js. */
function recipe(heading, url) {
  const section = manual.split(/^### /m).find((text) => text.startsWith(`${heading}\n`)) ?? "";
  const blocks = [...section.matchAll(/^In `(.+)`:\n\n(`{3,})\w+\n([^]*?)^\2$/gm)];
  assert.ok(blocks.length > 0, `docs/embedding.md has no recipe "${heading}"`);
  return Object.fromEntries(
    blocks.map(([, name, , text]) => [name, text.replaceAll("https://example.org/goalmesh/", url)]),
  );
}

/** A folder with the recipe's files. The text of each of `own` is added at the end of the file of its name. */
export function projectFrom(heading, url, own) {
  const [folder, given] = [scratchFolder(), recipe(heading, url)];
  for (const name of Object.keys({ ...given, ...own })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), [given[name], own[name]].filter(Boolean).join("\n"));
  }
  return folder;
}

export const runIn = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd });
