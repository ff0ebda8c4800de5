// www/ → dist/, the site, and lib/, the npm package.

import { chmodSync, cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, mergeConfig } from "vite";
import { root } from "./programs.js";
import { generated } from "./wasm.js";

const [www, dist, lib] = ["www", "dist", "lib"].map((folder) => join(root, folder));

/**
 * A text with LF line ends, which the patterns below expect, whatever an editor or an older checkout has left.
 * @param {string[]} path
 */
const read = (...path) => readFileSync(join(...path), "utf8").replaceAll("\r\n", "\n");

/**
 * @param {string} outDir
 * @param {import("vite").BuildEnvironmentOptions} options
 * @param {Record<string, string>} [alias] Imports to replace.
 */
function bundle(outDir, options, alias = {}) {
  /** @type {import("vite").InlineConfig} */
  const common = {
    configFile: false,
    root: www,
    base: "./",
    publicDir: false,
    logLevel: "warn",
    resolve: { alias },
    build: {
      outDir,
      emptyOutDir: false,
      target: "es2022",
      assetsInlineLimit: () => true,
      modulePreload: false,
      reportCompressedSize: false,
      chunkSizeWarningLimit: Infinity,
    },
  };
  return build(mergeConfig(common, { build: options }));
}

/**
 * One classic script, in ASCII so that the host page's encoding does not matter.
 * @param {string} entry
 * @param {string} name
 */
async function classicScript(entry, name) {
  await bundle(dist, {
    rolldownOptions: { input: join(www, entry), output: { format: "iife", entryFileNames: name } },
  });
  const escape = (/** @type {string} */ unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(join(dist, name), read(dist, name).replace(/[\u0080-\uffff]/g, escape));
}

/** The page, and the same in one file with a slot for the state that www/page/offline.ts saves. */
async function pages() {
  const output = /** @type {const} */ ({
    format: "iife",
    entryFileNames: "page.js",
    assetFileNames: "page[extname]",
  });
  await bundle(
    dist,
    {
      cssCodeSplit: false,
      license: { fileName: "licenses.md" },
      rolldownOptions: { input: join(www, "index.html"), output },
    },
    { "./bytes-small": "./bytes-quick" },
  );
  // A module script would need CORS headers in a sandboxed frame, and would not load from file://.
  writeFileSync(
    join(dist, "index.html"),
    read(dist, "index.html").replace('type="module" crossorigin', "defer"),
  );
  const script = read(dist, "page.js").replace(/<(?=!--|\/script)/gi, "\\x3C");
  const slot = '<script id="goalmesh-state" type="application/json">null</script>';
  const offline = read(dist, "index.html")
    .replace(/<link [^>]*page\.css[^>]*>/, () => `<style>${read(dist, "page.css")}</style>`)
    .replace(
      /<script [^>]*page\.js[^>]*><\/script>/,
      () => `${slot}\n<script type="module">${script}</script>`,
    );
  writeFileSync(join(dist, "offline.html"), offline);
}

/** The public declarations, with the types that they take from Rust. */
function declarations() {
  const fromRust = read(generated, "bindings.d.ts").replace(
    /^(\/\*\*(?:(?!\*\/)[^])*\*\/\n)?export (class|function) [^]*/m,
    "",
  );
  const own = read(www, "solver", "public.d.ts").replace(/^import .*\n/m, "");
  writeFileSync(join(lib, "goalmesh.d.ts"), own + fromRust.replace(/^export /gm, ""));
  writeFileSync(
    join(lib, "element.d.ts"),
    read(www, "element", "public.d.ts").replace("../solver/public", "./goalmesh.js"),
  );
}

async function npmPackage() {
  await bundle(lib, {
    lib: {
      entry: { browser: join(www, "solver/browser/module.ts"), element: join(www, "element/index.ts") },
      formats: ["es"],
    },
    rolldownOptions: { output: { chunkFileNames: "browser-shared.js" } },
  });
  const input = { node: "solver/node/module.ts", worker: "solver/node/worker.ts", cli: "cli/main.ts" };
  await bundle(lib, {
    ssr: true,
    rolldownOptions: {
      input: Object.fromEntries(Object.entries(input).map(([name, path]) => [name, join(www, path)])),
      output: { chunkFileNames: "node-[name].js" },
    },
  });
  chmodSync(join(lib, "cli.js"), 0o755);
  cpSync(join(generated, "goalmesh.wasm"), join(lib, "goalmesh.wasm"));
  declarations();
}

export async function bundleAll() {
  for (const folder of [dist, lib]) rmSync(folder, { recursive: true, force: true });
  await npmPackage();
  await classicScript("element/index.ts", "goalmesh.js");
  await classicScript("element/embed.ts", "embed.js");
  cpSync(join(www, "embed.html"), join(dist, "embed.html"));
  if (existsSync(join(www, "index.html"))) await pages();
}
