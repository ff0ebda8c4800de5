// Finding and running other programs.

import { spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * The full path of the first of these programs that is on PATH.
 * @param {string[]} names
 */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const suffix = process.platform === "win32" ? ".exe" : "";
  return names.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).find(existsSync);
}

/**
 * What a command prints; undefined if it is missing or fails.
 * @param {string} command
 * @param {string[]} args
 */
export function outputOf(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { cwd: root, encoding: "utf8", maxBuffer: 1 << 26 });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * Runs a command in the project's root. Its output goes to standard error, since npm reads a build's standard output.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnOptions & { omit?: RegExp }} [options] `omit` drops lines of standard error.
 * @returns {Promise<void>}
 */
export function run(command, args, { omit, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd: root, stdio: ["ignore", 2, omit ? "pipe" : 2], ...options });
    if (child.stderr)
      createInterface(child.stderr).on("line", (line) => omit?.test(line) || console.error(line));
    child
      .on("error", (error) => reject(new Error(`Cannot run ${command}: ${error.message}`)))
      .on("close", (status) => {
        if (status === 0) resolve();
        else reject(new Error(`This failed: ${command} ${args.join(" ")}`));
      });
  });
}

/**
 * Runs a script's work; a failure ends it with a message, not a stack trace.
 * @param {() => Promise<unknown>} work
 */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    console.error(`\n${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}

/**
 * Runs tasks side by side. All of them finish, and then every failure is reported.
 * @param {(() => Promise<unknown>)[]} tasks
 */
export async function runAll(tasks) {
  const outcomes = await Promise.allSettled(tasks.map((task) => task()));
  const failures = outcomes.flatMap((outcome) =>
    outcome.status === "rejected" ? [outcome.reason.message] : [],
  );
  if (failures.length > 0) throw new Error(failures.join("\n"));
}
