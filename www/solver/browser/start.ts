import { Pool } from "../pool";
import { ClientRun } from "../run";
import type { UncheckedSource, RunHandle, RunOptions } from "../types";
import { connect } from "./connect";

/** One for the whole page. It leaves a core for drawing, but two runs can always be compared. */
const pool = new Pool(Math.min(4, Math.max(2, (globalThis.navigator?.hardwareConcurrency ?? 0) - 1)));

export const startRun = (problem: UncheckedSource, options?: RunOptions): RunHandle =>
  new ClientRun(connect, pool, problem, options);
