// node scripts/pictures.js [NAME…]: solves built-in problems in the built page, and saves the gallery's thumbnails.
// The name `page` stands for the README's screenshot. With no names, it makes them all.

import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launchChrome } from "./launch.js";
import { main, root } from "./programs.js";
import { serve } from "./server.js";

/** @typedef {import("../www/page/app.ts").App} App */

const thumbnails = join(root, "www", "page", "thumbnails");

/** A finer mesh would not show in a thumbnail. */
const THUMBNAIL_DOFS = 4000;

/**
 * Runs in the page.
 * @param {number} dofs
 */
function isFineEnough(dofs) {
  const { results, error } = /** @type {App} */ (document.querySelector("gm-app")).store.runs.current;
  if (error) throw error;
  return results?.scene && (results.report || results.snapshots.some(({ cycle }) => cycle.dofs >= dofs));
}

/** Runs in the page: draws the frame on show once more, small and bare. */
async function drawThumbnail() {
  const app = /** @type {App} */ (document.querySelector("gm-app"));
  const { state, runs } = app.store;
  runs.stop();
  await app.updateComplete;
  const { scene, frame, peers } = app.renderRoot.querySelector("gm-field-view") ?? {};
  const view = Object.assign(document.createElement("gm-field-view"), {
    bare: true,
    scene,
    frame,
    peers,
    view: state.view,
  });
  view.style.cssText = "width: 300px; height: 225px; min-height: 0; font-size: 16px";
  app.renderRoot.append(view);
  await view.drawn;
  const picture = await createImageBitmap(await view.toPng());
  const canvas = Object.assign(document.createElement("canvas"), {
    width: picture.width,
    height: picture.height,
  });
  canvas.getContext("2d")?.drawImage(picture, 0, 0);
  return canvas.toDataURL("image/webp", 0.6);
}

await main(async () => {
  const problems = readdirSync(join(root, "problems")).flatMap((file) => file.match(/.*(?=\.json$)/) ?? []);
  const names = process.argv.length > 2 ? process.argv.slice(2) : [...problems, "page"];
  const server = await serve(join(root, "dist"));
  const browser = await launchChrome();
  mkdirSync(thumbnails, { recursive: true });
  try {
    for (const name of names) {
      const page = await browser.newPage({ viewport: { width: 1360, height: 740 } });
      await page.goto(`${server.url}index.html#problem=${name === "page" ? "river-spill" : name}`);
      await page.waitForFunction(isFineEnough, name === "page" ? Infinity : THUMBNAIL_DOFS, {
        timeout: 0,
        polling: 100,
      });
      if (name === "page") {
        await page.locator("gm-field-view").evaluate((view) => /** @type {any} */ (view).drawn);
        await page.screenshot({ path: join(root, "docs", "images", "page.png") });
      } else {
        const address = await page.evaluate(drawThumbnail);
        writeFileSync(join(thumbnails, `${name}.webp`), Buffer.from(address.split(",")[1], "base64"));
      }
      console.log(name);
      await page.close();
    }
  } finally {
    await browser.close();
    server.close();
  }
});
