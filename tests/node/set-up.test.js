// Setting a problem up on its picture, and reading the curves of its result.

import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "../support/bindings.js";
import { importSource } from "../support/source.js";

const page = await importSource("tests/support/set-up.js");

const box = [
  [0, 0],
  [4, 2],
];

test("a shape's first grip moves all of it, the others resize it, and a formula is left alone", () => {
  const holes = [
    { circle: [1, 1], radius: 0.2, name: "pier" },
    { circle: ["a", 1], radius: 0.2 },
  ];
  const problem = {
    domain: {
      outline: { box },
      holes,
      regions: [
        {
          box: [
            [0.1, 0],
            [1.1, 1],
          ],
          name: "clay",
        },
      ],
    },
  };
  const grips = new Map(page.shapeGrips(problem).map((grip) => [grip.name, grip]));
  assert.deepEqual(
    [...grips.keys()],
    ["Hole pier", "Hole pier, radius", "Region clay", "Region clay, corner 1", "Region clay, corner 2"],
  );
  const moved = (name, to) => grips.get(name).moved(to).domain;
  assert.deepEqual(moved("Hole pier", [2, 1.5]).holes[0], { ...holes[0], circle: [2, 1.5] });
  assert.equal(moved("Hole pier, radius", [1.3, 1.4]).holes[0].radius, 0.5);
  assert.deepEqual(moved("Region clay", [0.8, 1]).regions[0].box, [
    [0.3, 0.5],
    [1.3, 1.5],
  ]);
  assert.deepEqual(moved("Region clay, corner 2", [3, 2]).regions[0].box, [
    [0.1, 0],
    [3, 2],
  ]);
});

test("a condition in plain words changes one part of the boundary and no other", () => {
  const problem = {
    boundary: [
      { on: ["left", "top"], value: 1 },
      { on: "right", transfer: 2 },
    ],
  };
  assert.deepEqual(page.withCondition(problem, "left", "inlet", 5).boundary, [
    { on: "left", inflow: 5 },
    { on: "top", value: 1 },
    { on: "right", transfer: 2 },
  ]);
  assert.deepEqual(
    ["top", "right", "bottom"].map((name) => page.conditionOn(problem, name)),
    [{ kind: "held", value: 1 }, undefined, { kind: "outlet" }],
  );
  assert.deepEqual(page.withCondition({ exact: "x" }, "top", "wall").boundary, [
    { on: "top", totalFlux: 0 },
    { value: "x" },
  ]);
});

test("every template is accepted, and every built-in problem is in the gallery once", () => {
  for (const [name, problem] of page.templates) assert.doesNotThrow(() => check(problem).free(), name);
  assert.deepEqual(
    page
      .shelves()
      .flatMap(([, names]) => names)
      .sort(),
    [...page.builtInProblems.keys()],
  );
});

test("a curve is broken at its gaps, and only a true peak is marked", () => {
  const curves = (values, label = "u") => ({
    title: "",
    quantity: "u",
    over: "time",
    abscissae: [0, 1, 2, 3],
    columns: [{ label, values }],
  });
  assert.equal(page.plotOfCurves(curves([0, 2, 3, 1])).highlight.label, "peak 3 at t = 2");
  assert.equal(page.plotOfCurves(curves([0, 1, 1.001, 1])).highlight, undefined);
  assert.deepEqual(
    page.plotOfCurves(curves([1, null, 2, 3])).series.map(({ points }) => points.length),
    [1, 2],
  );
  assert.equal(page.plotOfCurves(curves([null, null, null, null])), undefined);
  assert.equal(
    page.curvesCsv(curves([1, null, 2, 3], "=1+1")),
    `\ufefftime,"'=1+1"\r\n0,1\r\n1,\r\n2,2\r\n3,3\r\n`,
  );
});
