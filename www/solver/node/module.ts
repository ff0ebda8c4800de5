// The package's entry point for Node.

import { solveWith } from "../solve";
import type { UncheckedSource, SolveOptions, Solving } from "../types";
import { startRun } from "./start";

export { SolverError } from "../error";

export const solve = (problem: UncheckedSource, options?: SolveOptions): Solving =>
  solveWith(startRun, problem, options);
