// What site generators and their themes do to a page. tests/sites builds the real ones.

import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "../support/browser.js";
import { event, heard, inline, openHost, picture, publish, script, until } from "../support/host.js";
import { assertKeptStyles, moveIntoFrame, pageWithFrame } from "../support/moving.js";
import { assertNear } from "../support/near.js";
import { addressOf, button, quick } from "../support/page.js";
import { parabola } from "../support/problems.js";
import { assertTheme } from "../support/theme.js";

const site = useBrowser();

test("the Share dialog's snippet is one block of HTML, which Markdown leaves alone, and runs", async () => {
  const solver = await site.open(addressOf({ ...quick, notes: "One.\n\nTwo.</div>" }));
  await button(solver, "Share").click();
  const snippet = await solver.locator("#element").inputValue();
  // A blank line, or a second end tag, would end the block.
  assert.match(snippet, /^<div>\n((?!<\/div>).+\n)+<\/div>$/);
  assertNear((await event(await openHost(site, snippet), "done")).cycles.at(-1).goal, 0.5, 0.01);
});

test("a host that swaps pages without a reload: src still loads", async () => {
  publish(site, "week2/parabola.json", JSON.stringify(parabola));
  const page = await openHost(site, `${script}<main></main>`);
  // These are the steps of MkDocs Material's instant navigation.
  await page.evaluate(() => {
    history.pushState(null, "", "week2/");
    const next = new DOMParser().parseFromString(
      '<main><goal-mesh src="parabola.json"></goal-mesh></main>',
      "text/html",
    );
    for (const element of next.querySelectorAll("[src]")) Object.assign(element, { src: element.src });
    document.querySelector("main").replaceWith(next.querySelector("main"));
  });
  assertNear((await event(page, "done")).cycles[0].goal, 1 / 6);
});

test("the element follows the host's switch between light and dark, unless it has a theme", async () => {
  const figure = (attributes) => inline(parabola, `autostart="false" style="height: 200px" ${attributes}`);
  const page = await openHost(
    site,
    `<style>body { background: #fff } .night body { color: oklch(0.9 0 0); background: #111 }</style>
    ${script}${figure('id="free"')}${figure('id="fixed" theme="light"')}${figure('id="hidden" hidden')}`,
    { colorScheme: "dark", reducedMotion: "reduce" },
  );
  const [free, fixed, hidden] = ["#free", "#fixed", "#hidden"].map((id) => page.locator(id));
  const toggle = () => page.evaluate(() => document.documentElement.classList.toggle("night"));
  await assertTheme(free, "light");
  await toggle();
  await assertTheme(free, "dark");
  await assertTheme(fixed, "light");
  await hidden.evaluate((element) => (element.hidden = false));
  await assertTheme(hidden, "dark");
  await toggle();
  await assertTheme(free, "light");
  await page.evaluate(() => (document.documentElement.style.colorScheme = "dark"));
  await assertTheme(free, "dark");
});

test("on a page without colours of its own, the reader's system decides", async () => {
  const page = await openHost(site, script + inline(parabola, 'autostart="false"'), { colorScheme: "dark" });
  await assertTheme(page.locator("goal-mesh"), "dark");
  await page.emulateMedia({ colorScheme: "light" });
  await assertTheme(page.locator("goal-mesh"), "light");
});

test("a figure that was never scrolled to prints its title and its domain, without a run", async () => {
  const page = await openHost(site, `${script}<div style="height: 9000px"></div>${inline(quick)}`);
  const canvas = picture(page).locator("canvas");
  const paintedShare = () =>
    canvas.evaluate((canvas) => {
      const { width, height } = canvas;
      const { data } = width > 0 ? canvas.getContext("2d").getImageData(0, 0, width, height) : { data: [0] };
      return data.filter((value, index) => index % 4 === 3 && value > 0).length / (data.length / 4);
    });
  await until(async () => (await paintedShare()) > 0.05, "the domain is drawn");
  const title = page.getByText(quick.title);
  assert.equal(await title.isVisible(), false);
  await page.emulateMedia({ media: "print" });
  assert.equal(await title.isVisible(), true);
  assert.match(await canvas.getAttribute("aria-label"), /Domain/);
  assert.deepEqual([await page.evaluate(() => scrollY), await heard(page, "cycle")], [0, []]);

  await page.locator("goal-mesh").scrollIntoViewIfNeeded();
  assertNear((await event(page, "done")).cycles.at(-1).goal, 0.5, 0.01);
});

test("out of view, run() and stop() decide over autostart", async () => {
  const page = await openHost(
    site,
    `${script}<div style="height: 9000px"></div>${inline(parabola, 'id="stopped"')}${inline(parabola, 'id="early"')}
    <script>document.querySelector("#early").run()</script>`,
  );
  await event(page, "done", { id: "early" });
  const stopped = page.locator("#stopped");
  await until(() => picture(page, "#stopped").evaluate(({ scene }) => scene !== undefined));
  await stopped.evaluate((element) => element.stop());
  await stopped.scrollIntoViewIfNeeded();
  await page.locator("#early").evaluate((element) => element.run());
  await event(page, "done", { id: "early", nth: 1 });
  assert.deepEqual(await heard(page, "cycle", "stopped"), []);
});

test("an element that is moved into another document keeps its styles", async () => {
  const page = await openHost(site, pageWithFrame);
  assertKeptStyles(await page.evaluate(moveIntoFrame));
});
