// The files of --out: none is lost, and none is left from another run.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cli, commandLineIn } from "../support/cli.js";
import { endlessHump, parabola, scratchFolder } from "../support/problems.js";
import { importSource } from "../support/source.js";

const folder = scratchFolder({ "parabola.json": parabola, "endless.json": endlessHump });
const { goalmesh, solved, written } = commandLineIn(folder);

const start = (...args) => spawn(process.execPath, [cli, "solve", ...args], { cwd: folder });
const filesOf = (out) => readdirSync(join(folder, out)).sort();
const steadyFiles = ["convergence.csv", "result.json", "solution-0000.vtu", "solution.pvd"];
const withSignals = { skip: process.platform === "win32" };

/** A folder as a run of three steps left it, with two files of the user's own. */
function usedFolder(out) {
  const own = ["notes.txt", "solution-2024.vtu"];
  mkdirSync(join(folder, out));
  for (const name of [...steadyFiles, "solution-0001.vtu", "solution-0002.vtu", ...own])
    writeFileSync(join(folder, out, name), "old");
  return own;
}

test("--out writes the result, the table and a file for each time step", () => {
  mkdirSync(join(folder, "hump"));
  const result = solved(["hump", "--set", "stop.maxCycles=1", "--out", "hump"]);
  assert.deepEqual(JSON.parse(written("hump/result.json")), result);
  assert.equal(written("hump/convergence.csv").trim().split("\n").length, 2);
  const series = [...written("hump/solution.pvd").matchAll(/file="([^"]+)"/g)];
  assert.equal(series.length, 10);
  for (const [, name] of series) assert.match(written("hump", name), /NumberOfPoints="545"/);
});

test("an earlier run's files go, and the user's own stay", () => {
  const own = usedFolder("again");
  solved(["parabola.json", "--out", "again"]);
  assert.deepEqual(filesOf("again"), [...steadyFiles, ...own].sort());
  for (const name of steadyFiles) assert.notEqual(written("again", name), "old");
});

test("a run without a cycle leaves no table and no fields of an earlier one", () => {
  const own = usedFolder("failed");
  // −u″ = 100 exp(u) has no solution.
  goalmesh(["solve", "parabola.json", "--set", "reaction=-100*exp(u)", "--out", "failed"]);
  assert.deepEqual(JSON.parse(written("failed/result.json")).cycles, []);
  assert.deepEqual(filesOf("failed"), ["result.json", "solution.pvd", ...own].sort());
  assert.doesNotMatch(written("failed/solution.pvd"), /old|file=/);
});

test("a problem that is refused leaves the folder as it was", () => {
  usedFolder("refused");
  const before = filesOf("refused");
  assert.equal(goalmesh(["solve", "parabola.json", "--set", "source=sin(", "--out", "refused"]).status, 2);
  assert.deepEqual(filesOf("refused"), before);
  for (const name of before) assert.equal(written("refused", name), "old");
});

test("a closed pipe loses no file", async () => {
  const child = start("wall-layer-1d", "--out", "piped");
  child.stdout.destroy();
  child.stderr.destroy();
  assert.deepEqual(await once(child, "close"), [0, null]);
  assert.deepEqual(filesOf("piped"), steadyFiles);
  assert.equal(JSON.parse(written("piped/result.json")).stopped, "tolerance");
});

test("without --out, a closed pipe ends the run", async () => {
  const child = start("endless.json");
  child.stdout.destroy();
  assert.deepEqual(await once(child, "close"), [0, null]);
});

test(
  "a full disk behind standard output is reported, and loses no file",
  { skip: !existsSync("/dev/full") },
  () => {
    const full = openSync("/dev/full", "w");
    const { status, stderr } = goalmesh(["solve", "wall-layer-1d", "--out", "full"], {
      stdio: ["ignore", full, "pipe"],
    });
    closeSync(full);
    assert.deepEqual([status, stderr.match(/cannot print/g).length], [1, 1]);
    assert.deepEqual(filesOf("full"), steadyFiles);
  },
);

for (const out of [[], ["--out", "stopped"]]) {
  test(`Ctrl-C keeps the finished cycles ${out.join(" ")}`, withSignals, async () => {
    const child = start("endless.json", ...out);
    let printed = "";
    child.stdout.on("data", (text) => (printed += text)).once("data", () => child.kill("SIGINT"));
    // npx forwards the signal that the terminal has already sent.
    if (out.length > 0) child.stderr.once("data", () => child.kill("SIGINT"));
    assert.deepEqual(await once(child, "close"), [0, null]);
    assert.match(printed, /545[^]*goal: .*\nstopped: cancelled\n$/);
    if (out.length === 0) return;
    const { steps } = JSON.parse(written("stopped/result.json")).cycles.at(-1);
    assert.equal(filesOf("stopped").filter((name) => name.endsWith(".vtu")).length, steps);
  });
}

test("signals within a second are one request, and a later one is another", async (context) => {
  const { onInterrupt } = await importSource("www/cli/interrupts.ts");
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const [signals, listener] = [new EventEmitter(), context.mock.fn()];
  onInterrupt(listener, signals);
  const requestsAfter = (milliseconds, signal) => {
    context.mock.timers.tick(milliseconds);
    signals.emit(signal);
    return listener.mock.callCount();
  };
  assert.deepEqual(
    [
      requestsAfter(0, "SIGINT"),
      requestsAfter(5, "SIGINT"),
      requestsAfter(900, "SIGTERM"),
      requestsAfter(100, "SIGINT"),
    ],
    [1, 1, 1, 2],
  );
});
