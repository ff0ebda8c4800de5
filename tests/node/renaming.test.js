// A new name reaches the places that use the old one, and no others.

import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "../support/bindings.js";
import { importSource } from "../support/source.js";

const { builtInProblems } = await importSource("www/solver/problems.ts");
const { withValue } = await importSource("www/shared/json.ts");
const { withEdgesRenamed, withRegionRenamed, withSymbolRenamed } = await importSource("www/page/renaming.ts");

test("a symbol is renamed in formulas, but not in numbers, longer names, regions or text", () => {
  const problem = (e) => ({
    title: "e",
    parameters: { label: `2*${e}`, k: { value: 1, label: "e" } },
    diffusion: `if(inside(e), 1e-3*${e}, exp(${e}) + e2)`,
    boundary: [{ on: "e", value: `3${e}` }],
    goals: { type: { of: e, unit: "e" } },
  });
  assert.deepEqual(withSymbolRenamed(problem("e"), "e", "rate"), problem("rate"));
  assert.deepEqual(withSymbolRenamed({ source: "2k" }, "k", "e3"), { source: "2*e3" });
});

test("each built-in problem is accepted with its parameters and species renamed", () => {
  let count = 0;
  for (const original of builtInProblems.values()) {
    let problem = original;
    for (const list of ["parameters", "species"].filter((list) => original[list])) {
      for (const name of Object.keys(original[list])) {
        problem = withSymbolRenamed(problem, name, `${name}Renamed`);
        count++;
      }
      const entries = Object.entries(problem[list]).map(([name, value]) => [`${name}Renamed`, value]);
      problem = withValue(problem, [list], Object.fromEntries(entries));
    }
    if (problem !== original) assert.doesNotThrow(() => check(problem), original.title);
  }
  assert.ok(count > 20);
});

test("a region is renamed however `inside` spells it, unless it joins another", () => {
  const before = {
    domain: { regions: [{ name: "clay" }, { name: "sand" }] },
    diffusion: "inside( 'Clay' ) + inside(clay) + inside(sand) + clay",
  };
  const renamed = (name) =>
    withRegionRenamed(withValue(before, ["domain", "regions", 0, "name"], name), before, "clay", name)
      .diffusion;
  assert.equal(renamed("top soil"), 'inside("top soil") + inside("top soil") + inside(sand) + clay');
  assert.equal(renamed("Sand"), before.diffusion);
});

test("conditions and goals follow a part of the boundary that is renamed or split", () => {
  const problem = (holes, on) => ({
    domain: { holes: holes.map((name) => ({ name })) },
    flow: { boundary: [{ on, slip: true }] },
    species: { salt: { boundary: [{ on: ["left", on].flat(), value: 1 }, { value: 0 }] } },
    goals: { on: { type: "flux", on } },
  });
  const renamed = (old, names) =>
    withEdgesRenamed(
      problem(names, "a"),
      problem(old, "a"),
      names.map((name, i) => [old[i], name]),
    );
  assert.deepEqual(renamed(["a"], ["b"]), problem(["b"], "b"));
  assert.deepEqual(renamed(["a", "a"], ["a", "b"]), problem(["a", "b"], ["a", "b"]));
  assert.deepEqual(renamed(["a", "a"], ["b", "c"]), problem(["b", "c"], ["b", "c"]));
  assert.deepEqual(renamed(["a", "b"], ["b", "b"]), problem(["b", "b"], "a"));
});
