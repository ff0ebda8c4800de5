import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "../support/bindings.js";
import { importSource } from "../support/source.js";

const { builtInProblems } = await importSource("www/solver/problems.ts");
const { withValue } = await importSource("www/shared/json.ts");
const { valueAtNotch, withParameter } = await importSource("www/components/parameters.ts");
const { arrange, comparisonsFor, runNames } = await importSource("www/page/comparison.ts");
const { formula, points } = await importSource("www/page/editor/typed.ts");
const { blankProblem, withoutInheritedReference, withTable } = await importSource("www/page/edits.ts");
const { cyclesCsv, fileStem } = await importSource("www/page/exports.ts");
const { editableText, problemText, withFilesOf } = await importSource("www/page/problem-text.ts");
const { record, redo, undo, undoable } = await importSource("www/page/undo.ts");

test("an edit keeps unknown fields and their order, and never touches a prototype", () => {
  const problem = { later: { x: 1 }, boundary: [{ value: 0, extra: true }], last: 2 };
  const edited = withValue(problem, ["boundary", 0, "value"], 1);
  assert.equal(JSON.stringify(edited), '{"later":{"x":1},"boundary":[{"value":1,"extra":true}],"last":2}');
  assert.equal(problem.boundary[0].value, 0);
  assert.equal(JSON.stringify(withValue({}, ["__proto__", "a"], 1)), '{"__proto__":{"a":1}}');
  assert.equal({}.a, undefined);
});

test("one gesture is one step of undo", () => {
  let history = undoable("");
  for (const [text, gesture] of [["a", "word"], ["ab", "word"], ["ab c"], ["ab c d"]])
    history = record(history, text, gesture);
  assert.deepEqual(history.past, ["", "ab", "ab c"]);
  assert.equal(redo(undo(undo(history))).present, "ab c");
  assert.deepEqual(record(undo(history), "other").future, []);
});

test("fields store numbers as numbers, and all else as typed", () => {
  assert.deepEqual([" 1e-6", "0,5", "2*x", "1e999", " "].map(formula.read), [
    1e-6,
    "0,5",
    "2*x",
    "1e999",
    undefined,
  ]);
  const list = [
    [0, 1],
    [2, 3],
    ["max(a, b)", "0,5"],
  ];
  assert.deepEqual(points.read("0, 1\n\n2 3\nmax(a, b); 0,5"), list);
  assert.deepEqual(points.read(points.write(list)), list);
});

test("a problem's text reads back the same, with a mesh that was left out put back", () => {
  for (const problem of builtInProblems.values()) assert.deepEqual(JSON.parse(problemText(problem)), problem);
  const meshed = { domain: { gmsh: { base64: "QUJD" } } };
  assert.doesNotMatch(editableText(meshed), /QUJD/);
  assert.deepEqual(withFilesOf(JSON.parse(editableText(meshed)), [{}, meshed]), meshed);
});

test("a CSV file goes into the tables that name it, and stays there when one is renamed", () => {
  const csv = { base64: "QUJD" };
  const named = { tables: { feed: { csv: "data/Gauge.csv", between: "step" }, other: { csv: "b.csv" } } };
  const carried = withTable(named, "gauge.CSV", csv.base64);
  assert.deepEqual(carried.tables, { feed: { csv, between: "step" }, other: { csv: "b.csv" } });
  assert.deepEqual(withTable({}, "2024 spring.csv", csv.base64), { tables: { table_2024_spring: { csv } } });

  const text = editableText(carried);
  assert.doesNotMatch(text, /QUJD/);
  const renamed = withFilesOf(JSON.parse(text.replace('"feed"', '"inlet"')), [carried]);
  assert.deepEqual(renamed.tables.inlet, carried.tables.feed);
});

test("a reference value goes when the question changes, unless the user typed it", () => {
  const cylinder = builtInProblems.get("hot-cylinder");
  const after = (problem, path, value) =>
    withoutInheritedReference(withValue(problem, path, value), problem).goal.reference;
  assert.equal(after(cylinder, ["diffusion"], 0.1), undefined);
  assert.equal(after(cylinder, ["method", "degree"], 3), cylinder.goal.reference);
  assert.equal(after(withValue(cylinder, ["goal", "reference"], 7), ["diffusion"], 0.1), 7);
  const slid = (reference) =>
    withParameter({ parameters: { a: 1 }, goal: { reference } }, "a", 2).goal.reference;
  assert.deepEqual([slid(0.5), slid("a/2")], [undefined, "a/2"]);
});

test("a slider's notches rise, and fall on round values", () => {
  const [linear, log] = [
    { min: -1, max: 3, scale: "linear" },
    { min: 1e-6, max: 0.01, scale: "log" },
  ];
  assert.deepEqual(
    [valueAtNotch(linear, 25), valueAtNotch(linear, 55), valueAtNotch(log, 50)],
    [0, 1.2, 1e-4],
  );
  for (const slider of [linear, log, { min: 1000, max: 1001, scale: "linear" }]) {
    for (let notch = 0; notch < 100; notch++)
      assert.ok(valueAtNotch(slider, notch) < valueAtNotch(slider, notch + 1));
  }
});

test("compared runs are named by what sets them apart", () => {
  const hump = builtInProblems.get("hump");
  const uniform = withValue(withValue(hump, ["method", "refine"], "uniform"), ["stop", "maxSeconds"], 20);
  assert.deepEqual(runNames([hump, uniform]), ["Goal-oriented", "Uniform"]);
  assert.deepEqual(runNames([withParameter(hump, "R", 0.3), hump]), ["R = 0.3", "R = 0.25"]);
  assert.deepEqual(runNames([hump, hump]), ["Current run", "Pinned run 1"]);
});

test("the solver accepts each run of each comparison, and they differ in method or goal", () => {
  const names = ["hump-l2", "layer-point", "column-1d", "wall-layer-3d"];
  const unusual = { ...blankProblem, method: { weights: "interpolated", dual: "stabilize-first" } };
  for (const original of [blankProblem, unusual, ...names.map((name) => builtInProblems.get(name))]) {
    const circumstances = { ...check(original).description(), problem: original };
    for (const comparison of comparisonsFor(circumstances)) {
      const { problem, pinned } = arrange(comparison, circumstances);
      const understood = [problem, ...pinned].map((one) => check(one).description());
      const distinct = new Set(understood.map(({ method, goal }) => JSON.stringify([method, goal])));
      assert.ok(distinct.size > 1 && distinct.size === understood.length, comparison.title);
    }
  }
});

test("a name stays text in a spreadsheet and in a file's name", () => {
  const csv = cyclesCsv([
    { name: '=SUM(1,2)&"x"', cycles: [{ cycle: 0, dofs: 9, goal: null, estimate: -1e-7 }] },
  ]);
  assert.match(csv.split("\r\n")[1], /^"'=SUM\(1,2\)&""x""",0,9,,,,-1e-7,/);
  assert.deepEqual(["../Péclet <b>", "?"].map(fileStem), ["péclet-b", "goalmesh"]);
});
