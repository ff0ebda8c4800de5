// Host pages with <goal-mesh> in them, and what a reader would see there.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { assertNear } from "./near.js";
import { humpVolume, shortHump } from "./problems.js";

export const script = '<script src="goalmesh.js"></script>';

export const inline = (problem, attributes = "") =>
  `<goal-mesh ${attributes}><script type="application/json">${JSON.stringify(problem)}</script></goal-mesh>`;

export const humpFigure = (attributes) => inline(shortHump, attributes);

/** Runs in every frame. `heard` gets the elements' events, and `workers` all workers, with whether each was ended. */
export function listen() {
  Object.assign(window, { heard: [], workers: [] });
  for (const type of ["cycle", "done", "error"]) {
    const hear = ({ target, detail }) => {
      if (target.localName !== "goal-mesh") return;
      window.heard.push({
        type,
        id: target.id,
        detail: type === "error" ? { ...detail, message: detail.message } : detail,
      });
    };
    addEventListener(type, hear, true);
  }
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      window.workers.push(this);
    }
    postMessage(message) {
      this.solves ||= message.type === "run";
      super.postMessage(message);
    }
    terminate() {
      this.ended = true;
      super.terminate();
    }
  };
}

export const pageText = (body) =>
  `<!doctype html><html lang="en"><title>Course</title><body>${body}</body></html>`;

/** Serves a file beside goalmesh.js. */
export function publish(site, name, body, headers) {
  site.server.pages.set(new URL(name, site.server.url).pathname, { body, headers });
}

/** `before` runs in each frame ahead of its own scripts. */
export function openListening(site, address, { before, ...options } = {}) {
  const prepare = async (page) => {
    await page.addInitScript(listen);
    if (before) await page.addInitScript(before);
  };
  return site.open(address, { prepare, ...options });
}

export function openHost(site, body, { headers, ...options } = {}) {
  publish(site, "host.html", pageText(body), headers);
  return openListening(site, "host.html", options);
}

/** Polls from outside the page, which works under any content security policy. */
export async function until(condition, what = condition.toString()) {
  for (const end = Date.now() + 60_000; Date.now() < end; await sleep(40)) {
    const value = await condition();
    if (value) return value;
  }
  assert.fail(`never happened: ${what}`);
}

export const heard = (page, type, id = "") =>
  page.evaluate(
    ([type, id]) => window.heard.filter((one) => one.type === type && one.id === id).map((one) => one.detail),
    [type, id],
  );

/** The detail of an element's nth event of a type, once it has come. */
export const event = (page, type, { id = "", nth = 0 } = {}) =>
  until(async () => {
    const [error] = type === "error" || nth > 0 ? [] : await heard(page, "error", id);
    assert.ifError(error && new Error(error.message));
    return (await heard(page, type, id))[nth];
  }, `${type} ${id}`);

export const solvingWorkers = (page) =>
  page.evaluate(() => window.workers.filter((one) => one.solves && !one.ended).length);

/** For a figure out of view, one worker makes the preview for printing, solves nothing, and ends. */
export async function assertOnlyPreviewed(page) {
  await until(() => page.evaluate(() => window.workers[0]?.ended));
  assert.deepEqual(await page.evaluate(() => window.workers.map(({ solves }) => Boolean(solves))), [false]);
}

export const picture = (page, element = "goal-mesh") => page.locator(`${element} gm-field-view`);

/** The share of a picture that is in colour, from a screenshot. */
export async function colouredShare(locator) {
  const png = await locator.screenshot({ scale: "css" });
  return locator.page().evaluate(async (text) => {
    const image = await createImageBitmap(
      new Blob([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))]),
    );
    const context = new OffscreenCanvas(64, 64).getContext("2d");
    context.drawImage(image, 0, 0, 64, 64);
    const { data } = context.getImageData(0, 0, 64, 64);
    const pixels = Array.from({ length: 64 * 64 }, (_, index) => data.subarray(4 * index, 4 * index + 3));
    return pixels.filter((pixel) => Math.max(...pixel) - Math.min(...pixel) > 30).length / pixels.length;
  }, png.toString("base64"));
}

/** A colour bar alone covers less than this. */
export const assertDrawn = (locator) =>
  until(async () => (await colouredShare(locator)) > 0.05, "a coloured picture");

/** The hump has run for two cycles, with the right numbers, and is on the screen. */
export async function assertRanHump(page, id = "") {
  const { goal, error } = await event(page, "cycle", { id }).then(() => event(page, "cycle", { id, nth: 1 }));
  assertNear(goal + error, humpVolume, 1e-6);
  assertNear(goal, humpVolume, 0.05);
  await assertDrawn(picture(page, id ? `#${id}` : "goal-mesh"));
}
