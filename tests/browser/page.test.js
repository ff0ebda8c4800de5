// A reader's journeys through the full page.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { useBrowser } from "../support/browser.js";
import { addressOf, answered, assertAccessible, button, field, quick, solved } from "../support/page.js";

const site = useBrowser();

const summaries = (page) =>
  page.locator(".stage gm-field-view").evaluateAll((views) => views.map((view) => view.summary));
const views = (page) =>
  page.locator(".stage gm-field-view").evaluateAll((views) => views.map(({ view }) => view));

test("it opens on a clean hump, with sliders and examples in sight; it asks no other site, and Stop keeps the last cycle of the paper's run", async () => {
  const requests = [];
  const page = await site.open("index.html", {
    prepare: (page) => page.on("request", (request) => requests.push(request.url())),
    viewport: { width: 1366, height: 768 },
  });
  await solved(page);
  await page.locator("gm-answer .good").waitFor();
  assert.doesNotMatch((await summaries(page))[0], /shoots/);
  for (const part of [
    field(page, "Radius of the hump"),
    page.getByRole("link", { name: "Pollution in a river" }),
  ]) {
    const { y, height } = await part.boundingBox();
    assert.ok(y + height <= 768);
  }
  const table = page.getByRole("group", { name: "Results of each cycle" });
  assert.ok(await table.evaluate(({ scrollWidth, clientWidth }) => scrollWidth <= clientWidth));
  await assertAccessible(page);

  await page.getByRole("link", { name: "Run it as published" }).click();
  await page.waitForFunction(
    () =>
      document.querySelector("gm-app").store.runs.current.results.problem.title ===
      "Hump with changing height",
  );
  await page.locator("gm-cycle-table tbody tr").nth(1).waitFor();
  await button(page, "Stop").dispatchEvent("click");
  const spoken = await page
    .locator("gm-answer [role=status]", { hasText: "You stopped the run" })
    .textContent();
  const [value, bar] = spoken
    .match(/The integral of u at t = 0.5 is (\S+) ± ([\d.]*\d)/)
    .slice(1)
    .map(Number);
  assert.ok(Math.abs(value - 0.1722952) <= bar, spoken);
  assert.equal(await page.getByRole("heading", { level: 1 }).textContent(), "Hump with changing height");
  assert.match(
    await page.locator(".details gm-charts").evaluate((charts) => charts.shadowRoot.textContent),
    /Schwegler/,
  );
  assert.deepEqual(
    requests.filter((url) => /^https?:/.test(url) && !url.startsWith(site.server.url)),
    [],
  );
  await button(page, "Run again").waitFor();
  await assertAccessible(page);
});

test("a slider and the choice of goal solve again, and undo and redo follow", async () => {
  const page = await site.open(addressOf(quick));
  await answered(page, 0.5);
  await field(page, "Height").press("End");
  await answered(page, 1.25);
  await page.locator("#goal").selectOption("Flux through the top boundary");
  await answered(page, 0.25, 0.05);
  await page.keyboard.press("Control+z");
  await answered(page, 1.25);
  await button(page, "Undo").click();
  await answered(page, 0.5);
  await button(page, "Redo").click();
  await answered(page, 1.25);
});

test("a goal's tolerance and reference stay with that goal", async () => {
  const problem = { ...quick, goal: { of: "u", reference: 0.5 }, stop: { tolerance: 0.01 } };
  const page = await site.open(addressOf(problem));
  const choose = async (name) => {
    await solved(page);
    await page.locator("#goal").selectOption(name);
    return page.evaluate(() => document.querySelector("gm-app").store.work.problem);
  };
  const { goal, stop } = await choose("Value at a point");
  assert.deepEqual([goal, stop], [{ type: "point", at: [0.5, 0.5] }, undefined]);
  assert.deepEqual(await choose("Integral of u"), problem);
});

