// The places where a problem is solved for timing. Each solve starts a new process or page.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launchChrome } from "../../scripts/launch.js";
import { root, run } from "../../scripts/programs.js";
import { serve } from "../../scripts/server.js";
import { cargoTargetFolder, ensureBindgen, wasmTarget } from "../../scripts/setup.js";

/** @typedef {import("../support/problems.js").Problem} Problem */
/** @typedef {Pick<import("../support/problems.js").Cycle, "dofs" | "totalDofs" | "steps" | "error" | "errorBar" | "seconds" | "memoryBytes">} Cycle */
/** @typedef {(problem: Problem) => Promise<Cycle[]>} Host */

export const scratch = join(cargoTargetFolder(), "bench");
mkdirSync(scratch, { recursive: true });

/**
 * @param {string} command
 * @param {string[]} args
 */
export const output = (command, args) =>
  execFileSync(command, args, { encoding: "utf8", maxBuffer: 1 << 28, stdio: ["ignore", "pipe", "ignore"] });

/** @param {Problem} problem */
function saved(problem) {
  writeFileSync(join(scratch, "problem.json"), JSON.stringify(problem));
  return join(scratch, "problem.json");
}

/**
 * The command line in a folder like lib/.
 * @param {string} folder
 * @returns {Host}
 */
export const node =
  (folder = join(root, "lib")) =>
  async (problem) =>
    JSON.parse(output(process.execPath, [join(folder, "cli.js"), "solve", saved(problem), "--json"])).cycles;

/** @returns {Promise<Host>} */
export async function native() {
  await run("cargo", ["build", "--release", "--example", "solve"]);
  const program = join(cargoTargetFolder(), "release", "examples", "solve");
  return async (problem) => JSON.parse(output(program, [saved(problem), "--json"])).cycles;
}

/** @returns {Promise<Host>} */
export async function withoutSimd() {
  const [target, folder] = [join(scratch, "scalar"), join(scratch, "lib")];
  const build = [
    "rustc",
    "--lib",
    "--crate-type",
    "cdylib",
    "--release",
    "--target",
    wasmTarget,
    "--target-dir",
    target,
  ];
  await run("cargo", build, { env: { ...process.env, RUSTFLAGS: "-C target-feature=-simd128" } });
  const compiled = join(target, wasmTarget, "release", "goalmesh.wasm");
  await run(join(await ensureBindgen(), "wasm-bindgen"), [compiled, "--target", "web", "--out-dir", target]);
  cpSync(join(root, "lib"), folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const optimiser = join(root, "node_modules", "binaryen", "bin", "wasm-opt");
  await run(process.execPath, [
    optimiser,
    "-O2",
    join(target, "goalmesh_bg.wasm"),
    "-o",
    join(folder, "goalmesh.wasm"),
  ]);
  return node(folder);
}

/** The package's module in a worker of Chromium. */
export async function chromium() {
  const server = await serve(join(root, "lib"), {
    pages: new Map([["/index.html", { body: "<!doctype html>" }]]),
  });
  const browser = await launchChrome();
  /** @type {Host} */
  const solve = async (problem) => {
    const page = await browser.newPage();
    await page.goto(server.url);
    const result = await page.evaluate(
      `import("./browser.js").then(({ solve }) => solve(${JSON.stringify(problem)}).result)`,
    );
    await page.close();
    return /** @type {{ cycles: Cycle[] }} */ (result).cycles;
  };
  return { solve, version: browser.version(), close: () => browser.close().then(server.close) };
}
