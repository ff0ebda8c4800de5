// npm run test:sites. It installs several site generators, so `npm test` leaves it out.

import { join } from "node:path";
import { ensureChrome } from "./chrome.js";
import { main, root, run } from "./programs.js";
import { ensureSiteGenerators } from "./site-generators.js";
import { buildAll } from "./steps.js";

await main(async () => {
  await ensureChrome();
  await ensureSiteGenerators();
  await buildAll();
  const files = ["generators", "firefox"].map((name) => join(root, "tests", "sites", `${name}.test.js`));
  await run(process.execPath, ["--test", "--test-reporter=spec", ...files]);
});
