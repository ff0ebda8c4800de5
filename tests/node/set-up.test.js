// Setting a problem up on its picture, and reading the curves of its result.

import assert from "node:assert/strict";
import { test } from "node:test";
import { check, Run } from "../support/bindings.js";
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
  const list = page.transportConditions({ ...problem, velocity: [1, 0] });
  assert.deepEqual(page.withCondition(problem, list, "left", { inflow: 5 }).boundary, [
    { on: "left", inflow: 5 },
    { on: "top", value: 1 },
    { on: "right", transfer: 2 },
  ]);
  assert.deepEqual(
    ["top", "right", "bottom"].map((name) => page.kindOf(list, page.conditionOn(problem, list, name)).words),
    ["held at a value", "open to the ambient", "an outlet or a bank"],
  );
  assert.equal(page.kindOf(list, { value: 1, where: "x < 1" }), undefined);
  const known = { exact: "x" };
  assert.deepEqual(page.withCondition(known, page.transportConditions(known), "top", { flux: 0 }).boundary, [
    { on: "top", flux: 0 },
    { value: "x" },
  ]);
  const reacting = { ...problem, species: { a: {}, b: {} } };
  const { species } = page.withCondition(reacting, page.transportConditions(reacting, "b"), "right", {
    flux: 0,
  });
  assert.deepEqual(species, { a: {}, b: { boundary: [problem.boundary[0]] } });
});

test("a drawn outline takes over the box's conditions, and its sides keep their names as corners come and go", () => {
  const problem = { domain: { box, cells: [4, 2] }, boundary: [{ on: ["left", "top"], value: 1 }] };
  const corners = [
    [0, 0],
    [2, 0.5],
    [4, 0],
    [4, 2],
    [0, 2],
  ];
  const outlineOf = (corners) => page.withPolygon(problem, { role: "outline", corners });
  const drawn = outlineOf(corners);
  assert.deepEqual(drawn, {
    ...problem,
    domain: { outline: { polygon: corners, names: ["bottom", "bottom", "right", "top", "left"] } },
  });
  assert.deepEqual(outlineOf(corners.toReversed()).domain.outline.names, [
    "top",
    "right",
    "bottom",
    "bottom",
    "left",
  ]);

  const more = page.insertions(drawn)[3].made();
  assert.deepEqual(more.domain.outline.polygon[4], [2, 2]);
  assert.deepEqual(more.domain.outline.names.slice(3), ["top", "top", "left"]);
  const without = (problem, corner) => page.shapeGrips(problem)[corner].removed();
  assert.deepEqual(without(more, 4), drawn);
  assert.deepEqual(without(drawn, 2).domain.outline.names, ["bottom", "right", "top", "left"]);
  assert.deepEqual(without(drawn, 4).boundary, [{ on: "left", value: 1 }]);
});

test("without an obstacle, the computed flow is the given one, whatever its direction and model", () => {
  const flowOf = (given, ...models) => {
    const { bounds, boundaryNames } = check(given).description();
    const setting = {
      description: { bounds },
      edges: page.edgesOf(given, boundaryNames, bounds),
      flowLines: check(given).scene().flowLines,
    };
    return models.reduce((problem, model) => page.withFlow(problem, model, setting), given);
  };
  const polygon = [
    [0, 0],
    [4, 0],
    [4, 2],
    [0, 2],
  ];
  for (const [domain, velocity, model, expected = velocity] of [
    [{ box }, [-2, 0], "darcy"],
    [{ box }, [0, "1 + 2"], "darcy", [0, 3]],
    [{ box }, [1, -2], "darcy"],
    [{ box }, [1, -2], "stokes"],
    [{ outline: { polygon } }, [1, 0], "darcy"],
    [{ outline: { polygon, names: ["bank", "weir", "bank", "spring"] } }, [3, 0], "darcy"],
  ]) {
    const given = { domain, velocity, diffusion: 1, decay: 1, stop: { maxCycles: 1 } };
    const run = new Run(check(flowOf(given, model)), true);
    while (run.step().type !== "done");
    const gaps = run.frame(0).velocity.map((value, i) => Math.abs(value - expected[i % 2]));
    assert.ok(Math.max(...gaps) < 1e-4, JSON.stringify([domain, velocity, model, Math.max(...gaps)]));
    run.free();
  }
  const given = { domain: { box }, velocity: [-2, 0], diffusion: 1, decay: 1 };
  assert.deepEqual(flowOf(given, "darcy", "stokes", "navier-stokes", "darcy", undefined), given);
});

test("a value for a region is written as a formula and read back, also while it is half typed", () => {
  for (const value of [2, "max(x, 1)", "max(x, ", "(1"]) {
    const parts = {
      within: new Map([
        ["clay", 0.5],
        ['"fine sand"', value],
      ]),
      elsewhere: "min(y, 3)",
    };
    assert.deepEqual(page.readByRegion(page.writeByRegion(parts)), parts);
  }
  const longer = "if(inside(clay), 1, 2)*(x + 1)";
  assert.deepEqual(page.readByRegion(longer), { within: new Map(), elsewhere: longer });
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
