// goalmesh solve

import { accessSync, constants, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatInterval, formatNumber } from "../shared/numbers";
import { badInput } from "../solver/error";
import { startRun } from "../solver/node/start";
import type { Progress, Report } from "../solver/types";
import type { SolveCommand } from "./arguments";
import { causeOf, loadProblem } from "./load";
import { createTable } from "./table";
import { print, showStatus, tell } from "./terminal";

/** The folder of --out. It is checked before the run; a write that fails later does not cost the result. */
class OutputFolder {
  failure?: string;

  constructor(private readonly path: string) {
    try {
      mkdirSync(path, { recursive: true });
      accessSync(path, constants.W_OK);
    } catch (error) {
      throw badInput(`--out: cannot write to the folder ${path}: ${causeOf(error)}.`);
    }
  }

  readonly write = (name: string, content: Uint8Array | string): void => {
    try {
      writeFileSync(join(this.path, name), content);
    } catch (error) {
      this.failure ??= `--out: cannot write ${join(this.path, name)}: ${causeOf(error)}.`;
    }
  };
}

function showProgress({ cycle, phase, fraction }: Progress): void {
  const bar = "#".repeat(Math.round(20 * fraction)).padEnd(20, ".");
  showStatus(`${String(cycle).padStart(5)} [${bar}] ${phase}`);
}

function printAnswer({ cycles, probes, stopped, notes, warnings }: Report): void {
  const last = cycles.at(-1);
  if (last?.goal === null) print(`\nL² error: about ${formatNumber(Math.abs(last.estimate), 2)}`);
  else if (last) print(`\ngoal: ${formatInterval(last.goal, last.errorBar)}`);
  if (probes.length > 0) print(`probes: ${probes.map((value) => value.toPrecision(9)).join(" ")}`);
  print(`stopped: ${stopped}`);
  for (const note of notes) tell(`note: ${note}`);
  for (const warning of warnings) tell(`warning: ${warning}`);
}

/** Returns the exit status. */
export async function solveCommand({ problem, json, settings, out }: SolveCommand): Promise<number> {
  const { bytes, files } = await loadProblem(problem, settings);
  const folder = out === undefined ? undefined : new OutputFolder(out);
  const linesFor = createTable();
  const run = startRun(bytes, {
    files,
    snapshotBytes: 0,
    onProgress: showProgress,
    onCycle: json ? undefined : ({ cycle }) => print(linesFor(cycle)),
    onFile: folder?.write,
  });
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.on(signal, () => {
      if (folder) tell("Writing the last finished cycle. Press Ctrl-C again to do without its fields.");
      run.stop();
    });
  }

  const report = await run.result;
  const text = JSON.stringify(report, null, 2);
  folder?.write("result.json", `${text}\n`);
  if (json) print(text);
  else printAnswer(report);
  if (report.message && (!json || report.stopped === "failed")) tell(report.message);
  if (folder?.failure) tell(`goalmesh: ${folder.failure}`);
  return report.stopped === "failed" || folder?.failure ? 1 : 0;
}
