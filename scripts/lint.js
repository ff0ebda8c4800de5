// npm run lint [-- --fix]: formatters, linters, the type checker and the order of imports in www/ and src/.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { main, root, run, runAll } from "./programs.js";
import { checkRustOrder } from "./rust-order.js";
import { ensurePackages, ensureRust, ensureRustLinters, wasmTarget } from "./setup.js";
import { buildWasm, generated } from "./wasm.js";

const fix = process.argv.includes("--fix");

/**
 * @param {string} script
 * @param {string[]} args
 */
const tool = (script, ...args) => run(process.execPath, [join(root, "node_modules", script), ...args]);

/** @param {string[]} args */
const clippy = (...args) => run("cargo", ["clippy", ...args, "--", "--deny", "warnings"]);

await main(async () => {
  await ensurePackages();
  await ensureRust();
  await ensureRustLinters();
  // The TypeScript types of the solver come from the build.
  if (!existsSync(join(generated, "bindings.d.ts"))) await buildWasm(true);
  await runAll([
    () => run("cargo", fix ? ["fmt"] : ["fmt", "--check"]),
    () => tool("prettier/bin/prettier.cjs", fix ? "--write" : "--check", "--log-level=warn", "."),
  ]);
  await runAll([
    () => clippy("--all-targets").then(() => clippy("--target", wasmTarget, "--lib", "--test", "wasm")),
    async () => checkRustOrder(join(root, "src")),
    () => tool("typescript/bin/tsc"),
    () => tool("dependency-cruiser/bin/dependency-cruise.mjs", "www"),
    () => tool("eslint/bin/eslint.js", "--max-warnings=0", fix ? "--fix" : "--no-fix"),
  ]);
});
