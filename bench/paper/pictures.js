// Solutions and meshes for the docs, drawn by the page's own component.

import { join } from "node:path";
import { launchChrome } from "../../scripts/launch.js";
import { root } from "../../scripts/programs.js";
import { serve } from "../../scripts/server.js";
import { servePictures } from "../../tests/support/pictures.js";

/** @typedef {import("../../www/generated/bindings").Frame} Frame */

/**
 * Writes docs/images/`name`.png, with frames side by side.
 * @param {string} name
 * @param {(Frame | undefined)[]} frames
 * @param {"flat" | "surface"} style
 */
export async function picture(name, frames, style) {
  const [server, browser] = await Promise.all([serve(root), launchChrome()]);
  try {
    const page = await browser.newPage({ viewport: { width: 460 * frames.length, height: 380 } });
    await page.goto(await servePictures(server));
    for (const frame of frames) {
      await page.evaluate(
        async (properties) =>
          void (await Reflect.get(window, "pictures").show(
            "gm-field-view",
            properties,
            "width: 460px; height: 380px",
          )),
        { frame, view: { style } },
      );
    }
    await page.screenshot({ path: join(root, "docs", "images", `${name}.png`) });
  } finally {
    server.close();
    await browser.close();
  }
}
