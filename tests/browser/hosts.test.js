// Ways in which host pages keep WebAssembly and workers from loading.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { build, createServer } from "vite";
import { root } from "../../scripts/programs.js";
import { serve } from "../../scripts/server.js";
import { useBrowser } from "../support/browser.js";
import { installTarball } from "../support/consumer.js";
import {
  assertRanHump,
  event,
  humpFigure,
  inline,
  openHost,
  openListening,
  pageText,
  publish,
  script,
} from "../support/host.js";
import { endlessHump, scratchFolder, shortHump } from "../support/problems.js";

const site = useBrowser();

const policy = (text) => ({ headers: { "content-security-policy": text } });

const usedWorker = (page) => page.evaluate(() => window.workers.some((worker) => worker.solves));

async function assertRanInWorker(page) {
  await assertRanHump(page);
  assert.equal(await usedWorker(page), true);
}

test("script from another origin, on a page in another encoding", async (context) => {
  const other = await serve(join(root, "dist"));
  context.after(other.close);
  const page = await openHost(site, `<script src="${other.url}goalmesh.js"></script>${humpFigure()}`, {
    headers: { "content-type": "text/html; charset=windows-1252" },
  });
  await assertRanInWorker(page);
  assert.match(await page.locator("gm-answer strong").textContent(), /\d ± \d/);
});

test("opened as a file", async () => {
  const folder = scratchFolder({ "notes.html": pageText(script + humpFigure()) });
  cpSync(join(root, "dist/goalmesh.js"), join(folder, "goalmesh.js"));
  await assertRanInWorker(await openListening(site, pathToFileURL(join(folder, "notes.html")).href));
});

test("under a sub-path, without isolation headers, on a server that knows no type for .wasm", async () => {
  const page = await openHost(site, `${script}<goal-mesh problem="hump"></goal-mesh>`);
  await assertRanInWorker(page);
  assert.equal(await page.evaluate(() => crossOriginIsolated), false);
  const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  assert.deepEqual(
    fetched.filter((name) => !/^blob:|favicon/.test(name)),
    [`${site.server.url}goalmesh.js`],
  );
});

test("a policy that forbids blob workers: it runs on the main thread, which still answers", async () => {
  const page = await openHost(
    site,
    script + inline(endlessHump),
    policy("default-src 'self'; script-src 'self' 'wasm-unsafe-eval'"),
  );
  await assertRanHump(page);
  await page.getByRole("button", { name: "Stop" }).click();
  assert.equal((await event(page, "done")).stopped, "cancelled");
  assert.equal(await usedWorker(page), false);
});

for (const [name, options, remedy] of [
  ["a policy that forbids WebAssembly", policy("script-src 'self'"), /wasm-unsafe-eval/],
  ["no WebAssembly SIMD", { before: () => (WebAssembly.validate = () => false) }, /SIMD.*Firefox/],
  ["no WebAssembly", { before: () => delete window.WebAssembly }, /turned off/],
]) {
  test(`${name}: the element says so, with the remedy`, async () => {
    const page = await openHost(site, script + humpFigure(), options);
    assert.match((await event(page, "error")).message, remedy);
    assert.match(await page.getByRole("alert").textContent(), remedy);
  });
}

test("embed.html in an iframe that may only run scripts", async () => {
  const page = await openHost(
    site,
    '<iframe sandbox="allow-scripts" src="embed.html?problem=hump" width="700" height="560"></iframe>',
  );
  const frame = page.frames()[1];
  await assert.rejects(frame.evaluate(() => localStorage.length));
  await assertRanInWorker(frame);
});

test("RequireJS on the page, and the script included twice", async () => {
  publish(site, "require.js", readFileSync(join(root, "node_modules/requirejs/require.js")));
  const page = await openHost(
    site,
    `<script src="require.js"></script>${script}${humpFigure('id="first"')}${script}${humpFigure('id="second"')}`,
    { viewport: { width: 800, height: 1400 } },
  );
  await assertRanHump(page, "first");
  await assertRanHump(page, "second");
  assert.equal(
    await page.evaluate(
      () => new Promise((resolve, reject) => window.require([], () => resolve("loaded"), reject)),
    ),
    "loaded",
  );
});

test("a Vite project that imports the package, in development and built", async (context) => {
  const folder = await installTarball({
    "index.html": pageText(`${humpFigure()}<script type="module" src="./main.js"></script>`),
    "main.js": `import { solve } from "goalmesh"; import "goalmesh/element"; window.solved = solve(${JSON.stringify(shortHump)}).result;`,
  });
  const config = { root: folder, configFile: false, logLevel: "error" };
  const development = await createServer({ ...config, server: { host: "127.0.0.1", port: 0 } });
  context.after(() => development.close());
  await development.listen();
  await build(config);
  const built = await serve(join(folder, "dist"));
  context.after(built.close);
  for (const address of [development.resolvedUrls.local[0], built.url]) {
    const page = await openListening(site, address);
    await assertRanInWorker(page);
    const { cycles } = await page.evaluate(() => window.solved);
    assert.equal(cycles[1].goal, (await event(page, "cycle", { nth: 1 })).goal);
  }
});
