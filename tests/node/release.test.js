// What was saved with the first release, or written against it, still works.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { solve } from "goalmesh";
import { commandLineIn } from "../support/cli.js";
import { scratchFolder } from "../support/problems.js";
import { assertSameAnswer, releaseFile, releaseJson } from "../support/release.js";

const { goalmesh, solved, written } = commandLineIn(scratchFolder());

const cycleFields =
  "cycle,dofs,totalDofs,steps,goal,estimate,estimateSpace,estimateTime,errorBar,error,effectivity,l2Error,min,max,seconds,memoryBytes";

for (const [name, answer] of [
  ["column-slider.json", "0.86010 ± 0.00028"],
  ["river-island.json", "16.9893 ± 0.0015"],
  ["gmsh-plate.json", "0.631918 ± 0.000101"],
]) {
  test(`the saved file ${name} gives its old answer`, () =>
    assertSameAnswer(solved([releaseFile(name)]), answer));
}

test("every built-in name still runs", async () => {
  // The one cycle of hump-uniform takes most of a minute, so it runs on a coarser mesh.
  const coarse = ["--set", "domain.cells=[4, 4]", "--set", "time.steps=4"];
  assert.equal(solved(["hump-uniform", ...coarse]).cycles.length, 1);
  const names = releaseJson("built-in.json").filter((name) => name !== "hump-uniform");
  const hasCycle = async (name) => {
    const abort = new AbortController();
    const { value } = await solve(name, { signal: abort.signal })[Symbol.asyncIterator]().next();
    abort.abort();
    return value?.dofs > 0;
  };
  const ran = await Promise.all(names.map(hasCycle));
  assert.deepEqual(
    names.filter((_, index) => ran[index]),
    names,
  );
});

test("--out writes the same files, columns and fields", () => {
  assert.equal(goalmesh(["solve", "column-1d", "--out", "out"]).status, 0);
  assert.equal(JSON.parse(written("out/result.json")).stopped, "tolerance");
  assert.equal(written("out/convergence.csv").slice(0, cycleFields.length), cycleFields);
  assert.match(written("out/solution.pvd"), /file="solution-0000\.vtu"/);
  for (const name of ["solution", "dual", "indicator"])
    assert.match(written("out/solution-0000.vtu"), new RegExp(`Name="${name}"`));
});

test("the JavaScript program runs, and a cycle has all its fields", () => {
  const cycle = JSON.parse(execFileSync(process.execPath, [releaseFile("client.js")]));
  for (const field of cycleFields.split(",")) assert.equal(typeof cycle[field], "number", field);
});
