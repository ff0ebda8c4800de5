// The programs that build course sites in tests/sites. They are installed under target/sites.

import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { findProgram, root, run } from "./programs.js";
import { unlessCurrent } from "./stamp.js";

const prefixOf = (/** @type {string} */ name) => join(root, "target", "sites", name);
const python = prefixOf("python");

/** @param {string} name A program of a package in tests/sites/requirements.txt. */
export const pythonProgram = (name) => join(python, process.platform === "win32" ? "Scripts" : "bin", name);

/** What comes from conda-forge, unless this machine has it already. Jupyter Book 2 needs Node 22. */
const condaPackages = {
  quarto: { spec: "quarto", isPresent: findProgram("quarto") !== undefined },
  node: { spec: "nodejs>=22", isPresent: parseInt(process.versions.node) >= 22 },
};

/**
 * A command that runs with one of these programs on PATH.
 * @param {keyof typeof condaPackages} name
 * @param {string[]} command
 */
export const withProgram = (name, ...command) =>
  condaPackages[name].isPresent ? command : ["micromamba", "run", "--prefix", prefixOf(name), ...command];

async function ensurePythonPackages() {
  const requirements = "tests/sites/requirements.txt";
  mkdirSync(python, { recursive: true });
  await unlessCurrent({ stamp: join(python, "stamp"), inputs: [requirements] }, async () => {
    const interpreter = findProgram("python3", "python");
    if (!interpreter) throw new Error("The site tests need Python 3.11 or later on PATH.");
    await run(interpreter, ["-m", "venv", python]);
    await run(pythonProgram("pip"), ["install", "--quiet", "--requirement", requirements]);
  });
}

async function ensureCondaPackages() {
  for (const [name, { spec, isPresent }] of Object.entries(condaPackages)) {
    if (isPresent || existsSync(join(prefixOf(name), "bin", name))) continue;
    if (!findProgram("micromamba"))
      throw new Error(`The site tests need ${spec}, or micromamba to install it, on PATH.`);
    await run("micromamba", [
      "create",
      "--quiet",
      "--yes",
      "--prefix",
      prefixOf(name),
      "--channel",
      "conda-forge",
      spec,
    ]);
  }
}

export async function ensureSiteGenerators() {
  await ensurePythonPackages();
  await ensureCondaPackages();
}
