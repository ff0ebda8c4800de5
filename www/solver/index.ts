// The solver as the page and the element see it. The questions reject with a `SolverError` for bad input.

import { Asker } from "./asker";
import { connect } from "./browser/connect";
import { problemBytes, toInput } from "./input";
import type { Files, Frame, ProblemSource } from "./types";

export { startRun } from "./browser/start";
export { messageOf, SolverError } from "./error";
export { builtInProblems } from "./problems";
export type * from "./types";

const asker = new Asker(connect);

/** Checks a problem and says how it was understood. */
export const describe = async (problem: ProblemSource, files?: Files) =>
  asker.ask("describe", toInput(problem, files));

/** The first mesh, the boundary conditions, the goal and the flow. */
export const scene = async (problem: ProblemSource, files?: Files) =>
  asker.ask("scene", toInput(problem, files));

/** The exact solution at points of `dimension` coordinates each; null if it is not known. */
export const sampleExact = async (
  problem: ProblemSource,
  files: Files | undefined,
  points: Float64Array,
  time: number,
) => asker.ask("sampleExact", toInput(problem, files), points, time);

/** A frame as a VTU file. */
export const vtu = (frame: Frame) => asker.ask("vtu", frame);

/** A problem file as people save it, as clean JSON. */
export const normalize = async (file: Uint8Array | string) => asker.ask("normalize", problemBytes(file));
