// Steps that the tests of the full page share.

import AxeBuilder from "@axe-core/playwright";
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { deflateSync } from "node:zlib";

/** Solved in an instant. Its solution is c·x·y, and its integral c/4. */
export const quick = {
  title: "A quick one",
  parameters: { c: { value: 2, min: 1, max: 5, label: "Height" } },
  domain: {
    box: [
      [0, 0],
      [1, 1],
    ],
    cells: [4, 4],
  },
  diffusion: 0.1,
  velocity: [1, 0.5],
  exact: "c*x*y",
  method: { degree: 1, refine: "goal" },
  stop: { maxCycles: 3 },
};

export const addressOf = (problem, rest) =>
  `index.html#v1=${deflateSync(JSON.stringify({ problem, ...rest })).toString("base64url")}`;

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const field = (page, label) => page.getByLabel(label, { exact: true });

/** Waits until the problem on the page has been solved, with all that is pinned, and drawn. */
export async function solved(page) {
  await page.waitForFunction(() => {
    const { runs, work, error } = document.querySelector("gm-app")?.store ?? {};
    const finished = ({ running, results }) => !running && results?.report && results.scene;
    return runs && !error && runs.accepted?.problem === work.problem && runs.all.every(finished);
  });
  await page
    .locator(".stage gm-field-view")
    .evaluateAll((views) => Promise.all(views.map((view) => view.drawn)));
}

/** Waits until the answer on show is within `slack` of a value. */
export async function answered(page, value, slack = 0.01) {
  await page.waitForFunction(
    ([value, slack]) => {
      const answer = document.querySelector("gm-app")?.shadowRoot?.querySelector("gm-answer");
      return Math.abs(parseFloat(answer?.shadowRoot?.querySelector("strong")?.textContent) - value) < slack;
    },
    [value, slack],
  );
  await solved(page);
}

/** The problem as the JSON tab gives it. */
export async function problemOf(page) {
  await button(page, "JSON").click();
  const problem = JSON.parse(await field(page, "The problem as JSON").inputValue());
  await button(page, "Form").click();
  return problem;
}

export const openSection = (page, title) =>
  page.locator("gm-editor details:not([open]) > summary", { hasText: title }).click();

export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).first().click()]);
  return readFile(await download.path());
}

export async function assertAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" | ")}`),
    [],
  );
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
    "the page scrolls sideways",
  );
}
