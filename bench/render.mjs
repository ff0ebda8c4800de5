// node bench/render.mjs: what the pictures cost the page's main thread, in Chromium.
// Times are that thread's CPU time from a trace. An argument picks the trials whose name contains it.
/* global pictures */

import { launchChrome } from "../scripts/launch.js";
import { root } from "../scripts/programs.js";
import { serve } from "../scripts/server.js";
import { servePictures } from "../tests/support/pictures.js";

const FRAMES = 20;

/** 224² squares make 100,352 triangles, and 26³ cubes 105,456 tetrahedra. */
const trials = [
  { name: "turn a P1 surface", action: "turn", cells: [224, 224], degree: 1, view: { style: "surface" } },
  { name: "turn a P2 surface", action: "turn", cells: [224, 224], degree: 2, view: { style: "surface" } },
  { name: "scrub a P1 map", action: "scrub", cells: [224, 224], degree: 1, view: {} },
  { name: "scrub a P2 surface", action: "scrub", cells: [224, 224], degree: 2, view: { style: "surface" } },
  { name: "scrub indicators", action: "scrub", cells: [224, 224], degree: 1, view: { field: "indicators" } },
  { name: "scrub cell sizes", action: "scrub", cells: [224, 224], degree: 1, view: { field: "size" } },
  { name: "turn a P2 volume", action: "turn", cells: [26, 26, 26], degree: 2, view: {} },
  { name: "scrub a P2 volume", action: "scrub", cells: [26, 26, 26], degree: 2, view: {} },
];

/** Runs in the page. Every frame of a scrub has arrays of its own, which nothing has seen before. */
async function prepare({ cells, degree, view, action, frames }) {
  const hump = (...point) => Math.exp(-12 * point.reduce((sum, part) => sum + (part - 0.5) ** 2, 0));
  const frame = pictures.gridFrame(
    cells.map((count) => pictures.evenLines(count)),
    degree,
    hump,
  );
  const copies = Array.from({ length: frames }, () => structuredClone(frame));
  const element = await pictures.show("gm-field-view", { frame, view }, "width: 800px; height: 600px");
  const { drawImage } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.drawImage = function (...parts) {
    console.timeStamp("copy");
    drawImage.apply(this, parts);
    console.timeStamp("copy");
  };
  window.play = async () => {
    for (const [index, copy] of copies.entries()) {
      await new Promise(requestAnimationFrame);
      if (action === "scrub") element.frame = copy;
      else element.view = { ...element.view, camera: { ...element.view.camera, azimuth: 5 * index } };
      await element.drawn;
    }
  };
}

const SCRIPT = ["FireAnimationFrame", "TimerFire", "EventDispatch", "FunctionCall", "RunMicrotasks"];

/** Milliseconds of the outermost events with these names, on the thread that ran the animation. */
function timesOf(events, names) {
  const { pid, tid } = events.find(({ name }) => name === "FireAnimationFrame");
  const own = events.filter(
    (event) => names.includes(event.name) && event.pid === pid && event.tid === tid && event.tdur,
  );
  const times = [];
  let reached = 0;
  for (const { ts, dur, tdur } of own.sort((a, b) => a.ts - b.ts || b.dur - a.dur)) {
    if (ts < reached) continue;
    reached = ts + dur;
    times.push(tdur / 1000);
  }
  return times;
}

/** Without a GPU, copying WebGL's image to the view's canvas means reading every pixel back. */
function copyTimes(events) {
  const stamps = events
    .filter(({ args }) => args?.data?.message === "copy")
    .map(({ tts }) => tts)
    .sort((a, b) => a - b);
  return stamps.map((stamp, i) => (i % 2 ? (stamp - stamps[i - 1]) / 1000 : 0));
}

const perFrame = (times) => (times.reduce((sum, time) => sum + time) / FRAMES).toFixed(1);

const server = await serve(root);
const browser = await launchChrome();
try {
  const address = await servePictures(server);
  console.log(`Chromium ${browser.version()}, 800 × 600 pixels, ${FRAMES} frames\n`);
  console.log(
    "| about 100,000 cells | script, ms a frame | of that, the copy | all tasks | longest task, ms |\n|---|---|---|---|---|",
  );
  for (const trial of trials.filter(({ name }) => name.includes(process.argv[2] ?? ""))) {
    const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
    await page.goto(address);
    await page.evaluate(prepare, { ...trial, frames: FRAMES });
    await browser.startTracing(page, {
      categories: ["v8.execute", "devtools.timeline", "disabled-by-default-devtools.timeline"],
    });
    await page.evaluate(() => window.play());
    const events = JSON.parse(await browser.stopTracing()).traceEvents;
    const [script, tasks] = [timesOf(events, SCRIPT), timesOf(events, ["RunTask"])];
    console.log(
      `| ${trial.name} | ${perFrame(script)} | ${perFrame(copyTimes(events))} | ${perFrame(tasks)} | ${Math.max(...tasks).toFixed(1)} |`,
    );
    await page.close();
  }
} finally {
  await browser.close();
  server.close();
}
