// npm run paper [-- [hump] [layer] [weights] [alternatives]]: recomputes the tables and figures of docs/paper.md.

import { main } from "../../scripts/programs.js";
import { buildAll } from "../../scripts/steps.js";

const asked = process.argv.slice(2);

await main(async () => {
  await buildAll();
  // Imported late: it needs the npm packages.
  for (const [name, example] of Object.entries(await import("./examples.js")))
    if (asked.length === 0 || asked.includes(name)) await example();
});
