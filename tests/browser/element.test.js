// <goal-mesh> and embed.html, as their reference describes them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { AxeBuilder } from "@axe-core/playwright";
import { root } from "../../scripts/programs.js";
import { useBrowser } from "../support/browser.js";
import {
  assertDrawn,
  assertRanHump,
  assertOnlyPreviewed,
  event,
  heard,
  humpFigure,
  inline,
  openHost,
  openListening,
  picture,
  publish,
  script,
  until,
} from "../support/host.js";
import { assertNear } from "../support/near.js";
import { areaOf, endlessHump, parabola, rectangleMesh } from "../support/problems.js";

const site = useBrowser();

const goalOf = async (page, options) => (await event(page, "done", options)).cycles.at(-1).goal;

test("the script is at most 650 kB gzipped", { skip: isQuickBuild() && "a quick build is larger" }, () => {
  const { length } = gzipSync(readFileSync(join(root, "dist/goalmesh.js")));
  assert.ok(length <= 650e3, `${length} bytes`);
});

/** wasm-opt removes the section that names the compiler. */
function isQuickBuild() {
  return readFileSync(join(root, "lib/goalmesh.wasm")).includes("processed-by");
}

test("each level of controls shows more, and the fullest has no axe violations", async () => {
  const levels = ["none", "compact", "full"];
  const figures = levels.map((level) => humpFigure(`id="${level}" controls="${level}"`)).join("");
  const page = await openHost(site, `${script}<main><h1>Course</h1>${figures}</main>`, {
    viewport: { width: 800, height: 2400 },
  });
  const shown = [];
  for (const id of levels) {
    const result = await event(page, "done", { id });
    assert.deepEqual(await heard(page, "cycle", id), result.cycles);
    assert.deepEqual(await page.locator(`#${id}`).evaluate((element) => element.result), result);
    const count = (role, name) => page.locator(`#${id}`).getByRole(role, { name }).count();
    shown.push([await count("button", "Run"), await count("slider", "Diffusion"), await count("table")]);
  }
  assert.deepEqual(shown, [
    [0, 0, 0],
    [1, 1, 0],
    [1, 1, 1],
  ]);
  const { violations } = await new AxeBuilder({ page }).analyze();
  assert.deepEqual(
    violations.map(({ id, nodes }) => [id, nodes[0].html]),
    [],
  );
});

test("a linked problem finds its mesh and its table beside it, and a new src replaces it", async () => {
  const area = { ...areaOf("plate.msh"), tables: { one: { csv: "one.csv" } }, goal: { of: "u*one(x)" } };
  publish(site, "week-3/area.json", `\ufeff// saved by hand\n${JSON.stringify(area)}`);
  publish(site, "week-3/one.csv", "0,1");
  publish(site, "week-3/plate.msh", rectangleMesh);
  publish(site, "parabola.json", JSON.stringify(parabola));
  const page = await openHost(site, `${script}<goal-mesh src="week-3/area.json"></goal-mesh>`);
  assertNear(await goalOf(page), 6);
  await page.locator("goal-mesh").evaluate((element) => element.setAttribute("src", "parabola.json"));
  assertNear(await goalOf(page, { nth: 1 }), 1 / 6);
});

test("the host's slider and the element's own both set a parameter", async () => {
  const slider = `<input id="own" type="range" max="12" value="1" oninput="document.querySelector('goal-mesh').setParameter('load', this.value)">`;
  const page = await openHost(site, script + slider + inline(parabola));
  assertNear(await goalOf(page), 1 / 6);
  await page.locator("#own").fill("6");
  assertNear(await goalOf(page, { nth: 1 }), 1);
  await page.getByRole("slider", { name: "Load" }).press("End");
  assertNear(await goalOf(page, { nth: 2 }), 2);
  await page.locator("goal-mesh").evaluate((element) => element.setParameter("lode", 1));
  assert.match((await event(page, "error")).message, /"lode".*load/);
});

test("without autostart it waits for run(), and stop() keeps the finished cycles", async () => {
  const page = await openHost(site, script + inline(endlessHump, 'autostart="false"'));
  await page.getByRole("slider", { name: "Diffusion" }).waitFor();
  assert.equal(await page.evaluate(() => window.workers.some((worker) => worker.solves)), false);
  await page.locator("goal-mesh").evaluate((element) => {
    element.addEventListener("cycle", () => element.stop());
    element.run();
  });
  const { stopped, cycles } = await event(page, "done");
  assert.deepEqual([stopped, cycles.length], ["cancelled", 1]);
  await assertDrawn(picture(page));
});

