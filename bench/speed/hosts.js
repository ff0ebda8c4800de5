// The places where a problem is solved for timing. Each solve starts a new process or page.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { launchChrome } from "../../scripts/launch.js";
import { root, run } from "../../scripts/programs.js";
import { serve } from "../../scripts/server.js";
import { cargoTargetFolder, ensureBindgen } from "../../scripts/setup.js";

/** @typedef {import("../support/problems.js").Problem} Problem */
/** @typedef {Pick<import("../support/problems.js").Cycle, "goal" | "dofs" | "totalDofs" | "steps" | "error" | "errorBar" | "seconds" | "memoryBytes">} Cycle */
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

/**
 * The ordinary build, of a copy of the project, with SIMD switched off.
 * @returns {Promise<Host>}
 */
export async function withoutSimd() {
  const copy = join(scratch, "scalar");
  const parts = [".cargo", "Cargo.toml", "Cargo.lock", "package.json", "package-lock.json", "tsconfig.json"];
  for (const part of [...parts, "bench", "problems", "scripts", "src", "www"])
    cpSync(join(root, part), join(copy, part), {
      recursive: true,
      filter: (path) => path !== join(root, "www", "generated"),
    });
  if (!existsSync(join(copy, "node_modules")))
    cpSync(join(root, "node_modules"), join(copy, "node_modules"), { recursive: true });
  const PATH = `${await ensureBindgen()}${delimiter}${process.env.PATH}`;
  const env = {
    ...process.env,
    PATH,
    RUSTFLAGS: "-C target-feature=-simd128",
    CARGO_TARGET_DIR: join(copy, "target"),
  };
  await run(process.execPath, ["scripts/build.js"], { cwd: copy, env });
  return node(join(copy, "lib"));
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
    // A new tab keeps the browser busy for a while.
    await page.waitForTimeout(700);
    const result = await page.evaluate(
      `import("./browser.js").then(({ solve }) => solve(${JSON.stringify(problem)}).result)`,
    );
    await page.close();
    return /** @type {{ cycles: Cycle[] }} */ (result).cycles;
  };
  return { solve, version: browser.version(), close: () => browser.close().then(server.close) };
}
