// The solver as the page and the element see it. The queries reject with a `SolverError` for bad input.

import { QueryClient } from "./query-client";
import { connect } from "./browser/connect";
import { problemBytes, toInput } from "./input";
import type { Files, Frame, UncheckedSource } from "./types";

export { startRun } from "./browser/start";
export { messageOf, SolverError } from "./error";
export { builtInProblems } from "./problems";
export type * from "./types";

const queryClient = new QueryClient(connect);

/** Checks a problem and says how it was understood. */
export const describe = async (problem: UncheckedSource, files?: Files) =>
  queryClient.ask("describe", toInput(problem, files));

/** The first mesh, the boundary conditions, the goal and the flow. */
export const scene = async (problem: UncheckedSource, files?: Files) =>
  queryClient.ask("scene", toInput(problem, files));

/** The exact solution at points of `dimension` coordinates each; null if it is not known. */
export const sampleExact = async (
  problem: UncheckedSource,
  files: Files | undefined,
  points: Float64Array,
  time: number,
) => queryClient.ask("sampleExact", toInput(problem, files), points, time);

/** A frame as a VTU file. */
export const vtu = (frame: Frame) => queryClient.ask("vtu", frame);

/** A problem file as people save it, as clean JSON. */
export const normalize = async (file: Uint8Array | string) =>
  queryClient.ask("normalize", problemBytes(file));
