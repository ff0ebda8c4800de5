// The client's side of a run, against an engine that the test plays.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settle } from "node:timers/promises";
import { importSource } from "../support/source.js";

const [{ Pool }, { ClientRun }, { sampleSlabs }] = await Promise.all(
  ["pool", "run", "snapshot"].map((name) => importSource(`www/solver/${name}.ts`)),
);

function stage(size) {
  const [pool, links] = [new Pool(size), []];
  const connect = async (receive) => {
    const link = {
      receive,
      sent: [],
      open: true,
      send: (request) => link.sent.push(request),
      close: () => (link.open = false),
    };
    links.push(link);
    return link;
  };
  return {
    links,
    open: () => links.map((link) => link.open),
    start: (options) => new ClientRun(connect, pool, {}, options),
  };
}

const reportOf = (...cycles) => ({
  type: "report",
  report: { cycles, probes: [cycles.length] },
  snapshot: { cycle: cycles.at(-1) },
});

test("runs beyond the pool's size wait for a worker", async () => {
  const { start, open } = stage(2);
  const runs = [start(), start(), start(), start()];
  await settle();
  assert.deepEqual(open(), [true, true]);
  runs[2].stop();
  runs[0].stop();
  await settle();
  assert.deepEqual(open(), [false, true, true]);
});

test("a paused run gives up its worker only when another needs it, and keeps its cycles", async () => {
  const { start, open, links } = stage(1);
  const first = start();
  await settle();
  links[0].receive(reportOf("a", "b"));
  first.pause();
  assert.deepEqual([open(), links[0].sent.at(-1)], [[true], { type: "pause" }]);

  const second = start();
  await settle();
  first.resume();
  assert.deepEqual(open(), [false, true]);
  second.stop();
  await settle();
  assert.equal(links[2].sent[0].skip, 2);
  links[2].receive({ type: "report", report: { cycles: [], probes: [] } });
  links[2].receive({ type: "broken", stopped: "failed", message: "gone" });
  assert.deepEqual(await first.result, {
    stopped: "failed",
    message: "gone",
    cycles: ["a", "b"],
    probes: [2],
  });
  assert.deepEqual(open(), [false, false, false]);
});

test("large runs take turns, while small ones go on", async () => {
  const { start, open, links } = stage(3);
  const runs = [1, 2, 3].map(() => start({ takeTurnsAboveBytes: 10 }));
  await settle();
  [20, 20, 5].forEach((memoryBytes, index) => links[index].receive(reportOf({ memoryBytes })));
  await settle();
  assert.deepEqual(open(), [true, false, true]);
  runs[0].pause();
  await settle();
  assert.deepEqual(open(), [false, false, true, true]);
  assert.equal(links[3].sent[0].skip, 1);
});

test("nothing is heard of a run after it was stopped", async () => {
  const { start, links } = stage(1);
  const heard = [];
  const run = start({ onCycle: ({ cycle }) => heard.push(cycle) });
  await settle();
  links[0].receive(reportOf("a"));
  run.stop();
  links[0].receive(reportOf("a", "b"));
  assert.deepEqual([heard, (await run.result).cycles], [["a"], ["a"]]);
});

test("a snapshot's slabs are spread over time, fit the bound, and include the last", () => {
  const slabs = [0.01, 0.02, 0.03, 0.3, 0.6, 0.8, 1].map((end) => ({ end, cells: 10 }));
  assert.deepEqual(sampleSlabs(slabs, 70), [0, 1, 2, 3, 4, 5, 6]);
  assert.deepEqual(sampleSlabs(slabs, 20), [4, 6]);
  assert.deepEqual(sampleSlabs(slabs, 1), [6]);
});
