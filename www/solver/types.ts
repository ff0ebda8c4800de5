// What the solver takes and gives. Most of it is defined in Rust.

import type { Cycle, Frame, Progress, Report, SlabSummary } from "../generated/bindings";
import type { Files } from "./public";

export type { Description, Frame, Phase, Progress, SlabSummary, Slider } from "../generated/bindings";
export type { Scene } from "../shared/data";
export type { Cycle, Files, Report, SolveOptions, Solving, Stopped } from "./public";

/** A parsed problem file that nothing has checked yet. */
export type UncheckedProblem = Record<string, unknown>;

/** A problem as a caller gives it: an object, the text or bytes of its file, or the name of a built-in one. */
export type UncheckedSource = object | string | Uint8Array;

/** A problem file with the files that it names. */
export interface Input {
  bytes: Uint8Array;
  files: Record<string, Uint8Array>;
}

/** A finished cycle, ready to draw. */
export interface Snapshot {
  cycle: Cycle;
  slabs: SlabSummary[];
  /** A sample of the slabs, in the order of time and always with the last. A frame's `time` is its slab's `end`. */
  frames: Frame[];
}

export interface RunOptions {
  files?: Files;
  /** Bound on the size of one snapshot, which its last frame alone may exceed. 0 asks for no frames. */
  snapshotBytes?: number;
  /** Above this much memory the run counts as large. Only one large run has a worker at a time. */
  takeTurnsAboveBytes?: number;
  onProgress?: (progress: Progress) => void;
  onCycle?: (snapshot: Snapshot) => void;
  /** Receives the convergence table after each cycle, and the fields of the last cycle at the end. */
  onFile?: (name: string, bytes: Uint8Array) => void;
}

export interface RunHandle {
  /** Rejects with a `SolverError` for bad input or a browser that cannot run the solver. Any other end resolves it. */
  result: Promise<Report>;
  /** Ends the run at once as `cancelled`, with its finished cycles. No callback follows. */
  stop(): void;
  pause(): void;
  resume(): void;
}
