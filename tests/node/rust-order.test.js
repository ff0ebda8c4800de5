import assert from "node:assert/strict";
import { test } from "node:test";
import { findFaults } from "../../scripts/rust-order.js";

/** @param {Record<string, string>} files */
const faults = (files) =>
  findFaults(
    new Map(Object.entries({ "lib.rs": "mod mesh;\nmod run;\npub use run::{Run, Step};", ...files })),
  );

test("an import from a later Rust module is found, however it is written", () => {
  for (const code of [
    "use crate::run::Run;",
    "use crate::{mesh::{A, B}, run};",
    "use crate::Step;",
    "fn f() { super::super::run::solve(); }",
  ]) {
    assert.match(faults({ "mesh/grid.rs": code }).join(), /mesh\/grid.rs imports from `run`/, code);
  }
});

test("imports from earlier modules, comments, strings and tests pass", () => {
  const files = {
    "run/mod.rs": "use crate::mesh::Grid;",
    "mesh/grid.rs": '// See crate::run.\nconst A: &str = "crate::run";\nuse super::run;',
    "mesh/tests.rs": "use crate::run::Run;",
  };
  assert.deepEqual(faults(files), []);
});

test("a type name that is defined twice is found", () => {
  const operator = "impl Add for A {\n    type Output = A;\n}\n";
  const files = { "mesh/grid.rs": `${operator}pub struct Level;`, "run/mod.rs": `${operator}enum Level {}` };
  assert.deepEqual(faults(files), ["`Level` is defined in both src/mesh/grid.rs and src/run/mod.rs."]);
});
