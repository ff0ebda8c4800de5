// npm run trust [-- draws]: solves random problems with known answers, and writes the coverage into docs/error-bar.md.

import { main } from "../../scripts/programs.js";
import { buildAll } from "../../scripts/steps.js";
import { draw, families, judge } from "./sample.js";

const DRAWS = Number(process.argv[2] ?? 30);
const FIRST_SEED = 1000;
const MAX_SECONDS = 10;

/** @param {string} name @param {ReturnType<typeof judge>[]} runs */
function row(name, runs) {
  const met = runs.filter((run) => run.stopped === "tolerance");
  const cycles = runs.flatMap((run) => run.covered);
  const median = met.map((run) => run.excess).sort((a, b) => a - b)[met.length >> 1];
  const cells = [
    name,
    `${met.length} of ${runs.length}`,
    runs.filter((run) => run.isFalse).length,
    runs.filter((run) => run.stopped === "failed").length,
    `${runs.filter((run) => run.covered.at(-1) ?? true).length} of ${runs.length}`,
    `${cycles.filter(Boolean).length} of ${cycles.length}`,
    median < 1000 ? median.toFixed(1) : "exact",
  ];
  return `| ${cells.join(" | ")} |`;
}

await main(async () => {
  await buildAll();
  // Imported late: they need the npm packages.
  const [{ fill }, { solve }] = await Promise.all([import("../support/markdown.js"), import("goalmesh")]);
  const rows = [
    "| Family | Tolerance met | Falsely | Failed | Last bar holds | Any cycle's bar holds | Median bar ÷ error |",
    "| --- | --- | --- | --- | --- | --- | --- |",
  ];
  const all = [];
  for (const [name, family] of Object.entries(families)) {
    const runs = [];
    for (let seed = FIRST_SEED; seed < FIRST_SEED + DRAWS; seed++) {
      const { stop, ...problem } = draw(family, seed);
      const text = JSON.stringify({ ...problem, stop: { ...stop, maxSeconds: MAX_SECONDS } });
      runs.push(judge(await solve(text).result, stop.tolerance));
    }
    all.push(...runs);
    rows.push(row(name, runs));
    console.log(rows.at(-1));
  }
  await fill("error-bar.md", "coverage", [...rows, row("**All**", all)].join("\n"));
});
