// npm run test:install. It builds everything afresh from the last commit, so `npm test` leaves it out.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/programs.js";
import { assertSolvesHump, installFrom } from "../support/consumer.js";

test("from a git URL the package builds itself and solves the hump", async () => {
  assertSolvesHump(await installFrom(`git+${pathToFileURL(root)}`));
});

test("the crate can be packaged, and builds from its package", () => {
  const cargo = (...args) =>
    execFileSync("cargo", ["package", "--allow-dirty", ...args], { cwd: root, encoding: "utf8" });
  assert.doesNotMatch(cargo("--list"), /^(www|node_modules|dist)\//m);
  cargo();
});
