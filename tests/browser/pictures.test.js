// The drawing components in a browser, on frames whose fields are known.
/* global pictures */

import assert from "node:assert/strict";
import { test } from "node:test";
import AxeBuilder from "@axe-core/playwright";
import { useBrowser } from "../support/browser.js";
import { servePictures } from "../support/pictures.js";

const site = useBrowser();
let address;

async function open(options) {
  address ??= await servePictures(site.server);
  return site.open(address, { viewport: { width: 900, height: 700 }, ...options });
}

const withoutWebGl = (page) =>
  page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind === "2d" ? getContext.call(this, kind, ...rest) : null;
    };
  });

/** Viridis at a quarter, a half and three quarters. */
const viridis = { 0.25: [59, 82, 139], 0.5: [33, 145, 140], 0.75: [94, 201, 98] };

function assertColour(found, expected, tolerance = 5) {
  assert.ok(
    found[3] === 255 && expected.every((part, i) => Math.abs(found[i] - part) <= tolerance),
    `${found} is not ${expected}`,
  );
}

/** A view of u = x with a movable goal, as `window.view`, that logs its events in `window.events`. */
const showRamp = (page, view = {}) =>
  page.evaluate(async (view) => {
    const frame = pictures.gridFrame([pictures.evenLines(4), pictures.evenLines(4)], 1, (x) => x);
    const scene = pictures.sceneOf(frame, { goal: { type: "point", at: [0.25, 0.75], radius: 0 } });
    window.view = await pictures.show("gm-field-view", { frame, scene, view, movableGoal: true });
    window.events = [];
    window.view.addEventListener("goal-move", ({ detail }) => window.events.push(detail));
    document.body.style.height = "3000px";
  }, view);

const cameraOf = (page) => page.evaluate(() => window.view.view.camera);

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

for (const [name, prepare] of [["with WebGL"], ["without WebGL", withoutWebGl]]) {
  test(`${name}, pixels show the polynomial, in a layer 1e-8 wide too, and dense meshes keep their colour`, async () => {
    const page = await open({ prepare });
    const found = await page.evaluate(async () => {
      const { gridFrame, evenLines, wallLines } = pictures;
      const colour = async (frame, view, across) => {
        const properties = { frame, bare: true, view: { mesh: false, isosurface: null, ...view } };
        return pictures.pixel(
          await pictures.show("gm-field-view", properties, "width: 201px; height: 201px"),
          across,
          0.5,
        );
      };
      const wall = gridFrame([wallLines(32), evenLines(3)], 1, (x) => Math.min(1, (1 - x) * 2 ** 26));
      return [
        await colour(
          gridFrame(
            [
              [0, 1],
              [0, 1],
            ],
            2,
            (x) => 300 + 1e-6 * x * x,
          ),
          {},
          0.5,
        ),
        await colour(wall, { camera: { zoom: 2 ** 26, centre: [1, 0.4] } }, 0.25),
        await colour(
          gridFrame(
            [
              [0, 1],
              [0, 1],
              [0, 1],
            ],
            3,
            (x, y, z) => x * y * z,
          ),
          { plane: { position: 1 }, camera: { azimuth: 0, elevation: 0 } },
          0.5,
        ),
        await colour(
          gridFrame([evenLines(150), evenLines(150)], 1, (x) => x),
          { mesh: true },
          0.75,
        ),
      ];
    });
    assertColour(found[0], viridis[0.25]);
    assertColour(found[1], viridis[0.75]);
    assertColour(found[2], viridis[0.25]);
    assertColour(found[3], viridis[0.75], 45);
  });
}

