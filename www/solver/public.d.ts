import type { Cycle, ProblemFile, Report, Stopped } from "../generated/bindings";

export type { Cycle, ProblemFile, Report, Stopped };

/** A problem: parsed, as the text or bytes of its file, or the name of a built-in one. */
export type ProblemSource = ProblemFile | string | Uint8Array;

/** The files that a problem names, such as a Gmsh mesh or a CSV table. */
export type Files = Record<string, Uint8Array | ArrayBuffer | string>;

export interface SolveOptions {
  /** Ends the run at once as `cancelled`, with its finished cycles. */
  signal?: AbortSignal;
  files?: Files;
}

/** A run under way. Iterating gives each cycle as it finishes, from the first. */
export interface Solving extends AsyncIterable<Cycle> {
  /** Rejects with a `SolverError` for bad input, or where the solver cannot run. Any other end resolves it. */
  readonly result: Promise<Report>;
}

/** Starts a run, in a worker. */
export function solve(problem: ProblemSource, options?: SolveOptions): Solving;

/** Why a problem was refused, or why the solver cannot run here. */
export class SolverError extends Error {
  private constructor();
  /** What is wrong and the remedy. `message` is the field followed by this. */
  readonly reason: string;
  /** Path of the field at fault, such as `boundary[0].value`. Empty for the problem as a whole; null if the problem is not at fault. */
  readonly field: string | null;
  /** Index of the offending character within a formula. */
  readonly position: number | null;
}
