// The recipes of docs/embedding.md, built with the real site generators. Run it with `npm run test:sites`.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/programs.js";
import { serve } from "../../scripts/server.js";
import { pythonProgram, withProgram } from "../../scripts/site-generators.js";
import { useBrowser } from "../support/browser.js";
import { assertTheme } from "../support/theme.js";
import { assertRanHump, event, listen } from "../support/host.js";
import { assertNear } from "../support/near.js";
import { addressOf, button, quick } from "../support/page.js";
import { shortHump } from "../support/problems.js";
import { projectFrom, runIn } from "./recipes.js";

// Themes link to fonts and scripts elsewhere, which the tests do without.
const site = useBrowser({ args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });

const river = JSON.stringify(shortHump);

/** A Markdown page with the Share dialog's snippet, for a problem whose formula has several asterisks. */
async function pastedPage() {
  const solver = await site.open(addressOf({ ...quick, notes: "_One_ and `two`, $3$ <b>\n\nfour" }));
  await button(solver, "Share").click();
  const snippet = await solver.locator("#element").inputValue();
  await solver.close();
  return `# Pasted\n\nSome *text*.\n\n${snippet}\n\nMore *text*.\n`;
}

async function assertRanPasted(page) {
  await page.locator("goal-mesh").scrollIntoViewIfNeeded();
  assertNear((await event(page, "done")).cycles.at(-1).goal, 0.5, 0.01);
}

/** Serves a folder that may be built later, and gives the function that opens its pages. */
async function host(context, folder, base = "/notes/") {
  const server = await serve(folder, { base });
  context.after(server.close);
  const open = (path, options) =>
    site.open(new URL(path, server.url).href, { prepare: (page) => page.addInitScript(listen), ...options });
  return { url: server.url, open };
}

/** The reader's system is dark, so only the site's own theme can make the figure light. */
async function assertFollowsSwitch(page, toggle) {
  await assertTheme(page.locator("goal-mesh"), "light");
  await toggle();
  await assertTheme(page.locator("goal-mesh"), "dark");
}

const darkSystem = { colorScheme: "dark" };

test("MkDocs Material, with instant navigation", async (context) => {
  const folder = projectFrom("MkDocs", site.server.url, {
    "mkdocs.yml": `site_name: Notes
site_url: !ENV SITE_URL
theme:
  name: material
  font: false
  features: [navigation.instant, navigation.expand]
  palette:
    - { scheme: default, toggle: { icon: material/brightness-7, name: Dark } }
    - { scheme: slate, toggle: { icon: material/brightness-4, name: Light } }
`,
    "docs/index.md": "# Notes\n\n[To the river](week1/river.md)\n",
    "docs/pasted.md": await pastedPage(),
    "docs/week1/river.json": river,
  });
  const { url, open } = await host(context, join(folder, "site"));
  process.env.SITE_URL = url;
  await runIn(folder, pythonProgram("mkdocs"), "build", "--strict");

  await assertRanHump(await open("week1/river/"));
  await assertRanPasted(await open("pasted/"));

  const page = await open("", darkSystem);
  await page.waitForLoadState("networkidle");
  await page.evaluate(() => (window.notReloaded = true));
  await page.getByRole("link", { name: "To the river" }).click();
  await assertRanHump(page);
  assert.equal(await page.evaluate(() => window.notReloaded), true);
  await assertFollowsSwitch(page, () => page.getByTitle("Dark").click());
});

test("Sphinx, with MyST and Furo", async (context) => {
  const folder = projectFrom("Sphinx and Jupyter Book 1", site.server.url, {
    "conf.py": 'extensions = ["myst_parser"]\nhtml_theme = "furo"\n',
    "index.md": "# Notes\n",
    "pasted.md": await pastedPage(),
    "week1/river.json": river,
  });
  await runIn(folder, pythonProgram("sphinx-build"), "--builder", "html", ".", "_build");
  const { open } = await host(context, join(folder, "_build"));

  await assertRanPasted(await open("pasted.html"));
  const page = await open("week1/river.html", darkSystem);
  await assertRanHump(page);
  // Furo's button goes from the system's theme to the other one, and then back.
  const toggle = () => page.locator(".theme-toggle:visible").click();
  await assertTheme(page.locator("goal-mesh"), "dark");
  await toggle();
  await assertFollowsSwitch(page, toggle);
});

test("a Quarto website", async (context) => {
  const folder = projectFrom("Quarto", site.server.url, {
    "_quarto.yml":
      "project: { type: website }\nformat: { html: { theme: { light: flatly, dark: darkly } } }\n",
    "index.qmd": await pastedPage(),
    "week1/river.json": river,
  });
  await runIn(folder, ...withProgram("quarto", "quarto", "render"));
  const { open } = await host(context, join(folder, "_site"));

  await assertRanPasted(await open(""));
  const page = await open("week1/river.html", darkSystem);
  await assertRanHump(page);
  await assertFollowsSwitch(page, () => page.locator(".quarto-color-scheme-toggle").dispatchEvent("click"));
});

test("Jupyter Book 2 keeps the frame, and publishes its files", async (context) => {
  const folder = projectFrom("Jupyter Book 2", site.server.url, {
    // The build would download its theme, so it gets an empty one, and writes only the content and the files.
    "myst.yml": "version: 1\nsite: { template: ./theme }\n",
    "theme/template.yml": "myst: v1\nkind: site\nfiles: []\n",
    "index.md": "# Notes\n",
    "week1/river.json": river,
  });
  for (const name of ["embed.html", "embed.js", "goalmesh.js"])
    cpSync(join(root, "dist", name), join(folder, "goalmesh", name));
  await runIn(folder, ...withProgram("node", pythonProgram("jupyter-book"), "build", "--site"));

  const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)];
  const { mdast } = JSON.parse(readFileSync(join(folder, "_build/site/content/river.json"), "utf8"));
  const { src } = nodesOf(mdast).find(({ type }) => type === "iframe");
  const { open } = await host(context, join(folder, "_build/site/public"), "/");
  await assertRanHump(await open(src));
});
