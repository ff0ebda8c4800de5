// Host pages on which Firefox differs from Chromium. Run it with `npm run test:sites`.
// Playwright cannot drive every ordinary Firefox, so the page runs its own steps and posts the outcome.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { test } from "node:test";
import { findProgram, root } from "../../scripts/programs.js";
import { serve } from "../../scripts/server.js";
import { pageText } from "../support/host.js";
import { assertKeptStyles, moveIntoFrame, pageWithFrame } from "../support/moving.js";
import { scratchFolder } from "../support/problems.js";

/** Keeps the browser from calling home, and in its light theme. */
const preferences = 'user_pref("network.dns.disabled", true);\nuser_pref("ui.systemUsesDarkTheme", 0);\n';

/** What `steps` returns when it runs in a page with this body. */
async function evaluateInFirefox(context, body, steps) {
  const program = process.env.FIREFOX || findProgram("firefox", "firefox-esr");
  assert.ok(program, "No Firefox was found. Put it on PATH, or set FIREFOX.");
  const inbox = createServer().listen(0, "127.0.0.1");
  context.after(() => inbox.close());
  await once(inbox, "listening");
  const report = `onload = () => (${steps})()
    .then((value) => ({ value }), (error) => ({ error: error + "\\n" + error.stack }))
    .then((outcome) => navigator.sendBeacon("http://127.0.0.1:${inbox.address().port}", JSON.stringify(outcome)));`;
  const pages = new Map([["/host.html", { body: pageText(`${body}<script>${report}</script>`) }]]);
  const server = await serve(join(root, "dist"), { pages });
  context.after(server.close);

  const profile = scratchFolder({ "user.js": preferences });
  const browser = spawn(
    program,
    ["--headless", "--no-remote", "--profile", profile, `${server.url}host.html`],
    { stdio: "ignore" },
  );
  const ended = once(browser, "close");
  context.after(() => browser.kill() && ended);
  const [request, response] = await once(inbox, "request", { signal: context.signal });
  const { value, error } = await json(request);
  response.end();
  assert.ifError(error);
  return value;
}

test(
  "in Firefox, an element that is moved into another document keeps its styles",
  { timeout: 120_000 },
  async (context) => assertKeptStyles(await evaluateInFirefox(context, pageWithFrame, moveIntoFrame)),
);
