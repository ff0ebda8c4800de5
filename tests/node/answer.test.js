import assert from "node:assert/strict";
import { test } from "node:test";
import { importSource } from "../support/source.js";

const { formatInterval, formatNumber } = await importSource("www/shared/numbers.ts");
const { answerOf } = await importSource("www/components/words.ts");
const { shownAt, snapshotBytes, withinBudget } = await importSource("www/components/results.ts");

test("an answer is rounded to its accuracy", () => {
  assert.equal(formatInterval(0.172295, 0.00114), "0.1723 ± 0.0012");
  assert.equal(formatInterval(-35.71547, 0.5), "−35.72 ± 0.51");
  assert.equal(formatInterval(12345.6, 230), "12350 ± 240");
  assert.equal(formatInterval(3.1416e-9, 2e-12), "(3.1416 ± 0.0020) × 10⁻⁹");
  assert.equal(formatInterval(-1e-9, 0.002), "0.0000 ± 0.0021");
  assert.equal(formatInterval(0.5, 0), "0.5000000000000 ± 0.0000000000001");
  assert.equal(formatInterval(0, 0), "0 ± 0");
  assert.deepEqual(
    [0, 1e-6, -1.5e7, 0.99996].map((value) => formatNumber(value)),
    ["0", "10⁻⁶", "−1.5 × 10⁷", "1"],
  );
});

test("the interval shown holds the one computed, and is at most 16% wider", () => {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  for (let trial = 0; trial < 5000; trial++) {
    const value = (random() - 0.5) * 10 ** (40 * random() - 20);
    const bar = Math.abs(value) * 10 ** (11 * random() - 9);
    const text = formatInterval(value, bar);
    const [, middle, half, power = "⁰"] = text
      .replace("−", "-")
      .match(/^\(?(\S+) ± ([\d.]+)(?:\) × 10(.+))?$/);
    const exponent = [...power].map((sign) => "0123456789-"["⁰¹²³⁴⁵⁶⁷⁸⁹⁻".indexOf(sign)]).join("");
    const [shown, shownBar] = [middle, half].map((digits) => Number(`${digits}e${exponent}`));
    assert.ok(Math.abs(shown - value) + bar <= shownBar * (1 + 1e-5), `${value} ± ${bar} as ${text}`);
    assert.ok(shownBar <= 1.16 * bar, `${value} ± ${bar} as ${text}`);
  }
});

test("the sentence names the goal and its time, and gives the error bar rather than the estimate", () => {
  const cycle = { goal: 2, estimate: -0.01, errorBar: 0.03, steps: 4 };
  const sentence = (goal, change) => {
    const { subject, value } = answerOf({ goal }, { cycle: { ...cycle, ...change }, slabs: [{ end: 1.5 }] });
    return `${subject} ${value}`;
  };
  assert.equal(sentence(undefined), "The integral of u at t = 1.5 is 2.000 ± 0.030");
  assert.equal(sentence({ at: [1, 2] }, { steps: 0 }), "The value of u at (1, 2) is 2.000 ± 0.030");
  assert.equal(
    sentence({ type: "flux", on: "left", when: "all" }),
    "The inward flux through the left boundary, integrated up to t = 1.5, is 2.000 ± 0.030",
  );
  const peak = { at: [1, 2], when: "max" };
  assert.equal(
    sentence(peak, { time: 1.4 }),
    "The value of u at (1, 2) peaks near t = 1.4 with 2.000 ± 0.030",
  );
  assert.equal(
    sentence(peak, { time: 1.5 }),
    "The value of u at (1, 2) may peak after the end time. At t = 1.5 it has risen to 2.000 ± 0.030",
  );
  assert.equal(
    sentence({ type: "l2-error" }, { goal: null, steps: 0 }),
    "The L² error of the whole solution is about 0.01",
  );
});

const snapshot = (cycle, nodes) => ({
  cycle: { cycle },
  frames: Array.from({ length: 10 }, (_, slab) => ({ time: slab + 1, solution: new Float64Array(nodes) })),
});
const growing = [10, 20, 40, 80, 160].map((nodes, cycle) => snapshot(cycle, nodes));
const total = (snapshots) => snapshots.reduce((sum, one) => sum + snapshotBytes(one), 0);

test("past cycles lose times, then pictures, to stay within the budget", () => {
  assert.deepEqual(withinBudget(growing, total(growing)), growing);
  for (const budget of [20_000, 14_000, 13_000, 12_800]) {
    const kept = withinBudget(growing, budget);
    assert.ok(total(kept) <= budget);
    assert.equal(kept.at(-1), growing.at(-1));
    assert.deepEqual(
      kept.map(({ cycle }) => cycle.cycle),
      [0, 1, 2, 3, 4],
    );
    if (budget >= 14_000) assert.ok(kept.every(({ frames }) => frames.at(-1).time === 10));
  }
  assert.equal(withinBudget(growing, 1).at(-1).frames.length, 10);
});

test("a moment shows the nearest cycle and time that are kept", () => {
  const results = { snapshots: withinBudget(growing, 13_100) };
  const shown = (moment) => {
    const { snapshot, frame } = shownAt(results, moment);
    return [snapshot.cycle.cycle, frame.time];
  };
  assert.deepEqual(shown({ cycle: null, time: null }), [4, 10]);
  assert.deepEqual(shown({ cycle: null, time: 0.32 }), [4, 3]);
  assert.deepEqual(shown({ cycle: 2, time: 0.32 }), [1, 10]);
});