test("the goal point is dragged by pointer and by keyboard", async () => {
  const page = await site.open(
    addressOf({ ...quick, goal: { type: "point", at: [0.5, 0.5], reference: 0.5 } }),
  );
  await solved(page);
  const goal = () => page.evaluate(() => document.querySelector("gm-app").store.work.problem.goal);
  const handle = page.locator(".stage").getByRole("button", { name: /^Goal/ });
  const { x, y, width, height } = await handle.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 100, y - 80, { steps: 3 });
  await page.mouse.up();
  const { at, reference } = await goal();
  assert.ok(at[0] > 0.6 && at[1] > 0.6 && reference === undefined);
  await answered(page, 2 * at[0] * at[1], 0.02);
  await handle.press("ArrowLeft");
  assert.ok((await goal()).at[0] < at[0]);
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  assert.deepEqual((await goal()).at, [0.5, 0.5]);
});

test("the sliders go back through cycles and time, and play to the end", async () => {
  const page = await site.open(
    addressOf({ ...quick, exact: "x + t*x*y", time: { end: 2, steps: 4 }, stop: { maxCycles: 2 } }),
  );
  await solved(page);
  await field(page, "Cycle").press("Home");
  await page.getByText("This is cycle 0 of 1.").waitFor();
  await field(page, "Time").press("Home");
  const start = await page
    .locator(".stage gm-field-view")
    .evaluate(({ frame }) => ({ ...frame, solution: [...frame.solution], points: [...frame.points] }));
  assert.equal(start.time, 0);
  start.solution.forEach((u, node) => assert.ok(Math.abs(u - start.points[2 * node]) < 1e-12));
  await field(page, "Time").press("ArrowRight");
  assert.equal(await field(page, "Time").getAttribute("aria-valuetext"), "t = 0.5");
  assert.equal(await page.locator(".stage gm-field-view").evaluate((view) => view.frame.time), 0.5);
  await button(page, "Play through time").click();
  await page.locator('[aria-valuetext="t = 2"]').waitFor();
  await button(page, "Numerics").click();
  await button(page, "Dual").click();
  assert.match((await summaries(page))[0], /dual/i);
});

test("one click compares three refinements, with one camera and shared charts", async () => {
  const page = await site.open(addressOf({ ...quick, exact: "sin(3*x*y)" }));
  await solved(page);
  await button(page, "Numerics").click();
  await button(page, "Compare refinement").click();
  await solved(page);
  const names = ["Goal-oriented", "By the residual", "Uniform"];
  assert.deepEqual(await page.locator("figcaption .name").allInnerTexts(), names);
  const sizes = await page
    .locator(".stage gm-field-view")
    .evaluateAll((views) => views.map(({ frame }) => frame.vertexCount));
  assert.ok(sizes[2] > Math.max(sizes[0], sizes[1]), String(sizes));
  const legend = await page
    .locator(".convergence gm-charts")
    .evaluate((charts) => charts.shadowRoot.textContent);
  assert.ok(names.every((name) => legend.includes(name)));
  await page.getByRole("application").nth(2).press("+");
  assert.deepEqual(
    (await views(page)).map(({ camera }) => camera.zoom),
    [2, 2, 2],
  );
  await assertAccessible(page);

  await button(page, "Unpin all").click();
  await button(page, "Pin run").click();
  await field(page, "Height").press("End");
  await solved(page);
  assert.deepEqual(await page.locator("figcaption .name").allInnerTexts(), ["c = 5", "c = 2"]);
});

test("a limit is named as in the form, and the colour scale can be chosen", async () => {
  const page = await site.open(addressOf({ ...quick, stop: { maxCycles: 1, tolerance: 1e-12 } }));
  await page.getByText("Raise “Cycles”, or loosen the tolerance.").waitFor();
  await solved(page);
  /** The mean green of the picture, which grows along the colour bar. */
  const green = () =>
    page.locator(".stage gm-field-view").evaluate(async (view) => {
      await view.drawn;
      const canvas = view.renderRoot.querySelector("canvas");
      const { data } = canvas
        .getContext("2d")
        .getImageData(canvas.width / 2 - 50, canvas.height / 2 - 50, 100, 100);
      return data.reduce((sum, value, i) => sum + (i % 4 === 1 ? value : 0), 0) / 1e4;
    });
  await button(page, "Colours").click();
  const linear = await green();
  await field(page, "Logarithmic").check();
  const logarithmic = await green();
  await field(page, "From").fill("1");
  await field(page, "From").press("Enter");
  assert.deepEqual((await views(page))[0].colours, { low: 1, high: null, log: true });
  // In the middle u is a quarter of its greatest value: low on a linear scale, high on one of four decades, and below 1.
  const clipped = await green();
  assert.ok(
    clipped < 30 && linear > 60 && linear < 110 && logarithmic > 170,
    `${clipped} ${linear} ${logarithmic}`,
  );
  await assertAccessible(page);
});

