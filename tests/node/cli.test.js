import assert from "node:assert/strict";
import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/programs.js";
import { commandLineIn } from "../support/cli.js";
import { assertNear } from "../support/near.js";
import {
  areaOf,
  endlessHump,
  humpVolume,
  parabola,
  rectangleMesh,
  scratchFolder,
} from "../support/problems.js";

const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const folder = scratchFolder({
  "parabola.json": parabola,
  "endless.json": endlessHump,
  "cut.json": '{\n  "diffusion": 1,\n  "domain": {',
});

const { goalmesh, solved } = commandLineIn(folder);

test("--help, --version and list", () => {
  assert.match(goalmesh(["--help"]).stdout, /goalmesh solve PROBLEM/);
  assert.equal(goalmesh(["--version"]).stdout, `${version}\n`);
  const listed = goalmesh(["list"]).stdout.trim().split("\n");
  const files = readdirSync(join(root, "problems")).filter((name) => name.endsWith(".json"));
  assert.deepEqual(listed.map((line) => `${line.split(" ")[0]}.json`).sort(), files.sort());
});

test("a built-in problem prints a row per cycle, the answer, and what was derived", () => {
  const { status, stdout, stderr } = goalmesh(["solve", "hump", "--set", "stop.maxCycles=2"]);
  assert.equal(status, 0);
  const [heading, first, second] = stdout.split("\n").map((line) => line.trim().split(/ +/));
  assert.deepEqual(heading.slice(0, 4), ["cycle", "dofs", "steps", "goal"]);
  assert.deepEqual([...first.slice(0, 3), second[0]], ["0", "545", "10", "1"]);
  assertNear(Number(first[3]) + Number(first[heading.indexOf("error")]), humpVolume, 1e-4);
  assert.match(stdout, /\nbalance: stored .*, residual .*\ngoal: .* ± .*\nstopped: max-cycles\n$/);
  assert.match(stderr, /^note: .*exact/m);
});

test("--json prints only the result, with null for what is unknown", () => {
  const { cycles, probes } = solved(["parabola.json"]);
  assertNear(cycles[0].goal, 1 / 6);
  assertNear(probes[0], 0.25);
  assert.equal(cycles[0].error, null);
  assert.equal(cycles[0].memoryBytes % 65536, 0);
});

test("a problem can come from standard input", () => {
  assertNear(solved(["-"], { input: JSON.stringify(parabola) }).cycles[0].goal, 1 / 6);
});

test("--set changes sliders, formulas and list entries, and removes fields", () => {
  const set = (...settings) =>
    solved(["parabola.json", ...settings.flatMap((setting) => ["--set", setting])]);
  assertNear(set("parameters.load=6").cycles[0].goal, 1);
  assertNear(set("Diffusion=.5", "boundary[0].value=2*x").cycles[0].goal, 1 / 3 + 1);
  assertNear(set("probes=[[0.25]]", "parameters.k=4", "source=k*load").probes[0], 0.375);
  assert.deepEqual(set("probes=null").probes, []);
});

test("--set drops a reference value that no longer holds", () => {
  const input = JSON.stringify({ ...parabola, goal: { type: "integral", reference: 1 / 6 } });
  assertNear(solved(["-", "--set", "method.degree=3"], { input }).cycles[0].error, 0);
  assert.equal(solved(["-", "--set", "diffusion=2"], { input }).cycles[0].error, null);
});

test("a reference formula follows --set on a parameter, and on nothing else", () => {
  const input = JSON.stringify({ ...parabola, goal: { type: "integral", reference: "load/6" } });
  assertNear(solved(["-", "--set", "parameters.load=2"], { input }).cycles[0].error, 0);
  assert.equal(solved(["-", "--set", "diffusion=2"], { input }).cycles[0].error, null);
});

test("a Gmsh file is found beside the problem", () => {
  const elsewhere = scratchFolder({ "area.json": areaOf("two cells.msh"), "two cells.msh": rectangleMesh });
  assertNear(solved([join(elsewhere, "area.json")]).cycles[0].goal, 6);
});

test("a CSV table is found beside the problem", () => {
  const problem = {
    domain: { box: [0, 1] },
    diffusion: 1,
    time: { end: 3 },
    source: "feed(t)",
    tables: { feed: { csv: "feed.csv" } },
  };
  const files = { "fed.json": JSON.stringify(problem), "feed.csv": "time;feed\n0;0\n1,3;4\n3;0\n" };
  assertNear(solved([join(scratchFolder(files), "fed.json")]).cycles[0].goal, 6);
});

test("a Gmsh file is refused for its size only above the documented limit", () => {
  const [, megabytes] = /Gmsh file \| (\d+) MB/.exec(
    readFileSync(join(root, "docs/problem-file.md"), "utf8"),
  );
  const elsewhere = scratchFolder({ "area.json": areaOf("large.msh"), "large.msh": rectangleMesh });
  truncateSync(join(elsewhere, "large.msh"), megabytes * 1e6 + 1);
  const { status, stderr } = goalmesh(["solve", join(elsewhere, "area.json")]);
  assert.equal(status, 2);
  assert.match(stderr, new RegExp(`domain.gmsh: .*larger than ${megabytes} MB`));
});

const set = (setting) => ["solve", "parabola.json", "--set", setting];

for (const [args, mention] of [
  [["slove", "hump"], /"solve" and "list"/],
  [["solve"], /Name the problem/],
  [["solve", "hump", "--jsno"], /--jsno/],
  [["solve", "absent.json"], /absent\.json is neither/],
  [["solve", "."], /it is a folder/],
  [["solve", "cut.json"], /line 3/],
  [["solve", "hump", "--out", "cut.json"], /--out/],
  [set("difusion=1"), /diffusion/],
  [set("source=sin(x"), /source/],
  [set("source=sqrt(x-2)"), /source/],
  [set("diffusion=1e999"), /diffusion/],
  [set("diffusion"), /path=value/],
  [set("boundary[7].value=1"), /no entry 7/],
  [set("parameters.laod=2"), /"laod".*load/],
  [set('domain={"gmsh":"absent.msh"}'), /domain\.gmsh: .*no such file/],
  [set("tables.feed.csv=absent.csv"), /tables\.feed\.csv: .*no such file/],
]) {
  test(`bad input has status 2: ${args.join(" ")}`, () => {
    const { status, stdout, stderr } = goalmesh(args);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, mention);
    assert.doesNotMatch(stderr, /\n\s+at /);
  });
}

test("a run that fails has status 1, and still prints its result", () => {
  // −u″ = 100 exp(u) has no solution.
  const { status, stdout, stderr } = goalmesh([...set("reaction=-100*exp(u)"), "--json"]);
  const { stopped, message } = JSON.parse(stdout);
  assert.deepEqual([status, stopped, stderr.trim()], [1, "failed", message]);
});

test("text from a problem cannot command the terminal", () => {
  const input = JSON.stringify({ ...parabola, "\u001b[2J\u009b\u202e": 1 });
  const { status, stderr } = goalmesh(["solve", "-"], { input });
  assert.equal(status, 2);
  assert.doesNotMatch(stderr.replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
});

test("memory that cannot grow ends the run with its finished cycles", () => {
  const { stopped, message, cycles } = solved(["endless.json"], { node: ["--wasm-max-mem-pages=256"] });
  assert.equal(stopped, "max-memory");
  assert.match(message, /memory/);
  assert.ok(cycles.length > 0);
});
