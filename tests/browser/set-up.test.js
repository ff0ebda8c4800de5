// Setting a problem up on its picture, with no formula and no JSON.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { useBrowser } from "../support/browser.js";
import {
  addressOf,
  answered,
  assertAccessible,
  button,
  field,
  openSection,
  saved,
  solved,
} from "../support/page.js";

const site = useBrowser();

const problemOn = (page) => page.evaluate(() => document.querySelector("gm-app").store.work.problem);

const handle = (page, name) => page.getByRole("button", { name: `${name}: move` });

async function drag(page, name, [across, down]) {
  await handle(page, name).hover();
  const { x, y, width, height } = await handle(page, name).boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + across, y + height / 2 + down, { steps: 2 });
  await page.mouse.up();
}

/** Reaches a control with the Tab key alone, and presses a key on it. */
async function tabTo(page, control, key = "Enter", tab = "Tab") {
  const element = await control.elementHandle();
  for (let presses = 0; !(await element.evaluate((element) => element.matches(":focus"))); presses++) {
    assert.ok(presses < 60, `the keyboard does not reach ${control}`);
    await page.keyboard.press(tab);
  }
  await page.keyboard.press(key);
}

/** The peak as the answer states it. The picture must be of that moment, and the curve must mark it. */
async function peakOn(page) {
  await solved(page);
  await page.locator("gm-answer .good").waitFor();
  const sentence = await page.locator("gm-answer .sentence").textContent();
  const [time, value, bar] = sentence
    .match(/peaks near t = ([\d.]+)\D+([\d.]+) ± ([\d.]+) g\/m³/)
    .slice(1)
    .map(Number);
  const shown = await page.locator(".stage gm-field-view").evaluate((view) => view.frame.time);
  assert.ok(Math.abs(shown - time) < 15, `${sentence}; shown at ${shown}`);
  await page.getByRole("img", { name: /at the goal's point, over time.*peak/ }).waitFor();
  return { time, value, bar };
}

test("by pointer: a spill in a river with an island ends with its peak, its time and its curve", async () => {
  const page = await site.open("index.html#problems");
  await button(page, "A spill in a river").click();
  await drag(page, "Source 1", [60, 0]);
  await openSection(page, "Point sources");
  await field(page, "Stops at time").fill("10");
  const open = await peakOn(page);
  const [{ at }] = (await problemOn(page)).pointSources;
  assert.ok(at[0] > 20 && Math.abs(at[1] - 8) < 0.5, String(at));
  // The closed form: Gaussian puffs from the source and its images in both banks, one for each half second of the spill.
  const puff = (age) =>
    [at[1], -at[1], 40 - at[1]]
      .map(
        (y) =>
          Math.exp(-((75 - at[0] - 0.5 * age) ** 2 + (13 - y) ** 2) / (1.2 * age)) / (1.2 * Math.PI * age),
      )
      .reduce((a, b) => a + b);
  const exact = (t) =>
    Array.from({ length: 20 }, (_, i) => 5 * puff(t - 0.25 - 0.5 * i)).reduce((a, b) => a + b);
  const times = Array.from({ length: 400 }, (_, i) => 20 + i / 2);
  const when = times.reduce((a, b) => (exact(b) > exact(a) ? b : a));
  assert.ok(
    Math.abs(open.value - exact(when)) <= open.bar && Math.abs(open.time - when) < 3,
    `${JSON.stringify(open)}; ${exact(when)} at ${when}`,
  );

  await button(page, "Place a hole").click();
  await drag(page, "Hole hole1", [30, 0]);
  await button(page, "Compute the flow round it").click();
  const { value, time } = await peakOn(page);
  const [{ circle, radius }] = (await problemOn(page)).domain.holes;
  assert.ok(circle[0] > 47);
  const speeds = await page.locator(".stage gm-field-view").evaluate(
    ({ frame: { points, velocity } }, places) =>
      places.map(([x, y]) => {
        const gaps = points.map((_, i) => (i % 2 ? Infinity : Math.hypot(points[i] - x, points[i + 1] - y)));
        const node = gaps.indexOf(Math.min(...gaps));
        return Math.hypot(velocity[node], velocity[node + 1]);
      }),
    [
      [circle[0] - radius, circle[1]],
      [circle[0], circle[1] - radius],
    ],
  );
  // The water stands before the island, and passes its flank at more than twice the river's 0.5 m/s.
  assert.ok(speeds[0] < 0.2 && speeds[1] > 1, String(speeds));

  const rows = String(await saved(page, "CSV of Concentration at the goal's point"))
    .trim()
    .split("\r\n");
  const curve = rows.slice(1).map((row) => row.split(",").map(Number));
  const top = curve.reduce((a, b) => (b[1] > a[1] ? b : a));
  assert.deepEqual([curve[0][0], curve.at(-1)[0]], [0, 240]);
  assert.ok(Math.abs(top[1] - value) < 0.02 * value && Math.abs(top[0] - time) < 3, String(top));
  await assertAccessible(page);
});

test("by keyboard: the same spill, with the island moved and put back", async () => {
  const page = await site.open("index.html#problems");
  await tabTo(page, button(page, "A spill in a river"));
  await tabTo(page, button(page, "Place a hole"));
  await tabTo(page, handle(page, "Hole hole1"), "ArrowRight", "Shift+Tab");
  assert.ok((await problemOn(page)).domain.holes[0].circle[0] > 45);
  await page.keyboard.press("Control+z");
  await tabTo(page, button(page, "Compute the flow round it"));
  const { value, time, bar } = await peakOn(page);
  // From this solver, on the same problem with a tolerance of 0.0003.
  assert.ok(Math.abs(value - 0.4014) <= bar && Math.abs(time - 126.3) < 2, `${value} ± ${bar} at ${time}`);
});

/** Heat crosses a plate from left to right. Its goal, the flux, is 1. */
const plate = {
  domain: {
    box: [
      [0, 0],
      [1, 1],
    ],
    cells: [2, 2],
  },
  diffusion: 1,
  boundary: [
    { on: "left", value: 1 },
    { on: "right", value: 0 },
  ],
  goal: { type: "flux", on: "left" },
  stop: { maxCycles: 1 },
};

async function editPlate() {
  const page = await site.open(addressOf(plate));
  await button(page, "Edit").click();
  await answered(page, 1);
  return page;
}

test("a region is drawn and given its own diffusion, and a click on an edge chooses it", async () => {
  const page = await editPlate();
  const { x, y, height } = await page.locator(".stage .lines path").boundingBox();
  const click = ([across, up]) => page.mouse.click(x + across * height, y + (1 - up) * height);
  await click([0.99, 0.2]);
  assert.equal(await field(page, "Part of the boundary").inputValue(), "right");
  await field(page, "held at a value of").fill("-1");
  await answered(page, 2);

  await button(page, "Draw a polygon").click();
  await field(page, "Draw what").selectOption("a region");
  for (const corner of [
    [0.5, 0],
    [1, 0],
    [0.7, 0.5],
  ])
    await click(corner);
  await button(page, "Undo").click();
  for (const corner of [
    [1, 1],
    [0.5, 1],
    [0.5, 0],
  ])
    await click(corner);
  await field(page, "Diffusion ε in region1").fill("0.25");
  await solved(page);
  const { polygon } = (await problemOn(page)).domain.regions[0];
  const [[border]] = polygon;
  assert.deepEqual(polygon, [
    [border, 0],
    [1, 0],
    [1, 1],
    [border, 1],
  ]);
  // Two resistances in series.
  await answered(page, 2 / (border + 4 * (1 - border)), 1e-4);

  await button(page, "Region region1: add a corner after corner 4").click();
  await drag(page, "Region region1, corner 5", [-40, 0]);
  assert.ok((await problemOn(page)).domain.regions[0].polygon[4][0] < 0.4);
  await handle(page, "Region region1, corner 5").dblclick();
  assert.deepEqual((await problemOn(page)).domain.regions[0].polygon, polygon);
});

test("a hole is drawn by keyboard, and takes its condition along when it is deleted", async () => {
  const page = await editPlate();
  await button(page, "Draw a polygon").press("Enter");
  await page.locator(".surface:focus").waitFor();
  for (const arrow of ["ArrowRight", "ArrowUp", "ArrowLeft"]) {
    for (const key of [arrow, arrow, "Enter"]) await page.keyboard.press(key);
  }
  await tabTo(page, button(page, "Finish"));
  await button(page, "Boundary hole1").press("Enter");
  await field(page, "Its condition").selectOption("held at a value");
  const { domain, boundary } = await problemOn(page);
  assert.deepEqual([domain.holes[0].polygon.length, boundary[0]], [3, { on: "hole1", value: 0 }]);
  await handle(page, "Hole hole1").press("Delete");
  await answered(page, 1);
  assert.deepEqual((await problemOn(page)).boundary, plate.boundary);
});

test("a Gmsh mesh shows its names on the picture before the problem fits it", async () => {
  const page = await editPlate();
  await page
    .locator("input[type=file]")
    .setInputFiles(fileURLToPath(new URL("../meshes/plate-4.1.msh", import.meta.url)));
  await button(page, "Boundary Inlet pipe").click();
  await field(page, "Its condition").selectOption("held at a value");
  await field(page, "held at a value of").fill("3");
  await page.locator("#goal").selectOption("Value at a point");
  await answered(page, 3);
});

test("an outline's corner is dragged beyond the picture, and renamed sides keep their conditions", async () => {
  const outline = {
    polygon: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    names: ["bottom", "right", "top", "left"],
  };
  const page = await site.open(addressOf({ ...plate, domain: { outline } }));
  await button(page, "Edit").click();
  await answered(page, 1);
  await openSection(page, "Domain");
  await field(page, "Names of its sides, from the first corner on").fill("bed, outlet, bank, inlet");
  await page.keyboard.press("Enter");
  await button(page, "Boundary inlet").waitFor();
  await answered(page, 1);

  const [low, high] = await Promise.all(
    [2, 3].map((i) => handle(page, `Outline, corner ${i}`).boundingBox()),
  );
  await drag(page, "Outline, corner 3", [(low.y - high.y) / 4, 0]);
  const [x, y] = (await problemOn(page)).domain.outline.polygon[2];
  assert.ok(Math.abs(x - 1.25) < 0.02 && y === 1, `the corner is at (${x}, ${y})`);
});
