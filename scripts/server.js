// A plain static server on loopback, with no special headers.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";

/** @type {Record<string, string>} */
const types = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".webp": "image/webp",
};

/** @typedef {{ body: string | Uint8Array, headers?: Record<string, string> }} Page */

/**
 * Serves a folder under the path `base`, and `pages` (which may be added to later) by their own paths.
 * @param {string} folder
 * @param {{ port?: number, base?: string, pages?: Map<string, Page> }} [options]
 */
export async function serve(folder, { port = 0, base = "/", pages = new Map() } = {}) {
  /** @param {string} path @returns {Promise<Page>} */
  async function load(path) {
    if (!path.startsWith(base) || path.includes("\\")) throw new Error("outside the folder");
    return { body: await readFile(join(folder, path.slice(base.length))) };
  }

  const server = createServer(async (request, response) => {
    try {
      const asked = posix.normalize(decodeURIComponent((request.url ?? "/").replace(/\?.*/, "")));
      const path = asked.endsWith("/") ? `${asked}index.html` : asked;
      const { body, headers } = pages.get(path) ?? (await load(path));
      const type = types[extname(path)] ?? "application/octet-stream";
      response.writeHead(200, { "content-type": type, "cache-control": "no-cache", ...headers }).end(body);
    } catch {
      response.writeHead(404, { "content-type": "text/plain" }).end("Not found");
    }
  });
  await new Promise((resolve, reject) =>
    server.once("error", reject).listen(port, "127.0.0.1", () => resolve(0)),
  );
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  const origin = `http://127.0.0.1:${address.port}`;
  return {
    origin,
    url: origin + base,
    pages,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
