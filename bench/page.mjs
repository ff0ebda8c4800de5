// node bench/page.mjs [--json]: what a reader of the built page waits for, in Chromium. Run it on a quiet machine.

import { join } from "node:path";
import { launchChrome } from "../scripts/launch.js";
import { root } from "../scripts/programs.js";
import { serve } from "../scripts/server.js";

const REPEATS = 3;
const SHORT_REPEATS = 15;
/** A new tab keeps the browser busy for a while, which a reader spends on typing the address. */
const SETTLE_MILLISECONDS = 700;

/** Runs in the page before its script. Times are in milliseconds since the navigation began. */
function watch() {
  const until = (condition) =>
    new Promise((resolve) => {
      const look = () => (condition() ? resolve(condition()) : setTimeout(look, 4));
      look();
    });
  // A picture's title is painted last.
  window.firstPicture = new Promise((resolve) => {
    const { prototype } = CanvasRenderingContext2D;
    const { fillText } = prototype;
    prototype.fillText = function (text, ...place) {
      fillText.call(this, text, ...place);
      if (!text.startsWith("Solution")) return;
      prototype.fillText = fillText;
      requestAnimationFrame(() => resolve(performance.mark("first picture").startTime));
    };
  });
  window.measured = (async () => {
    await window.firstPicture;
    const app = document.querySelector("gm-app");
    const { report, snapshots } = await until(
      () => app.store.runs.current.results.report && app.store.runs.current.results,
    );
    await app.renderRoot.querySelector("gm-field-view").drawn;
    const buffers = snapshots
      .flatMap(({ frames }) => frames.flatMap(Object.values))
      .filter(ArrayBuffer.isView);
    return {
      done: performance.now(),
      stopped: report.stopped,
      solverMB: report.cycles.at(-1).memoryBytes / 1e6,
      keptFramesMB: buffers.reduce((sum, { byteLength }) => sum + byteLength, 0) / 1e6,
    };
  })();
}

/** The longest task of the page's main thread, before and after the first picture, from a trace. */
function longestTasks({ traceEvents }) {
  const mark = traceEvents.find(({ name }) => name === "first picture");
  const tasks = traceEvents.filter(
    ({ name, pid, tid, dur }) => name === "RunTask" && dur && pid === mark.pid && tid === mark.tid,
  );
  const longest = (some, key) => Math.max(0, ...some.map((task) => task[key] ?? 0)) / 1000;
  const [loading, solving] = [
    tasks.filter(({ ts }) => ts <= mark.ts),
    tasks.filter(({ ts }) => ts > mark.ts),
  ];
  return {
    longestLoadingTask: longest(loading, "dur"),
    longestTask: longest(solving, "dur"),
    longestTaskCpu: longest(solving, "tdur"),
  };
}

/** Each load is into a new profile, so nothing is cached. Tracing slows the page, so it has loads of its own. */
async function load(browser, address, awaited, traced = false) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.addInitScript(watch);
  await page.waitForTimeout(SETTLE_MILLISECONDS);
  if (traced)
    await browser.startTracing(page, {
      categories: ["disabled-by-default-devtools.timeline", "blink.user_timing"],
    });
  await page.goto(address);
  const times = await page.evaluate((name) => window[name], awaited);
  const result = traced ? longestTasks(JSON.parse(await browser.stopTracing())) : times;
  await page.close();
  return result;
}

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

const server = await serve(join(root, "dist"));
const browser = await launchChrome();
const table = {};
try {
  for (const name of ["hump-quick", "hump", "hump-l2"]) {
    const address = `${server.url}index.html#problem=${name}`;
    const [firstPictures, runs] = [[], []];
    for (let repeat = 0; repeat < SHORT_REPEATS; repeat++)
      firstPictures.push(Math.round(await load(browser, address, "firstPicture")));
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      runs.push({
        ...(await load(browser, address, "measured")),
        ...(await load(browser, address, "measured", true)),
      });
    }
    const middle = (key) => Math.round(10 * median(runs.map((run) => run[key]))) / 10;
    const rows = {
      "first picture, ms": median(firstPictures),
      "the same in the slowest load, ms": Math.max(...firstPictures),
      "run ended, ms": middle("done"),
      "run ended by": runs[0].stopped,
      "solver's memory, MB": middle("solverMB"),
      "frames kept, MB": middle("keptFramesMB"),
      "longest task up to the first picture, ms": middle("longestLoadingTask"),
      "longest task after it, ms": middle("longestTask"),
      "longest task after it, ms of processor time": middle("longestTaskCpu"),
    };
    for (const [row, value] of Object.entries(rows)) table[row] = { ...table[row], [name]: value };
  }
  if (process.argv.includes("--json")) console.log(JSON.stringify(table, null, 2));
  else {
    console.log(
      `Chromium ${browser.version()}, medians of ${SHORT_REPEATS} first pictures and ${REPEATS} whole runs`,
    );
    console.table(table);
  }
} finally {
  await browser.close();
  server.close();
}
