// What users saved or wrote with the first release. These files never change.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/programs.js";

export const releaseFile = (name) => join(root, "tests/fixtures/release", name);

export const releaseJson = (name) => JSON.parse(readFileSync(releaseFile(name), "utf8"));

/** The run met its tolerance, and its interval overlaps `answer`, which the release gave as "value ± bar". */
export function assertSameAnswer({ stopped, cycles }, answer) {
  const [value, bar] = answer.split(" ± ").map(Number);
  const { goal, errorBar } = cycles.at(-1);
  assert.equal(stopped, "tolerance");
  assert.ok(Math.abs(goal - value) <= bar + errorBar, `${goal} ± ${errorBar} was ${answer}`);
}
