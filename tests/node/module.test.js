import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { solve, SolverError } from "goalmesh";
import { assertNear } from "../support/near.js";
import { areaOf, endlessHump, humpVolume, parabola, rectangleMesh, shortHump } from "../support/problems.js";

async function collect(run) {
  const cycles = [];
  for await (const cycle of run) cycles.push(cycle);
  return cycles;
}

test("iterating gives the result's cycles, during the run and after it", async () => {
  const run = solve(shortHump);
  const during = await collect(run);
  const { stopped, cycles } = await run.result;
  assert.deepEqual([stopped, cycles.length, cycles[0].dofs], ["max-cycles", 2, 545]);
  assert.deepEqual(during, cycles);
  assert.deepEqual(await collect(run), cycles);
  assertNear(cycles[1].goal + cycles[1].error, humpVolume, 1e-6);
});

test("a problem may be an object, text or bytes, and runs do not disturb each other", async () => {
  const loaded = (load) => ({ ...parabola, parameters: { load } });
  const forms = [
    loaded(6),
    `// twelve\n${JSON.stringify(loaded(12))}`,
    Buffer.from(JSON.stringify(loaded(18))),
  ];
  const results = await Promise.all(forms.map((form) => solve(form).result));
  results.forEach(({ cycles }, index) => assertNear(cycles[0].goal, index + 1));
});

test("files carry a mesh, and stay the caller's", async () => {
  const bytes = new TextEncoder().encode(rectangleMesh);
  const { cycles } = await solve(areaOf("river.msh"), { files: { "river.msh": bytes } }).result;
  assertNear(cycles[0].goal, 6);
  assert.equal(bytes.length, rectangleMesh.length);
});

test("aborting resolves as cancelled, with the finished cycles and their probes", async () => {
  const controller = new AbortController();
  const problem = { ...endlessHump, probes: [[0.5, 0.5]] };
  const run = solve(problem, { signal: controller.signal });
  const seen = [];
  for await (const cycle of run) {
    // A run of one cycle solves more tightly, so two are needed for the same digits.
    if (seen.push(cycle) === 2) controller.abort();
  }
  const { stopped, cycles, probes } = await run.result;
  assert.deepEqual([stopped, cycles, probes.length], ["cancelled", seen, 1]);
  assert.deepEqual(probes, (await solve({ ...problem, stop: { maxCycles: seen.length } }).result).probes);
  assert.deepEqual(getEventListeners(controller.signal, "abort"), []);
});

test("a signal that is already aborted gives no cycle", async () => {
  const { stopped, cycles } = await solve("hump", { signal: AbortSignal.abort() }).result;
  assert.deepEqual([stopped, cycles], ["cancelled", []]);
});

test("bad input rejects the result and the iteration, with the field and the place", async () => {
  const run = solve({ ...parabola, source: "1 + lod" });
  await assert.rejects(run.result, SolverError);
  await assert.rejects(collect(run), { field: "source", position: 4, message: /^source: .*load/s });
});

test("what JSON would lose is refused", async () => {
  await assert.rejects(solve({ ...parabola, decay: NaN }).result, /"decay" is NaN/);
  await assert.rejects(solve({ ...parabola, source: (x) => x }).result, /"source" is a function/);
  await assert.rejects(solve(areaOf("a.msh"), { files: { "a.msh": 7 } }).result, /"a.msh"/);
  await assert.rejects(solve("humb").result, /There are: .*hump/);
  await assert.rejects(solve().result, SolverError);
});