test("a stored link of version 1 opens its problem, view, moment and pinned run", async () => {
  const { hash, holds } = JSON.parse(
    readFileSync(new URL("../fixtures/link-v1.json", import.meta.url), "utf8"),
  );
  const page = await site.open(`index.html${hash}`);
  await solved(page);
  assert.equal(await page.title(), `${holds.problem.title} · goalmesh`);
  assert.deepEqual(await views(page), [holds.view, holds.view]);
  assert.equal(await field(page, "Time").getAttribute("aria-valuetext"), "t = 0.5");
  await page.getByText("This is cycle 0 of 1.").waitFor();

  await page.goto(`${site.server.url}index.html${hash.slice(0, -40)}`);
  await page.getByRole("alert").getByText("This link is damaged").waitFor();
  assert.equal(await page.getByRole("heading", { level: 1 }).textContent(), holds.problem.title);
});

test("the gallery shows every built-in problem with a picture, and Back returns to the work", async () => {
  const page = await site.open(addressOf(quick), {
    viewport: { width: 360, height: 700 },
    colorScheme: "dark",
    hasTouch: true,
  });
  await solved(page);
  await assertAccessible(page);
  await page.getByRole("link", { name: "Problems" }).tap();
  await page.getByRole("heading", { name: "Problems" }).waitFor();
  const files = readdirSync(new URL("../../problems", import.meta.url)).filter((file) =>
    file.endsWith(".json"),
  );
  assert.equal(await page.locator(".gallery a:has(img)").count(), files.length);
  await assertAccessible(page);
  await page.locator('a[href="#problem=wall-layer-1d"]').tap();
  await answered(page, 0.499, 1e-5);
  await page.goBack();
  await page.goBack();
  await page.getByRole("heading", { name: quick.title }).waitFor();
  await answered(page, 0.5);
});

test("a lesson runs its figure, takes a prediction, and hands its problem to the Solve screen", async () => {
  const page = await site.open("index.html#lessons");
  assert.equal(await page.locator("gm-lessons li").count(), 10);
  await page.getByRole("link", { name: /Why Galerkin wiggles/ }).click();
  await page.locator("goal-mesh gm-answer strong").waitFor();
  const question = page.locator("gm-prediction").last();
  assert.equal(await question.locator("goal-mesh").isVisible(), false);
  await question.getByLabel("Smaller wiggles.").check();
  await button(question, "Try it").click();
  await question.getByText("Not so.").waitFor();
  await question.locator("goal-mesh").scrollIntoViewIfNeeded();
  await question.locator("gm-answer strong").waitFor();
  await assertAccessible(page);
  await question.getByRole("button", { name: /^Explore:/ }).click();
  await solved(page);
  assert.match(await page.title(), /A layer at a wall/);
});

test("the manual is reached from the help, and each of its links leads to a heading", async () => {
  const page = await site.open(addressOf(quick));
  await button(page, "Help").click();
  await page.getByRole("link", { name: "The tutorial" }).click();
  await page.getByRole("heading", { level: 1, name: /^Tutorial/ }).waitFor();
  await assertAccessible(page);
  const broken = await page.locator("gm-manual").evaluate(async (manual) => {
    const [places, links] = [new Set(), new Set()];
    const all = (selector) => [...manual.shadowRoot.querySelectorAll(selector)];
    for (const { hash } of all("nav a")) {
      manual.place = hash.split("=")[1];
      await manual.updateComplete;
      for (const place of [hash, ...all("[id]").map(({ id }) => `${hash}/${id}`)]) places.add(place);
      for (const link of all('article a[href^="#"]')) links.add(link.getAttribute("href"));
    }
    return links.size > 0 && [...links].filter((link) => !places.has(link));
  });
  assert.deepEqual(broken, []);
});
