// The schema against the reader, with the validator that editors and build tools commonly use.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Ajv } from "ajv";
import { root } from "../../scripts/programs.js";
import { check } from "../support/bindings.js";
import { importSource } from "../support/source.js";

const { pathText, withValue } = await importSource("www/shared/json.ts");

const read = (...path) => readFileSync(join(root, ...path), "utf8");
const schema = JSON.parse(read("schema/problem.schema.json"));
const schemaAccepts = new Ajv({ strictTypes: false }).compile(schema);

function readerAccepts(problem) {
  try {
    check(problem).free();
    return true;
  } catch (error) {
    assert.equal(typeof error.field, "string", String(error));
    return false;
  }
}

const rod = {
  version: 1,
  title: "Rod",
  parameters: { a: 1, b: { value: 1, min: 0, max: 2, scale: "linear", label: "b" } },
  tables: {
    feed: { rows: [[0, 1]], between: "step" },
    pump: { csv: { base64: btoa("0,1") }, columns: [1, 2], decimal: "point" },
  },
  domain: { box: [[0], [1]], cells: [2] },
  diffusion: 1,
  velocity: [1],
  time: { end: 1, steps: 2 },
  boundary: [{ on: ["left"], transfer: 1, ambient: 0 }],
  goal: { type: "point", at: [0.5], radius: 0.1 },
  probes: [[0.5]],
};

const plate = {
  domain: {
    outline: { polygon: JSON.parse("[[0, 0], [4, 0], [0, 4]]"), name: "rim" },
    holes: [{ circle: [1, 1], radius: 0.5, sides: 4 }],
    size: 2,
  },
  diffusion: 1,
  decay: 1,
};

/** Every place in a problem, with its value. */
const places = (value, path = []) =>
  Object.entries(typeof value === "object" ? value : {}).flatMap(([key, part]) => {
    const own = [...path, Array.isArray(value) ? Number(key) : key];
    return [[own, part], ...places(part, own)];
  });

const numbers = [-1, 0, 0.5, 1, 2, 3, 4, 5, 6, 7, 9, 4096, 4097];

test("the schema accepts the built-in problems and those in the manual", () => {
  const builtIn = readdirSync(join(root, "problems")).filter((name) => name.endsWith(".json"));
  const blocks = ["problem-file.md", "tutorial.md", "tables.md", "transport.md", "results.md"].flatMap(
    (page) => [...read("docs", page).matchAll(/```json\n(.*?)```/gs)].map(([, text]) => text),
  );
  assert.ok(blocks.length > 8);
  for (const text of [...builtIn.map((name) => read("problems", name)), ...blocks]) {
    const problem = { ...plate, ...JSON.parse(text.startsWith("{") ? text : `{${text}}`) };
    assert.ok(schemaAccepts(problem), `${text}\n${JSON.stringify(schemaAccepts.errors)}`);
  }
});

test("whatever the reader accepts in any one place, the schema accepts too", () => {
  let accepted = 0;
  for (const base of [rod, plate]) {
    for (const [path, old] of places(base)) {
      for (const value of [old, old[0], [old], undefined, null, true, [], {}, "a", -1, 0, 0.5, 1, 9]) {
        const problem = withValue(base, path, value);
        if (!readerAccepts(problem)) continue;
        accepted++;
        assert.ok(schemaAccepts(problem), `${pathText(path)}: ${JSON.stringify(value)}`);
      }
    }
  }
  assert.ok(accepted > 200, String(accepted));
});

test("both accept the same numbers in the method and the limits", () => {
  for (const [group, definition] of Object.entries({ method: "MethodSpec", stop: "StopSpec" })) {
    for (const field of Object.keys(schema.definitions[definition].properties)) {
      for (const value of numbers) {
        const problem = withValue(rod, [group, field], value);
        assert.equal(schemaAccepts(problem), readerAccepts(problem), `${group}.${field}: ${value}`);
      }
    }
  }
});

test("both refuse a value out of range, a list of the wrong length, and fields that do not go together", () => {
  for (const [base, path, ...values] of [
    [rod, "version", 0, 2],
    [rod, "diffusion", -1],
    [rod, "velocity", [], [1, 1, 1, 1]],
    [rod, "domain", {}, { box: null }, { box: [0, 1], gmsh: "a.msh" }],
    [rod, "domain.box", 1, [0], [0, 1, 2], [[], []]],
    [rod, "domain.cells", 0, [], [1.5]],
    [rod, "domain.size", 1],
    [rod, "domain.periodic", "r", [1]],
    [rod, "domain.symmetry", "polar"],
    [plate, "domain.periodic", "x"],
    [rod, "time.end", 0, -1],
    [rod, "time.steps", 0, 1e9],
    [rod, "boundary", {}, [{ value: 0, flux: 0 }], { value: 0, ambient: 1 }],
    [rod, "goal.radius", -1],
    [rod, "parameters.x", 1],
    [rod, "tables.feed", {}, { rows: [] }, { rows: [0, 1] }, { rows: [[0, 1]], columns: [1, 2] }],
    [rod, "tables.pump.columns", 1, [0, 1], [1, 2, 3]],
    [plate, "domain.size", 0],
    [plate, "domain.cells", 4],
    [plate, "domain.outline", {}, { polygon: [[0, 0]] }, { circle: [0, 0] }, { circle: 0, radius: 9 }],
    [plate, "domain.holes", { circle: [1, 1], radius: 0 }, { circle: [1, 1], radius: 0.5, sides: 2 }],
  ]) {
    for (const value of values) {
      const problem = withValue(base, path.split("."), value);
      const verdicts = [readerAccepts(problem), schemaAccepts(problem)];
      assert.deepEqual(verdicts, [false, false], `${path}: ${JSON.stringify(value)}`);
    }
  }
});
