// Taking the work away from the full page.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { useBrowser } from "../support/browser.js";
import {
  addressOf,
  answered,
  assertAccessible,
  button,
  field,
  quick,
  saved,
  solved,
} from "../support/page.js";

const site = useBrowser();

const title = '=1+1</script><img src=x onerror="throw 1">';

test("every file is saved, and a hostile title stays text in each", async (context) => {
  const problem = { ...quick, title };
  const page = await site.open(addressOf(problem, { pinned: [quick] }));
  await solved(page);
  assert.equal(await page.getByRole("heading", { level: 1 }).textContent(), title);
  await button(page, "Share").click();
  await page.getByRole("dialog").waitFor();
  await assertAccessible(page);

  const png = await saved(page, "Picture, PNG");
  const widths = await page.locator(".stage canvas").evaluateAll((all) => all.map(({ width }) => width));
  assert.deepEqual([png.subarray(1, 4).toString(), png.readUInt32BE(16)], ["PNG", 2 * Math.max(...widths)]);
  assert.ok(png.length > 10_000);
  const svg = await page.evaluate(
    (text) => {
      const { documentElement: svg } = new DOMParser().parseFromString(text, "image/svg+xml");
      return { text: svg.textContent, foreign: svg.querySelectorAll("img, script, parsererror").length };
    },
    String(await saved(page, "Charts, SVG")),
  );
  assert.ok(svg.text.includes("=1+1</script>") && svg.foreign === 0);
  const rows = String(await saved(page, "Table, CSV"))
    .trim()
    .split("\r\n");
  assert.ok(rows.length === 7 && rows[1].startsWith(`"'=1+1`));
  assert.match(String(await saved(page, "Fields, VTU")), /<VTKFile type="UnstructuredGrid"/);
  assert.deepEqual(JSON.parse(await saved(page, "Problem file")), problem);

  const folder = mkdtempSync(join(tmpdir(), "goalmesh-"));
  context.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "saved.html"), await saved(page, "Offline page"));
  const offline = await site.open(pathToFileURL(join(folder, "saved.html")).href, { offline: true });
  await answered(offline, 0.5);
  assert.deepEqual(await offline.locator("figcaption .name").allInnerTexts(), [title, quick.title]);
});

test("the address and the copied link hold the problem and the view", async () => {
  const page = await site.open(addressOf(quick), { permissions: ["clipboard-read", "clipboard-write"] });
  await field(page, "Height").press("End");
  await field(page, "Surface").check();
  await button(page, "Share").click();
  await button(page, "Copy the link").click();
  await page.getByText("Copied.").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.waitForFunction((link) => location.href === link, link);
  assert.match(await page.locator("#element").inputValue(), /<goal-mesh view="surface">.*"value":5/s);

  const other = await site.open(link);
  await answered(other, 1.25);
  assert.ok(await field(other, "Surface").isChecked());
});

test("a problem too large for a link is offered as a file, and outlasts a reload", async () => {
  const notes = randomBytes(9000).toString("base64");
  const page = await site.open(addressOf({ ...quick, notes }));
  await button(page, "Share").click();
  await page.getByText("This problem is too large for a link").waitFor();
  assert.equal(JSON.parse(await saved(page, "Problem file")).notes, notes);
  await page.keyboard.press("Escape");
  await field(page, "Mesh").uncheck();
  await page.waitForFunction(() => location.hash === "#solve");
  await page.reload();
  await answered(page, 0.5);
});

test("in a sandboxed frame it runs, moves between screens, and shows the text to copy", async () => {
  const page = await site.open("embed.html?autostart=false");
  await page.setContent(
    `<iframe sandbox="allow-scripts" width="1200" height="750" src="${addressOf(quick)}"></iframe>`,
  );
  const frame = page.frameLocator("iframe");
  await frame.locator("gm-answer [role=status]", { hasText: /is 0\.(499|500)/ }).waitFor();
  await button(frame, "Dark theme").click();
  await frame.getByRole("link", { name: "Lessons" }).click();
  await frame.getByRole("link", { name: "Solve", exact: true }).click();
  await button(frame, "Share").click();
  await button(frame, "Copy the link").click();
  await frame.getByText("The text is selected").waitFor();
});
