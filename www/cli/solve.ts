// goalmesh solve

import { prepareWorker, startRun } from "../solver/node/start";
import type { Progress, Report } from "../solver/types";
import { answerLines } from "./answer";
import type { SolveCommand } from "./arguments";
import { onInterrupt } from "./interrupts";
import { loadProblem } from "./load";
import { OutputFolder } from "./output-folder";
import { createTable } from "./table";
import { outputClosed, print, showStatus, tell } from "./terminal";

function showProgress({ cycle, phase, fraction }: Progress): void {
  const bar = "#".repeat(Math.round(20 * fraction)).padEnd(20, ".");
  showStatus(`${String(cycle).padStart(5)} [${bar}] ${phase}`);
}

function printAnswer(report: Report): void {
  const { notes, warnings } = report;
  print(answerLines(report).join("\n"));
  for (const note of notes) tell(`note: ${note}`);
  for (const warning of warnings) tell(`warning: ${warning}`);
}

/** Returns the exit status. */
export async function solveCommand({ problem, json, settings, out }: SolveCommand): Promise<number> {
  prepareWorker();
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
  // With nothing to print to, the run goes on only for the sake of its files.
  if (!folder) void outputClosed.then(() => run.stop());
  let interrupted = false;
  onInterrupt(() => {
    if (folder && !interrupted)
      tell("Writing the last finished cycle. Press Ctrl-C again to do without its fields.");
    interrupted = true;
    run.stop();
  });

  const report = await run.result;
  const text = JSON.stringify(report, null, 2);
  folder?.write("result.json", `${text}\n`);
  if (json) print(text);
  else printAnswer(report);
  if (report.message && (!json || report.stopped === "failed")) tell(report.message);
  if (folder?.failure) tell(`goalmesh: ${folder.failure}`);
  return report.stopped === "failed" || folder?.failure ? 1 : 0;
}