test("twenty views share one context, draw once shown, and outlive its loss", async () => {
  const page = await open();
  const { contexts, colours } = await page.evaluate(async () => {
    const contexts = [];
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      const context = getContext.call(this, kind, ...rest);
      if (kind !== "2d") contexts.push(context);
      return context;
    };
    const frameOf = (power) =>
      pictures.gridFrame(
        [
          [0, 1],
          [0, 1],
        ],
        2,
        (x) => x ** power,
      );
    const show = () =>
      pictures.show(
        "gm-field-view",
        { frame: frameOf(1), bare: true, view: { mesh: false } },
        "width: 101px; height: 101px",
      );
    pictures.host.style.display = "none";
    const views = await Promise.all(Array.from({ length: 20 }, show));
    pictures.host.style.display = "flex";
    while (views.some((view) => view.summary === "")) await new Promise(requestAnimationFrame);
    const middles = () =>
      Promise.all(views.map((view) => view.drawn.then(() => pictures.pixel(view, 0.5, 0.5))));
    const before = await middles();
    contexts[0].getExtension("WEBGL_lose_context").loseContext();
    for (const view of views) view.frame = frameOf(2);
    return { colours: [before, await middles()], contexts: contexts.length };
  });
  colours[0].forEach((colour) => assertColour(colour, viridis[0.5]));
  colours[1].forEach((colour) => assertColour(colour, viridis[0.25]));
  assert.equal(contexts, 2);
});

test("the wheel scrolls the page until the reader clicks in", async () => {
  const page = await open();
  await showRamp(page);
  await page.mouse.move(220, 200);
  await page.mouse.wheel(0, 50);
  await page.waitForFunction(() => scrollY === 50);
  assert.equal((await cameraOf(page)).zoom, 1);
  await page.mouse.click(220, 120);
  await page.mouse.wheel(0, -200);
  await page.waitForFunction(() => window.view.view.camera.zoom > 1.5);
  assert.equal(await page.evaluate(() => scrollY), 50);
  await page.keyboard.press("Escape");
  await page.mouse.wheel(0, 50);
  await page.waitForFunction(() => scrollY === 100);
});

