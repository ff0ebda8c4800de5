// The built command line, run as a user would run it.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/programs.js";

const { bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

export const cli = join(root, bin.goalmesh);

/** Commands that run in `folder`. `node` holds options for Node, and the other options are those of `spawnSync`. */
export function commandLineIn(folder) {
  const goalmesh = (args, { node = [], ...options } = {}) =>
    spawnSync(process.execPath, [...node, cli, ...args], { cwd: folder, encoding: "utf8", ...options });

  function solved(args, options) {
    const { status, stdout, stderr } = goalmesh(["solve", ...args, "--json"], options);
    assert.equal(status, 0, stderr);
    return JSON.parse(stdout);
  }

  return { goalmesh, solved, written: (...path) => readFileSync(join(folder, ...path), "utf8") };
}
