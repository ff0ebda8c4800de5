// node bench/embedding.js: the script's size, the memory of 20 elements, and whether removed elements leak.
// Memory is the proportional set size of the browser's processes, which Linux gives in /proc.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { launchChrome } from "../scripts/launch.js";
import { root } from "../scripts/programs.js";
import { serve } from "../scripts/server.js";

const server = await serve(join(root, "dist"));
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

function residentBytes(process) {
  try {
    return 1024 * Number(/^Pss: +(\d+)/m.exec(readFileSync(`/proc/${process}/smaps_rollup`, "utf8"))[1]);
  } catch (error) {
    if (/ENOENT|ESRCH/.test(error.code)) return 0;
    throw error;
  }
}

/** Measures in a browser of its own, starting from an empty page. */
async function withPage(measure) {
  const browser = await launchChrome();
  try {
    const session = await browser.newBrowserCDPSession();
    const memory = async () => {
      const { processInfo } = await session.send("SystemInfo.getProcessInfo");
      const sum = (processes) => processes.reduce((bytes, { id }) => bytes + residentBytes(id), 0);
      return { all: sum(processInfo), renderer: sum(processInfo.filter(({ type }) => type === "renderer")) };
    };
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    server.pages.set("/host.html", { body: '<!doctype html><body style="max-width: 800px">' });
    await page.goto(`${server.url}host.html`);
    await sleep(2000);
    const empty = await memory();
    await page.addScriptTag({ url: "goalmesh.js" });
    await measure(page, memory, empty);
  } finally {
    await browser.close();
  }
}

async function twentyElements(page, memory, empty) {
  const peak = { ...empty };
  const finished = page.evaluate(async () => {
    document.body.innerHTML = '<goal-mesh problem="hump"></goal-mesh>'.repeat(20);
    const elements = [...document.body.children];
    const cycles = new Map();
    document.addEventListener("cycle", ({ target, detail }) => cycles.set(target, detail.cycle + 1));
    const until = async (condition) => {
      while (!condition()) await new Promise((resolve) => setTimeout(resolve, 50));
    };
    for (const element of elements) {
      element.scrollIntoView();
      await until(() => cycles.get(element) >= 5);
    }
    await until(() => elements.slice(-2).every(({ result }) => result));
    return true;
  });
  while (!(await Promise.race([finished, sleep(200)]))) {
    for (const [name, bytes] of Object.entries(await memory())) peak[name] = Math.max(peak[name], bytes);
  }
  console.log(
    "20 humps, each watched for five cycles, and the last two side by side to their end; peak memory:",
  );
  console.log(`  the page's process: ${megabytes(peak.renderer)} (empty page: ${megabytes(empty.renderer)})`);
  console.log(
    `  all processes, above the empty page's ${megabytes(empty.all)}: ${megabytes(peak.all - empty.all)}`,
  );
}

async function addAndRemove(page, memory) {
  const session = await page.context().newCDPSession(page);
  console.log("One element added, run to its first cycle, drawn and removed:");
  const rounds = 100;
  for (const count of [rounds, 2 * rounds]) {
    await page.evaluate(async (rounds) => {
      window.removed ??= [];
      for (let round = 0; round < rounds; round++) {
        const element = Object.assign(document.createElement("goal-mesh"), { problem: "hump" });
        await new Promise((resolve) => document.body.appendChild(element).addEventListener("cycle", resolve));
        await element.updateComplete;
        await element.shadowRoot.querySelector("gm-field-view").drawn;
        element.remove();
        window.removed.push(new WeakRef(element));
      }
    }, rounds);
    await sleep(5000);
    for (let pass = 0; pass < 3; pass++) await page.requestGC();
    const kept = await page.evaluate(() => window.removed.filter((reference) => reference.deref()).length);
    const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
    console.log(
      `  ${count} times: ${page.workers().length} workers, ${kept} elements alive, JavaScript heap and buffers ` +
        `${megabytes(usedSize + backingStorageSize)}, the page's process ${megabytes((await memory()).renderer)}`,
    );
  }
}

try {
  const size = (path) => `${(gzipSync(readFileSync(join(root, path))).length / 1e3).toFixed(0)} kB`;
  console.log(
    `goalmesh.js, gzipped: ${size("dist/goalmesh.js")}, of which the solver ${size("www/generated/payload.js")}`,
  );
  await withPage(twentyElements);
  await withPage(addAndRemove);
} finally {
  server.close();
}