test("attributes choose the field, the view and the theme", async () => {
  const page = await openHost(
    site,
    script + humpFigure('field="dual" view="surface" mesh="false" theme="dark"'),
  );
  await event(page, "done");
  const view = () => picture(page).evaluate(({ view }) => [view.field, view.style, view.mesh]);
  const ground = () =>
    page
      .locator("figure")
      .first()
      .evaluate((figure) => Number(/\d+/.exec(getComputedStyle(figure).backgroundColor)));
  assert.deepEqual(await view(), ["dual", "surface", false]);
  assert.ok((await ground()) < 64);
  await page.locator("goal-mesh").evaluate((element) => {
    element.setAttribute("theme", "light");
    element.setAttribute("field", "indicators");
    element.removeAttribute("view");
  });
  assert.deepEqual(await view(), ["indicators", "flat", false]);
  assert.ok((await ground()) > 192);
});

test("a problem that fails shows its message as text and fires error; the others carry on", async () => {
  const broken = {
    name: ['<goal-mesh id="name" problem="<img src=x>"></goal-mesh>', /./],
    typo: ['<goal-mesh id="typo" problem="humb"></goal-mesh>', /There are: .*hump/],
    link: ['<goal-mesh id="link" src="absent.json"></goal-mesh>', /absent\.json.*404/],
    empty: ['<goal-mesh id="empty"></goal-mesh>', /No problem is given/],
    syntax: [
      '<goal-mesh id="syntax"><script type="application/json">{"diffusion": </script></goal-mesh>',
      /line 1/,
    ],
    formula: [inline({ ...parabola, source: "2*lod" }, 'id="formula" controls="none"'), /^source: /],
    waiting: [inline({ ...parabola, diffusion: -1 }, 'id="waiting" autostart="false"'), /^diffusion: /],
  };
  const figures = Object.values(broken)
    .map(([text]) => text)
    .join("");
  const page = await openHost(
    site,
    `<script>onerror = () => (window.disturbed = true)</script>${script}${figures}${humpFigure()}`,
    { viewport: { width: 800, height: 4000 } },
  );
  for (const [id, [, mention]] of Object.entries(broken)) {
    const { message } = await event(page, "error", { id });
    assert.match(message, mention);
    assert.equal(await page.locator(`#${id}`).getByRole("alert").textContent(), message);
  }
  assert.equal((await event(page, "done")).cycles.length, 2);
  assert.deepEqual(
    [await page.locator("img").count(), await page.evaluate(() => window.disturbed)],
    [0, undefined],
  );
});

test("it starts when scrolled into view and pauses out of view, without using up its time", async () => {
  const gap = '<div style="height: 3000px"></div>';
  const page = await openHost(site, script + gap + inline(endlessHump));
  await assertOnlyPreviewed(page);
  await page.locator("goal-mesh").evaluate((element) => {
    window.times = [];
    element.addEventListener("cycle", () => window.times.push(performance.now() / 1000));
    element.addEventListener("cycle", () => scrollTo(0, 0), { once: true });
    element.scrollIntoView();
  });
  await event(page, "cycle");
  await page.waitForTimeout(1000);
  const before = await heard(page, "cycle");
  await page.waitForTimeout(1500);
  assert.equal((await heard(page, "cycle")).length, before.length);
  await page.locator("goal-mesh").scrollIntoViewIfNeeded();
  const next = await event(page, "cycle", { nth: before.length });
  assert.equal(next.cycle, before.length);
  const times = await page.evaluate(() => window.times);
  assert.ok(next.seconds - before[0].seconds < times[before.length] - times[0] - 1);
});

test("embed.html is set up by its address, and fits its frame", async () => {
  const page = await openListening(site, "embed.html?problem=hump&controls=none&view=surface", {
    viewport: { width: 500, height: 300 },
  });
  await assertRanHump(page);
  assert.equal(await page.getByRole("button", { name: "Stop" }).count(), 0);
  assert.equal(await page.evaluate(() => document.documentElement.scrollHeight), 300);
  await page.goto(
    `${site.server.url}embed.html?parameters.load=6#${new URLSearchParams({ json: JSON.stringify(parabola) })}`,
  );
  assertNear(await goalOf(page), 1);
  await until(
    async () => (await page.getByRole("slider", { name: "Load" }).getAttribute("aria-valuetext")) === "6",
  );
});
