// The messages between a client and an engine, which usually lives in a worker.

import type { ErrorData } from "./error";
import type { Queries } from "./queries";
import type { Input, Progress, Report, Snapshot } from "./types";

export interface RunRequest {
  type: "run";
  input: Input;
  /** Cycles that the client already has. */
  skip: number;
  /** 0 asks for no frames. */
  snapshotBytes: number;
  /** Send the table and the fields as files. */
  output: boolean;
}

export type EngineRequest =
  | RunRequest
  | { type: "pause" | "resume" | "cancel" }
  | { type: "query"; name: keyof Queries; args: unknown[] };

export type EngineReply =
  | { type: "progress"; progress: Progress }
  /** The run so far: sent when it begins and after each cycle. */
  | { type: "report"; report: Report; snapshot?: Snapshot }
  | { type: "file"; name: string; bytes: Uint8Array }
  | { type: "done"; report: Report }
  | { type: "answer"; value: unknown }
  | { type: "refused"; error: ErrorData }
  /** The engine is gone, or no longer usable. */
  | { type: "broken"; stopped: "failed" | "max-memory"; message: string };

/** A client's end of an engine. After `close`, no reply arrives and the engine's memory is free. */
export interface Connection {
  send(request: EngineRequest): void;
  close(): void;
}

/** Starts an engine. Rejects with a `SolverError` where the solver cannot run. */
export type Connect = (receive: (reply: EngineReply) => void) => Promise<Connection>;

export const workerDied = (detail?: string): EngineReply => ({
  type: "broken",
  stopped: "failed",
  message: `The solver's worker ended unexpectedly${detail ? ` (${detail})` : ""}. Run it again; if that fails too, set a lower stop.maxMemoryMB.`,
});
