// Installs what is missing. This file runs before any npm package is there.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram, outputOf, root, run } from "./programs.js";
import { unlessCurrent } from "./stamp.js";

export const wasmTarget = "wasm32-unknown-unknown";

export async function ensurePackages() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    throw new Error(`The build needs Node 20.19 or later; this is ${process.versions.node}.`);
  }
  await unlessCurrent({ stamp: "node_modules/.goalmesh-packages", inputs: ["package-lock.json"] }, () => {
    // An enclosing `npm install --global` or `npm pack --dry-run` passes its flags on.
    const flags = [
      "--include=dev",
      "--ignore-scripts",
      "--global=false",
      "--dry-run=false",
      "--prefix",
      root,
    ];
    return npm(["ci", "--no-audit", "--no-fund", ...flags]);
  });
}

/**
 * Runs the npm that started this script, or else the one on PATH.
 * @param {string[]} args
 * @param {import("node:child_process").SpawnOptions} [options]
 */
export function npm(args, options) {
  const script = process.env.npm_execpath;
  return script?.endsWith("npm-cli.js")
    ? run(process.execPath, [script, ...args], options)
    : run("npm", args, options);
}

/**
 * @param {string} what
 * @param {string[]} args
 */
async function rustup(what, args) {
  if (!findProgram("rustup"))
    throw new Error(`Rust lacks ${what}. Add it with your package manager, or use rustup.`);
  await run("rustup", args);
}

export async function ensureRust() {
  const library = outputOf("rustc", "--print", "target-libdir", "--target", wasmTarget);
  if (!library)
    throw new Error("Rust was not found. Install it from https://rustup.rs, then run this again.");
  if (!existsSync(library)) await rustup(`the target ${wasmTarget}`, ["target", "add", wasmTarget]);
}

export async function ensureRustLinters() {
  for (const [command, component] of Object.entries({ fmt: "rustfmt", clippy: "clippy" })) {
    if (!outputOf("cargo", command, "--version")) await rustup(component, ["component", "add", component]);
  }
}

/** @returns {string} */
export function cargoTargetFolder() {
  const metadata = outputOf("cargo", "metadata", "--no-deps", "--format-version", "1");
  return metadata ? JSON.parse(metadata).target_directory : join(root, "target");
}

/**
 * The folder of a wasm-bindgen CLI of the version that Cargo.toml pins.
 * One is installed under target/, so that another version on PATH stays as it is.
 */
export async function ensureBindgen() {
  const version = /^wasm-bindgen = "=([^"]+)"/m.exec(readFileSync(join(root, "Cargo.toml"), "utf8"))?.[1];
  if (!version) throw new Error('Cargo.toml must pin wasm-bindgen, as wasm-bindgen = "=0.2.…".');
  const tools = join(cargoTargetFolder(), "tools");
  const found = [findProgram("wasm-bindgen"), join(tools, "bin", "wasm-bindgen")].find(
    (program) => program && outputOf(program, "--version")?.split(" ")[1] === version,
  );
  if (found) return join(found, "..");
  console.error(`Installing wasm-bindgen ${version}. This is done once, and takes a minute or two.`);
  // Unoptimised, it compiles several times faster and still does its work in seconds.
  await run(
    "cargo",
    ["install", "wasm-bindgen-cli", "--version", version, "--debug", "--force", "--root", tools],
    {
      env: { ...process.env, CARGO_PROFILE_DEV_DEBUG: "false" },
    },
  );
  return join(tools, "bin");
}
