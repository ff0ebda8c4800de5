// Workers, memory and WebGL contexts: shared, given back, and sometimes taken away.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { useBrowser } from "../support/browser.js";
import {
  assertDrawn,
  assertRanHump,
  event,
  heard,
  humpFigure,
  inline,
  openHost,
  picture,
  script,
  solvingWorkers,
  until,
} from "../support/host.js";
import { endlessHump, hump } from "../support/problems.js";

describe("in an ordinary browser", () => {
  const site = useBrowser();

  test("20 elements all draw, only those in view compute, and the workers are few", async () => {
    const brief = { ...hump, time: { end: 0.5, steps: 2 }, stop: { maxCycles: 1 } };
    const ids = Array.from({ length: 20 }, (_, index) => `figure${index}`);
    const grid =
      "<style>body { display: grid; grid-template: repeat(4, 300px) / repeat(5, 250px); gap: 400px 0 } goal-mesh { height: 300px }</style>";
    const page = await openHost(
      site,
      grid + script + ids.map((id) => inline(brief, `id="${id}" controls="none" view="surface"`)).join(""),
      { viewport: { width: 1280, height: 600 } },
    );
    await page.evaluate(() => {
      window.most = 0;
      setInterval(
        () =>
          (window.most = Math.max(
            window.most,
            window.workers.filter((one) => one.solves && !one.ended).length,
          )),
      );
    });
    for (const id of ids.slice(0, 5)) await event(page, "done", { id });
    assert.equal(await page.evaluate(() => window.workers.filter((worker) => worker.solves).length), 5);
    await page.setViewportSize({ width: 1280, height: 2500 });
    for (const id of ids) await event(page, "done", { id });
    for (const id of ids) await assertDrawn(picture(page, `#${id}`));
    const most = await page.evaluate(() => window.most);
    assert.ok(most >= 1 && most <= 4, `${most} workers at once`);
  });

  test("an element that is moved starts again; one that is removed lets go of its worker and its frames", async () => {
    const page = await openHost(site, `${script}${inline(endlessHump)}<div id="other"></div>`);
    await event(page, "cycle");
    await page.evaluate(() => {
      window.element = document.querySelector("goal-mesh");
      window.heard.length = 0;
      document.querySelector("#other").append(window.element);
    });
    assert.equal((await event(page, "cycle")).cycle, 0);
    assert.equal(await solvingWorkers(page), 1);
    await assertDrawn(picture(page));

    await picture(page).evaluate(({ frame }) => {
      window.frameLeft = new WeakRef(frame.solution);
      window.element.remove();
    });
    assert.equal(await solvingWorkers(page), 0);
    await until(() => page.workers().length === 0);
    await until(async () => {
      await page.requestGC();
      return page.evaluate(() => !window.frameLeft.deref());
    }, "the frame is freed although the element is still held");
  });

  for (const [name, kill] of [
    [
      "is ended from outside",
      (page) => page.evaluate(() => window.workers.findLast((worker) => worker.solves).terminate()),
    ],
    [
      "throws",
      (page) =>
        Promise.all(
          page.workers().map((worker) => worker.evaluate(() => setTimeout(() => null.fault)).catch(() => {})),
        ),
    ],
  ]) {
    test(`a worker that ${name}: a message, the cycles stay, and Run works again`, async () => {
      const page = await openHost(site, script + inline(endlessHump));
      await event(page, "cycle");
      await kill(page);
      const { stopped, cycles } = await event(page, "done");
      assert.deepEqual([stopped, cycles], ["failed", await heard(page, "cycle")]);
      await page.getByText("worker ended unexpectedly").waitFor();
      await page.evaluate(() => (window.heard.length = 0));
      await page.getByRole("button", { name: "Run" }).click();
      await assertRanHump(page);
      site.errors = site.errors.filter((error) => !error.includes("fault"));
    });
  }

  test("without WebGL the flat view still draws", async () => {
    const before = () => {
      for (const { prototype } of [HTMLCanvasElement, OffscreenCanvas]) {
        const { getContext } = prototype;
        prototype.getContext = function (type, ...rest) {
          return type.startsWith("webgl") ? null : getContext.call(this, type, ...rest);
        };
      }
    };
    await assertRanHump(await openHost(site, script + humpFigure('view="surface"'), { before }));
  });

  test("when the WebGL context is lost the picture stays, and the next is drawn with WebGL again", async () => {
    const before = () => {
      const { prototype } = WebGL2RenderingContext;
      for (const name of ["drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"]) {
        const draw = prototype[name];
        prototype[name] = function (...args) {
          if (!this.isContextLost()) window.drewWith = this;
          return draw.apply(this, args);
        };
      }
    };
    const page = await openHost(site, script + humpFigure('view="surface"'), { before });
    await assertRanHump(page);
    await event(page, "done");
    await picture(page).evaluate(async ({ drawn }) => {
      await drawn;
      window.drewWith.getExtension("WEBGL_lose_context").loseContext();
      window.drewWith = null;
    });
    await assertDrawn(picture(page));
    await page.locator("goal-mesh").evaluate((element) => (element.mesh = false));
    await until(() => page.evaluate(() => window.drewWith !== null));
    await assertDrawn(picture(page));
  });
});

describe("in a browser that grants 16 MB of WebAssembly memory", () => {
  const site = useBrowser({ args: ["--js-flags=--wasm-max-mem-pages=256"] });

  test("memory grows, then cannot: the last cycle stays, with a message", async () => {
    const page = await openHost(site, script + inline(endlessHump));
    const { stopped, cycles } = await event(page, "done");
    assert.equal(stopped, "max-memory");
    assert.ok(cycles.at(-1).memoryBytes > cycles[0].memoryBytes);
    await page.getByText("no more memory").waitFor();
    const drawn = await picture(page).evaluate(({ frame }) => [
      frame.solution.length,
      frame.solution.reduce((a, b) => Math.max(a, b)),
    ]);
    assert.deepEqual(drawn, [cycles.at(-1).dofs, cycles.at(-1).max]);
    await assertDrawn(picture(page));
  });
});
