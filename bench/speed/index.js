// npm run bench [-- [checked] [races] [cases] [growth] [degrees] [flow]]: measures, and writes the figures into the docs.

import { cpus } from "node:os";
import { findProgram, main, outputOf } from "../../scripts/programs.js";
import { buildAll } from "../../scripts/steps.js";

const asked = process.argv.slice(2);
const wanted = (/** @type {string} */ part) => asked.length === 0 || asked.includes(part);

await main(async () => {
  if (!findProgram("FreeFem++-nw") || !findProgram("gmsh"))
    throw new Error(
      "The benchmark needs FreeFEM and Gmsh. On Debian: apt-get install freefem++ libfreefem++ gmsh",
    );
  await buildAll();
  // Imported late: they need the npm packages.
  const [{ fill }, hosts, { runRaces }, { measureCases, measureDegrees, measureGrowth }] = await Promise.all([
    import("../support/markdown.js"),
    import("./hosts.js"),
    import("./races.js"),
    import("./growth.js"),
  ]);
  if (wanted("checked")) await (await import("./checked.js")).runCheckedRaces(hosts.node());
  if (wanted("races")) {
    const [scalar, native] = await Promise.all([hosts.withoutSimd(), hosts.native()]);
    const browser = await hosts.chromium();
    await runRaces({
      Node: hosts.node(),
      Chromium: browser.solve,
      "Node, without SIMD": scalar,
      "Native build": native,
    }).finally(browser.close);
    const tools = `Node ${process.versions.node}, Chromium ${browser.version}, ${outputOf("rustc", "--version")?.replace(/ \(.*/, "")}`;
    const peer = outputOf("dpkg-query", "--showformat=${Version}", "--show", "freefem++") ?? "";
    await fill(
      "performance.md",
      "hardware",
      `${cpus()[0].model}, ${cpus().length} cores. ${tools}, FreeFEM ${peer}.`,
    );
  }
  if (wanted("cases")) await measureCases(hosts.node());
  if (wanted("growth")) await measureGrowth(hosts.node());
  if (wanted("degrees")) await measureDegrees(hosts.node());
  if (wanted("flow")) await (await import("./flow.js")).measureFlows(hosts.node());
});
