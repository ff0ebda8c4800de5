// Links that were shared from the first release.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import { useBrowser } from "../support/browser.js";
import { solved } from "../support/page.js";
import { assertSameAnswer, releaseJson } from "../support/release.js";

const site = useBrowser();
const links = releaseJson("links.json");

for (const { name, hash, problem, answer } of links.filter((link) => link.problem)) {
  test(`the link "${name}" opens with its problem and view, and gives its old answer`, async () => {
    const page = await site.open(`index.html${hash}`);
    await solved(page);
    const shown = await page.locator("gm-app").evaluate(({ store: { work, state, runs } }) => ({
      problem: work.problem,
      pinned: work.pinned,
      view: state.view,
      moment: state.moment,
      report: runs.current.results.report,
    }));
    const packed = JSON.parse(inflateSync(Buffer.from(hash.slice("#v1=".length), "base64url")));
    assert.deepEqual(shown.problem, problem);
    assert.deepEqual([shown.pinned, shown.moment], [packed.pinned, packed.moment]);
    for (const [key, value] of Object.entries(packed.view)) assert.deepEqual(shown.view[key], value, key);
    assertSameAnswer(shown.report, answer);
  });
}

test("the link to a lesson opens that lesson", async () => {
  const page = await site.open(`index.html${links.find(({ name }) => name === "lesson").hash}`);
  assert.match(await page.locator("gm-lessons h1").textContent(), /dual/i);
});
