import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/programs.js";
import { assertSolvesHump, installTarball } from "../support/consumer.js";

const typed = `
import { solve, SolverError, type Cycle, type ProblemFile } from "goalmesh";
import "goalmesh/element";

const problem: ProblemFile = { domain: { box: [[0], [1]] }, diffusion: "1 + x", method: { refine: "goal" } };
const run = solve(problem, { signal: AbortSignal.timeout(1000) });
for await (const cycle of run) cycle satisfies Cycle;
(await run.result).cycles[0].goal satisfies number | null;
await run.result.catch((error) => error instanceof SolverError && error.field);
// @ts-expect-error: a misspelt field
solve({ domain: { box: [[0], [1]] }, difusion: 1 });
// @ts-expect-error: no such ending
(await run.result).stopped === "converged";
document.querySelector("goal-mesh")?.addEventListener("cycle", ({ detail }) => detail.dofs satisfies number);
`;

const folder = await installTarball({ "use.ts": typed });

test("the tarball solves the hump without Rust", () => assertSolvesHump(folder));

test("npm links the command", { skip: process.platform === "win32" }, () => {
  assert.match(
    execFileSync(join(folder, "node_modules/.bin/goalmesh"), ["list"], { encoding: "utf8" }),
    /^hump /m,
  );
});

test("the tarball holds the classic script, the schema and the problems", () => {
  const { resolve } = createRequire(join(folder, "use.ts"));
  for (const name of ["goalmesh.js", "element", "problems/hump.json"])
    assert.ok(existsSync(resolve(`goalmesh/${name}`)));
  assert.ok(JSON.parse(readFileSync(resolve("goalmesh/schema.json"), "utf8")).properties.diffusion);
});

test("the types check a user's code", () => {
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "use.ts"];
  const compiler = join(root, "node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [compiler, ...flags], {
    cwd: folder,
    encoding: "utf8",
  });
  assert.deepEqual([status, stdout], [0, ""]);
});
