// Rust → www/generated/: the WebAssembly module, its bindings and their types.

import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, relative } from "node:path";
import { gzipSync } from "node:zlib";
import { coldFunctions, listedButInlined } from "./cold.js";
import { outputOf, root, run } from "./programs.js";
import { cargoTargetFolder, ensureBindgen, ensureRust, wasmTarget } from "./setup.js";
import { importSource } from "./source.js";
import { unlessCurrent } from "./stamp.js";
import { withBareTraps } from "./traps.js";

export const generated = join(root, "www", "generated");

const streams = "www/solver/browser/streams.ts";

const outputs = ["goalmesh.wasm", "bindings.js", "bindings.d.ts"];

/**
 * wasm-bindgen's glue holds one instance in its module's state. Inside a function, each call gets its own.
 * @param {string} glue
 */
function wrapGlue(glue) {
  const exported = /^export (class|function) (\w+)/gm;
  const names = [...glue.matchAll(exported)].map(([, , name]) => name);
  const body = glue.replace(exported, "$1 $2").replace(/^export \{.*$/m, "");
  return `export async function instantiate(compiled) {
${body}
__wbg_finalize_init(await WebAssembly.instantiate(compiled, __wbg_get_imports()), compiled);
return { ${names.join(", ")} };
}
`;
}

/** @param {string} types */
function wrapTypes(types) {
  const own = types.slice(0, types.indexOf("export type InitInput")).replace(/^.*Symbol\.dispose.*\n/gm, "");
  return `${own}
export type Bindings = Omit<typeof import("./bindings"), "instantiate">;
export function instantiate(compiled: WebAssembly.Module): Promise<Bindings>;
`;
}

/**
 * @param {string} compiled What cargo built.
 * @param {boolean} quick
 */
async function bind(compiled, quick) {
  const bound = join(compiled, "..", "bound");
  const flags = ["--target", "web", "--omit-default-module-path", "--ts-typed-array-buffers"];
  await run(join(await ensureBindgen(), "wasm-bindgen"), [compiled, "--out-dir", bound, ...flags]);
  mkdirSync(generated, { recursive: true });
  const [plain, wasm] = [join(bound, "goalmesh_bg.wasm"), join(generated, "goalmesh.wasm")];
  if (quick) cpSync(plain, wasm);
  else {
    console.error("Optimising with wasm-opt");
    writeFileSync(plain, withBareTraps(readFileSync(plain)));
    const optimiser = join(root, "node_modules", "binaryen", "bin", "wasm-opt");
    // Inlining every function that has one caller makes bodies so large that engines take a second to compile them.
    const options = ["-Os", "--one-caller-inline-max-function-size", "40", "--strip-producers"];
    // Functions of one Rust module resemble each other, and pack better side by side.
    options.push("--reorder-functions-by-name");
    await run(process.execPath, [optimiser, ...options, plain, "-o", wasm]);
  }
  writeFileSync(join(generated, "bindings.js"), wrapGlue(readFileSync(join(bound, "goalmesh.js"), "utf8")));
  writeFileSync(
    join(generated, "bindings.d.ts"),
    wrapTypes(readFileSync(join(bound, "goalmesh.d.ts"), "utf8")),
  );
}

/** The module as text for the browser's bundles. A server's gzip wins back nearly all that base64 adds. */
async function pack() {
  const { compress } = await import("lzma1");
  /** @type {typeof import("../www/solver/browser/streams.ts")} */
  const { splitStreams } = await importSource(streams);
  const wasm = readFileSync(join(generated, "goalmesh.wasm"));
  const packed = { payload: compress(splitStreams(wasm), 7), "payload-gzip": gzipSync(wasm, { level: 9 }) };
  for (const [name, bytes] of Object.entries(packed)) {
    writeFileSync(
      join(generated, `${name}.js`),
      `export default "${Buffer.from(bytes).toString("base64")}";\n`,
    );
    writeFileSync(
      join(generated, `${name}.d.ts`),
      "declare const payload: string;\nexport default payload;\n",
    );
  }
}

/**
 * Builds the crate as WebAssembly, and returns the file.
 * @param {"quick" | "release"} profile
 * @param {string[]} flags For rustc, on this crate alone.
 */
async function cargoBuild(profile, ...flags) {
  // Panic messages name source files; the builder's home folder stays out of them.
  const remap = JSON.stringify(
    `--remap-path-prefix=${process.env.CARGO_HOME ?? join(homedir(), ".cargo")}=cargo`,
  );
  const args = [
    ...["rustc", "--lib", "--crate-type", "cdylib", "--target", wasmTarget, "--profile", profile],
    ...["--config", `target.${wasmTarget}.rustflags=[${remap}]`, "--", ...flags],
  ];
  await run("cargo", args, { omit: listedButInlined });
  return join(cargoTargetFolder(), wasmTarget, profile, "goalmesh.wasm");
}

/**
 * LLVM gives a function with one caller a fixed bonus, which merges whole phases into one body. Engines optimise
 * function by function, and take a fifth of a second over such a body. Scaling all other costs shrinks the bonus.
 */
const costScale = 20;

/** LLVM's defaults inline and unroll more than pays in WebAssembly, whose engines unroll loops themselves. */
const leanOptions = [
  ...Object.entries({
    "inline-instr-cost": 5,
    "inline-call-penalty": 25,
    "inline-threshold": 40,
    "inlinehint-threshold": 120,
    "inlinecold-threshold": 45,
    "inline-cold-callsite-threshold": 45,
    "locally-hot-callsite-threshold": 525,
  }).map(([name, cost]) => `-${name}=${costScale * cost}`),
  "-unroll-threshold=150",
  "-enable-nontrivial-unswitch=false",
  "-unroll-runtime=false",
  "-unroll-allow-partial=false",
];

async function releaseBuild() {
  const plain = await cargoBuild("release", "-Copt-level=0", "-Clto=off", "-Clink-arg=--lto-O0");
  const list = coldFunctions(readFileSync(plain));
  // Named by its content, so that cargo sees a change.
  const file = join(plain, "..", `cold-${createHash("sha256").update(list).digest("hex").slice(0, 12)}.csv`);
  writeFileSync(file, list);
  const options = [`-forceattrs-csv-path=${relative(root, file)}`, ...leanOptions];
  return cargoBuild("release", ...options.map((option) => `-Cllvm-args=${option}`));
}

/** @param {boolean} quick */
async function compile(quick) {
  await ensureRust();
  const step = {
    stamp: join(generated, "stamp"),
    inputs: [
      "src",
      "Cargo.toml",
      "Cargo.lock",
      ".cargo",
      ...["wasm", "binary", "traps", "cold", "symbols", "symbols-v0"].map((name) => `scripts/${name}.js`),
    ],
    settings: `${outputOf("rustc", "--version")} ${quick} ${process.env.RUSTFLAGS}`,
    outputs: outputs.map((name) => join(generated, name)),
  };
  await unlessCurrent(step, async () => bind(await (quick ? cargoBuild("quick") : releaseBuild()), quick));
}

/** @param {boolean} quick Compile incrementally, with neither link-time optimisation nor wasm-opt. */
export async function buildWasm(quick) {
  const prebuilt = process.env.GOALMESH_WASM;
  // The stamp says what the files were made from.
  if (prebuilt) for (const name of [...outputs, "stamp"]) cpSync(join(prebuilt, name), join(generated, name));
  else await compile(quick);
  const step = {
    stamp: join(generated, "payload.stamp"),
    inputs: [join(generated, "goalmesh.wasm"), "scripts/wasm.js", streams],
    outputs: ["payload.js", "payload-gzip.js"].map((name) => join(generated, name)),
  };
  await unlessCurrent(step, pack);
}
