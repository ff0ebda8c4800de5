// The solver as the page and the element see it. Nothing here blocks the main thread.

import type { Description, Files, Frame, ProblemSource, RunHandle, RunOptions, Scene } from "./types";

export { messageOf, SolverError } from "./error";
export { builtInProblems } from "./problems";
export type * from "./types";

export declare function startRun(problem: ProblemSource, options?: RunOptions): RunHandle;

/** Checks a problem and says how it was understood. */
export declare function describe(problem: ProblemSource, files?: Files): Promise<Description>;

/** The first mesh, the boundary conditions, the goal and the flow. */
export declare function scene(problem: ProblemSource, files?: Files): Promise<Scene>;

/** The exact solution at points of `dimension` coordinates each; null if it is not known. */
export declare function sampleExact(
  problem: ProblemSource,
  files: Files | undefined,
  points: Float64Array,
  time: number,
): Promise<Float64Array | null>;

/** A frame as a VTU file. */
export declare function vtu(frame: Frame): Promise<Uint8Array<ArrayBuffer>>;

/** A problem file as people save it, as clean JSON. */
export declare function normalize(file: Uint8Array | string): Promise<string>;
