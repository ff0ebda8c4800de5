// Sharing a page with its layout, styles, shortcuts and scrolling.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/programs.js";
import { useBrowser } from "../support/browser.js";
import {
  assertOnlyPreviewed,
  assertRanHump,
  event,
  humpFigure,
  openHost,
  picture,
  publish,
  script,
  until,
} from "../support/host.js";
import { assertNear } from "../support/near.js";

const site = useBrowser();

const cameraOf = (page) => picture(page).evaluate(({ view }) => view.camera);

/** The place on the screen at some shares of an element's width and height. */
async function placeIn(locator, across = 0.5, down = 0.5) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + across * width, y + down * height];
}

async function openSlides(slides) {
  for (const name of ["reveal.js", "reveal.css"]) {
    publish(site, name, readFileSync(join(root, "node_modules/reveal.js/dist", name)));
  }
  const page = await openHost(
    site,
    `<link rel="stylesheet" href="reveal.css"><script src="reveal.js"></script>${script}
    <div class="reveal"><div class="slides">${slides.map((slide) => `<section>${slide}</section>`).join("")}</div></div>
    <script>window.ready = Reveal.initialize({ transition: "none" })</script>`,
  );
  await page.evaluate(() => window.ready.then(() => {}));
  return page;
}

test("in reveal.js, which scales its slides, clicks land where they point", async () => {
  const page = await openSlides([humpFigure("data-prevent-swipe")]);
  await assertRanHump(page);
  const readings = [];
  for (const width of [600, 1600]) {
    await page.setViewportSize({ width, height: 1300 });
    await until(async () => (await page.evaluate(() => window.Reveal.getScale() > 1)) === width > 1000);
    const place = await placeIn(picture(page), 0.42, 0.35);
    await page.mouse.click(...place);
    const marked = await placeIn(page.locator(".spot"));
    place.forEach((coordinate, axis) => assertNear(marked[axis], coordinate, 3));
    readings.push(/x = ([\d.]+), y = ([\d.]+)/.exec(await page.locator(".reading").textContent()));
  }
  for (const axis of [1, 2]) assertNear(Number(readings[0][axis]), Number(readings[1][axis]), 0.02);
});

test("on a later slide it waits; keys in its controls turn no slide, but other keys do", async () => {
  const page = await openSlides(["One", humpFigure(), "Three"]);
  const slide = () => page.evaluate(() => window.Reveal.getIndices().h);
  await assertOnlyPreviewed(page);
  await page.keyboard.press("ArrowRight");
  await assertRanHump(page);
  await event(page, "done");

  await page.getByRole("slider", { name: "Diffusion" }).press("ArrowRight");
  await event(page, "done", { nth: 1 });
  await page.getByRole("application", { name: "picture" }).press("ArrowRight");
  await page.getByRole("button", { name: "Run" }).press("Space");
  await event(page, "done", { nth: 2 });
  assert.equal(await slide(), 1);
  await page.keyboard.press("ArrowRight");
  assert.equal(await slide(), 2);
});

test("inside closed details, with no size, it draws when shown", async () => {
  const page = await openHost(site, `${script}<details><summary>More</summary>${humpFigure()}</details>`);
  await page.locator("goal-mesh").evaluate((element) => element.run());
  await page.waitForTimeout(300);
  await page.getByText("More").click();
  await assertRanHump(page);
});

test("neither the host's styles nor the element's leak", async () => {
  const page = await openHost(
    site,
    `<button>Host</button><figure class="error">Host</figure>${humpFigure('controls="full"')}`,
  );
  const stylesOf = (locator) =>
    locator.evaluateAll((elements) =>
      elements.map((element) => {
        const style = getComputedStyle(element);
        const names =
          "color background-color font letter-spacing text-transform text-align text-indent white-space direction padding border-top";
        return names.split(" ").map((name) => style.getPropertyValue(name));
      }),
    );
  const [outside, inside] = [
    page.locator("body, body > :is(button, figure)"),
    page.locator("goal-mesh").locator("figure, button, p, td, label"),
  ];
  const hostBefore = await stylesOf(outside);
  await page.addScriptTag({ url: "goalmesh.js" });
  await event(page, "done");
  assert.deepEqual(await stylesOf(outside), hostBefore);

  const before = await stylesOf(inside);
  await page.addStyleTag({
    content: `html { font-size: 62.5% } canvas, button, svg { display: none !important }
      * { color: red !important; background: lime !important; font: italic 40px/3 serif !important; letter-spacing: 5px;
          text-transform: uppercase; text-align: center; text-indent: 3em; white-space: pre; direction: rtl }`,
  });
  assert.ok(before.length > 10);
  assert.deepEqual(await stylesOf(inside), before);
  await assertRanHump(page);
});

test("the wheel and a finger scroll the page, until the reader clicks in", async () => {
  const page = await openHost(
    site,
    `${script}${humpFigure('view="surface"')}<div style="height: 3000px"></div>`,
    { hasTouch: true },
  );
  await event(page, "done");
  const session = await page.context().newCDPSession(page);
  const scrolled = () => page.evaluate(() => scrollY);
  const wheel = async () => {
    await page.mouse.move(...(await placeIn(picture(page))));
    await page.mouse.wheel(0, -40);
  };
  const swipe = async () => {
    const [x, y] = await placeIn(picture(page));
    for (let step = 0; step < 6; step++) {
      await session.send("Input.dispatchTouchEvent", {
        type: step ? "touchMove" : "touchStart",
        touchPoints: [{ x, y: y + 8 * step }],
      });
    }
    // A finger that rests before it lifts leaves no momentum.
    await page.waitForTimeout(200);
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };

  const camera = await cameraOf(page);
  for (const gesture of [wheel, swipe]) {
    await page.evaluate(() => scrollTo(0, 40));
    await gesture();
    await until(async () => (await scrolled()) < 40);
    await page.waitForTimeout(200);
    assert.deepEqual(await cameraOf(page), camera);
  }
  await page.evaluate(() => scrollTo(0, 40));
  await page.mouse.click(...(await placeIn(picture(page))));
  await page.waitForTimeout(200);
  await swipe();
  await until(async () => (await cameraOf(page)).elevation !== camera.elevation);
  await wheel();
  await until(async () => (await cameraOf(page)).zoom > 1);
  assert.equal(await scrolled(), 40);
});

test("a drag ends when the button is released outside the iframe", async () => {
  const page = await openHost(
    site,
    '<iframe sandbox="allow-scripts" src="embed.html?problem=hump&view=surface" width="600" height="560"></iframe>',
  );
  const frame = page.frames()[1];
  await event(frame, "cycle");
  await frame.getByRole("button", { name: "Stop" }).click();
  const start = await cameraOf(frame);
  const [x, y] = await placeIn(picture(frame));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(700, y, { steps: 4 });
  await page.mouse.up();
  await page.waitForTimeout(200);
  const released = await cameraOf(frame);
  assert.notEqual(released.azimuth, start.azimuth);
  await page.mouse.move(x, y - 20, { steps: 4 });
  await page.waitForTimeout(200);
  assert.deepEqual(await cameraOf(frame), released);
});
