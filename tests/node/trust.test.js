import assert from "node:assert/strict";
import { test } from "node:test";
import { solve } from "goalmesh";
import { draw, families, judge } from "../../bench/trust/sample.js";

for (const [name, family] of Object.entries(families)) {
  test(`${name}: a random draw stops on its tolerance, and its bar holds`, async () => {
    const problem = draw(family, 1);
    const { stopped, isFalse, covered } = judge(await solve(problem).result, problem.stop.tolerance);
    assert.deepEqual([stopped, isFalse, covered.at(-1)], ["tolerance", false, true], JSON.stringify(problem));
  });
}
