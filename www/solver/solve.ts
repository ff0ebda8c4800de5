// The public `solve`, on top of either platform's `startRun`.

import type { Cycle, UncheckedSource, RunHandle, RunOptions, SolveOptions, Solving } from "./types";

export function solveWith(
  startRun: (problem: UncheckedSource, options: RunOptions) => RunHandle,
  problem: UncheckedSource,
  { signal, files }: SolveOptions = {},
): Solving {
  const cycles: Cycle[] = [];
  const listeners: (() => void)[] = [];
  const wake = () => listeners.splice(0).forEach((listener) => listener());
  let ended = false;

  const run = startRun(problem, {
    files,
    snapshotBytes: 0,
    onCycle({ cycle }) {
      cycles.push(cycle);
      wake();
    },
  });
  const stop = () => run.stop();
  const end = () => {
    ended = true;
    signal?.removeEventListener("abort", stop);
    wake();
  };
  // This also marks a rejection as handled, for a caller who only iterates.
  run.result.then(end, end);
  if (signal?.aborted) stop();
  else signal?.addEventListener("abort", stop);

  return {
    result: run.result,
    async *[Symbol.asyncIterator]() {
      for (let next = 0; next < cycles.length || !ended;) {
        if (next < cycles.length) yield cycles[next++];
        else await new Promise<void>((resolve) => listeners.push(resolve));
      }
      await run.result;
    },
  };
}
