// npm test [-- [--quick] [--lint] [native] [wasm] [node] [browser]]

import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ensureChrome, quietFlags } from "./chrome.js";
import { main, root, run, runAll } from "./programs.js";
import { cargoTargetFolder, ensureBindgen, ensureRust, wasmTarget } from "./setup.js";
import { filesIn } from "./stamp.js";
import { buildAll } from "./steps.js";

const parts = ["native", "wasm", "node", "browser"];
const asked = process.argv.slice(2).filter((argument) => !["--quick", "--lint"].includes(argument));

/** @param {string[]} names */
const wanted = (...names) => asked.length === 0 || names.some((name) => asked.includes(name));

const wasmTests = ["test", "--target", wasmTarget, "--test", "wasm"];

async function runWasmTests() {
  const { chrome, driver } = await ensureChrome();
  const settings = join(cargoTargetFolder(), "webdriver.json");
  writeFileSync(settings, JSON.stringify({ "goog:chromeOptions": { binary: chrome, args: quietFlags } }));
  const env = {
    ...process.env,
    PATH: `${await ensureBindgen()}${delimiter}${process.env.PATH}`,
    CHROMEDRIVER: driver,
    WASM_BINDGEN_TEST_WEBDRIVER_JSON: settings,
    WASM_BINDGEN_TEST_TIMEOUT: "180",
  };
  await run("cargo", wasmTests, { env });
}

/** @param {string} folder */
function runNodeTests(folder) {
  const files = filesIn(join(root, "tests", folder)).filter((file) => file.endsWith(".test.js"));
  return run(process.execPath, ["--test", "--test-reporter=spec", ...files]);
}

await main(async () => {
  const unknown = asked.find((name) => !parts.includes(name));
  if (unknown) throw new Error(`There are no tests "${unknown}". There are: ${parts.join(", ")}.`);
  if (wanted("wasm", "browser")) await ensureChrome();
  if (!process.env.GOALMESH_WASM || wanted("native", "wasm"))
    await Promise.all([ensureRust(), ensureBindgen()]);

  // Link-time optimisation, wasm-opt and the JavaScript tests mostly use one core, so Rust's own tests run beside them.
  const built = wanted("node", "browser") ? buildAll() : Promise.resolve();
  await runAll([
    async () => {
      await built;
      if (wanted("node")) await runNodeTests("node");
      if (wanted("browser")) await runNodeTests("browser");
    },
    async () => {
      if (wanted("native")) await run("cargo", ["test"]);
      if (wanted("wasm")) await run("cargo", [...wasmTests, "--no-run"]).then(runWasmTests);
      // The type checker reads what the build writes.
      if (process.argv.includes("--lint"))
        await built.then(() => run(process.execPath, [join(root, "scripts", "lint.js")]));
    },
  ]);
  console.log("\nAll tests passed.");
});