test("a finger scrolls the page until the reader taps in; then two fingers zoom", async () => {
  const page = await open({ hasTouch: true });
  await showRamp(page);
  const session = await page.context().newCDPSession(page);
  const swipe = async (fingersAt) => {
    for (let step = 0; step <= 5; step++) {
      const touchPoints = fingersAt(step).map(([x, y], id) => ({ x, y, id }));
      await session.send("Input.dispatchTouchEvent", {
        type: step ? "touchMove" : "touchStart",
        touchPoints,
      });
    }
    await page.waitForTimeout(150);
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  await swipe((step) => [[240, 200 - 10 * step]]);
  await page.waitForFunction(() => scrollY > 0);
  await page.touchscreen.tap(220, 120);
  await page.locator("[data-engaged]").waitFor();
  await swipe((step) => [
    [200 - 8 * step, 130],
    [240 + 8 * step, 130],
  ]);
  await page.waitForFunction(() => Math.abs(window.view.view.camera.zoom - 3) < 0.01);
});

test("under a scaled ancestor, the reading and the dragged goal are where the pointer is", async () => {
  const page = await open();
  await page.evaluate(() =>
    Object.assign(pictures.host.style, { transform: "scale(1.7)", transformOrigin: "0 0" }),
  );
  await showRamp(page, {
    cut: [
      [0, 0.25],
      [1, 0.25],
    ],
  });
  const [left, right] = await Promise.all(
    ["A", "B"].map((end) => middleOf(page.getByRole("button", { name: `End ${end}` }))),
  );
  const at = (x, y) => [left[0] + x * (right[0] - left[0]), left[1] - (y - 0.25) * (right[0] - left[0])];
  await page.mouse.move(...at(0.6, 0.5));
  const value = Number((await page.locator(".reading b").textContent()).slice(4));
  assert.ok(Math.abs(value - 0.6) < 0.01, String(value));
  await page.mouse.move(...at(0.25, 0.75));
  await page.mouse.down();
  await page.mouse.move(...at(0.8, 0.6), { steps: 3 });
  await page.mouse.up();
  const events = await page.evaluate(() => window.events);
  assert.deepEqual(
    events.map(({ final }) => final),
    [false, false, false, true],
  );
  assert.ok(Math.hypot(events[3].at[0] - 0.8, events[3].at[1] - 0.6) < 0.01, String(events[3].at));
});

test("a drag ends when the button turns out to be up", async () => {
  const page = await open();
  await showRamp(page, { style: "surface" });
  await page.mouse.move(200, 200);
  await page.mouse.down();
  await page.mouse.move(240, 200);
  const turned = await cameraOf(page);
  assert.equal(turned.azimuth, -48);
  const move = { pointerId: 1, pointerType: "mouse", buttons: 0, clientX: 300, clientY: 200 };
  await page.locator(".surface").dispatchEvent("pointermove", move);
  await page.mouse.move(320, 200);
  assert.deepEqual(await cameraOf(page), turned);
});

test("the keyboard reads values, zooms and moves the goal, and keeps its keys from the page", async () => {
  const page = await open();
  await showRamp(page);
  await page.evaluate(() =>
    addEventListener("keydown", ({ key }) => key === "Tab" || window.events.push(key)),
  );
  for (const key of ["Tab", "ArrowRight", "+"]) await page.keyboard.press(key);
  const { zoom, centre } = await cameraOf(page);
  assert.ok(zoom === 2 && centre[0] > 0.5);
  const spoken = Number((await page.getByRole("status").textContent()).match(/u = ([\d.]+)/)[1]);
  assert.ok(Math.abs(spoken - centre[0]) < 1e-3);
  for (const key of ["0", "Tab", "ArrowDown"]) await page.keyboard.press(key);
  const [move, ...others] = await page.evaluate(() => window.events);
  assert.ok(move.final && move.at[0] === 0.25 && move.at[1] < 0.75);
  assert.deepEqual(others, []);
});

test("a picture follows the theme, describes itself and saves as PNG", async () => {
  const page = await open();
  await page.evaluate(async () => {
    const frame = pictures.gridFrame(
      [
        [0, 1],
        [0, 1],
      ],
      1,
      () => 0,
    );
    window.view = await pictures.show("gm-field-view", { frame, view: { field: "dual", mesh: false } });
  });
  assert.ok((await page.evaluate(() => pictures.pixel(window.view, 0.5, 0.5)))[1] > 230);
  await page.emulateMedia({ colorScheme: "dark", reducedMotion: "reduce" });
  await page.waitForFunction(() => pictures.pixel(window.view, 0.5, 0.5)[1] < 60);
  assert.match(await page.getByRole("img").getAttribute("aria-label"), /^Dual.*a flat map, on 2 triangles/);
  const saved = await page.evaluate(async () => {
    const blob = await window.view.toPng();
    return [blob.type, (await createImageBitmap(blob)).width];
  });
  assert.deepEqual(saved, ["image/png", 400]);
});

test("labels stay text in the charts and their file, and nothing offends axe", async () => {
  const page = await open();
  const label = '</text><script>a & "b"</script>';
  await showRamp(page, {
    cut: [
      [0, 0],
      [1, 1],
    ],
  });
  const saved = await page.evaluate(async (label) => {
    const cycles = [1, 2, 3].map((n) => ({
      ...{ cycle: n, dofs: 10 ** n, totalDofs: 10 ** n, steps: 0, goal: 1, min: 0, max: 1, seconds: n },
      ...{ estimate: 10 ** -n, error: 10 ** -n, effectivity: 1 },
    }));
    const runs = [label + "\u0000", "other"].map((label) => ({ label, cycles }));
    const charts = await pictures.show("gm-charts", { runs, published: "hump" }, "width: 400px");
    await pictures.show("gm-cycle-table", { cycles, selected: 2 });
    await pictures.show("gm-field-view", {
      frame: pictures.gridFrame(
        [
          [0, 1],
          [0, 1],
          [0, 1],
        ],
        1,
        (x) => x,
      ),
    });
    const text = charts.toSvg();
    const file = new DOMParser().parseFromString(text, "image/svg+xml");
    return {
      faults: file.querySelectorAll("script, parsererror").length,
      words: file.documentElement.textContent,
      text,
    };
  }, label);
  assert.equal(saved.faults, 0);
  assert.ok(
    saved.words.includes(label) && saved.words.includes("Bruchhäuser") && !saved.text.includes("var("),
  );
  await page.getByRole("img", { name: "Error in the goal" }).waitFor();
  const { violations } = await new AxeBuilder({ page }).disableRules("page-has-heading-one").analyze();
  assert.deepEqual(
    violations.map(({ id }) => id),
    [],
  );
});
