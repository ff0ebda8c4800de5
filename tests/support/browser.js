// Chromium and a loopback server, for browser tests and measurements.

import { join } from "node:path";
import { after, afterEach, before } from "node:test";
import assert from "node:assert/strict";
import { launchChrome } from "../../scripts/launch.js";
import { root } from "../../scripts/programs.js";
import { serve } from "../../scripts/server.js";

/**
 * Gives a test file one browser, and dist/ served under a sub-path.
 * Pages are closed after each test, which fails if one of them had an uncaught error.
 */
export function useBrowser({ folder = join(root, "dist"), args = [] } = {}) {
  const contexts = [];
  const site = {
    /** Uncaught errors of the current test's pages. */
    errors: [],

    /** Opens an address relative to dist/. `prepare(page)` runs first; other options are Playwright's for a context. */
    async open(address = "", { prepare, ...options } = {}) {
      const context = await site.browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
      contexts.push(context);
      const page = await context.newPage();
      page.setDefaultTimeout(60_000);
      page.on("pageerror", (error) => site.errors.push(error.stack || error.message));
      await prepare?.(page);
      await page.goto(new URL(address, site.server.url).href);
      return page;
    },
  };
  before(async () => {
    site.server = await serve(folder, { base: "/course/goalmesh/" });
    site.browser = await launchChrome(args);
  });
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    assert.deepEqual(site.errors.splice(0), []);
  });
  after(async () => {
    await site.browser?.close();
    site.server?.close();
  });
  return site;
}
