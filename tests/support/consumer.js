// A project outside the checkout that depends on this package.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { npm } from "../../scripts/setup.js";
import { assertNear } from "./near.js";
import { humpVolume, scratchFolder, shortHump } from "./problems.js";

const newProject = (files) => scratchFolder({ "package.json": { type: "module", private: true }, ...files });

export async function installFrom(source, files, flags = []) {
  const folder = newProject(files);
  // Without what an enclosing `npm test` says about its own project.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_local_prefix$/i.test(name)),
  );
  await npm(["install", "--no-audit", "--no-fund", "--loglevel=error", ...flags, source], {
    cwd: folder,
    env,
  });
  return folder;
}

/** Installs a tarball of the present build. */
export async function installTarball(files) {
  const packed = scratchFolder();
  await npm(["pack", "--ignore-scripts", "--loglevel=error", "--pack-destination", packed]);
  return installFrom(join(packed, readdirSync(packed)[0]), files, ["--offline"]);
}

/** By the module and by the command line, with no program on PATH and so no Rust. */
export function assertSolvesHump(folder) {
  const node = (...args) =>
    JSON.parse(execFileSync(process.execPath, args, { cwd: folder, env: { PATH: "" } }));
  const script = `import { solve } from "goalmesh"; console.log(JSON.stringify(await solve(${JSON.stringify(shortHump)}).result));`;
  for (const { cycles } of [
    node("--input-type=module", "--eval", script),
    node(
      join("node_modules", "goalmesh", "lib", "cli.js"),
      "solve",
      "hump",
      "--json",
      "--set",
      "stop.maxCycles=2",
    ),
  ]) {
    assert.equal(cycles.length, 2);
    assertNear(cycles[1].goal, humpVolume, 0.05);
  }
}
