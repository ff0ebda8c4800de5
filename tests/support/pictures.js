// A bare page with the drawing components, and nothing of the solver.

import { join } from "node:path";
import { build } from "vite";
import { root } from "../../scripts/programs.js";

/**
 * Adds the page to a server, and returns its address.
 * @param {{ origin: string, pages: Map<string, { body: string | Uint8Array }> }} server
 */
export async function servePictures(server) {
  const entry = join(root, "tests/support/pictures-page.js");
  /** @type {any} */
  const [{ output }] = await build({
    root,
    configFile: false,
    logLevel: "error",
    build: { write: false, minify: false, lib: { entry, formats: ["es"] } },
  });
  server.pages.set("/pictures.js", { body: output[0].code });
  server.pages.set("/pictures.html", {
    body: `<!doctype html><html lang="en"><title>Pictures</title><meta name="viewport" content="width=device-width">
      <body style="margin: 0"><script type="module" src="/pictures.js"></script>`,
  });
  return `${server.origin}/pictures.html`;
}
