// The client's side of a run. It holds the result so far, so it can end the run without the engine's help.

import { toSolverError } from "./error";
import { toInput } from "./input";
import type { Job, Pool } from "./pool";
import type { Connect, Connection, EngineReply } from "./protocol";
import type { Input, UncheckedSource, Report, RunHandle, RunOptions, Stopped } from "./types";

const defaultSnapshotBytes = 12e6;

export class ClientRun implements RunHandle, Job {
  readonly result: Promise<Report>;
  paused = false;

  #resolve!: (report: Report) => void;
  #reject!: (error: unknown) => void;
  #report: Report = {
    stopped: "cancelled",
    message: null,
    cycles: [],
    probes: [],
    warnings: [],
    notes: [],
    history: null,
    lines: [],
    balance: null,
    memoryBytes: 0,
  };
  /** Null once the run has ended. */
  #input: Input | null = null;
  /** Counts connections, so that one that opens too late is recognised. */
  #attempt = 0;
  #connection: Connection | null = null;
  #stopping = false;

  constructor(
    private readonly connect: Connect,
    private readonly pool: Pool,
    problem: UncheckedSource,
    private options: RunOptions = {},
  ) {
    this.result = new Promise((resolve, reject) => {
      [this.#resolve, this.#reject] = [resolve, reject];
      this.#input = toInput(problem, options.files);
      // A caller may pause or stop the run before it takes a worker.
      queueMicrotask(() => this.#input && pool.add(this));
    });
  }

  get large(): boolean {
    return (this.#report.cycles.at(-1)?.memoryBytes ?? 0) > (this.options.takeTurnsAboveBytes ?? Infinity);
  }

  stop(): void {
    // Only the engine has the fields that are to be written, so the first call waits for them. A second call does not.
    if (!this.options.onFile || !this.#connection || this.#stopping) return this.#end("cancelled", null);
    this.#stopping = true;
    this.#connection.send({ type: "cancel" });
  }

  pause(): void {
    this.#setPaused(true);
  }

  resume(): void {
    this.#setPaused(false);
  }

  /** After an eviction the engine computes the finished cycles again, which gives the same numbers. */
  start(): void {
    const attempt = ++this.#attempt;
    const opened = (connection: Connection) => {
      if (attempt !== this.#attempt || !this.#input) return connection.close();
      const { onCycle, onFile, snapshotBytes = defaultSnapshotBytes } = this.options;
      this.#connection = connection;
      if (this.paused) connection.send({ type: "pause" });
      connection.send({
        type: "run",
        input: this.#input,
        skip: this.#report.cycles.length,
        snapshotBytes: onCycle ? snapshotBytes : 0,
        output: Boolean(onFile),
      });
    };
    this.connect((reply) => attempt === this.#attempt && this.#receive(reply))
      .then(opened)
      .catch((error) => this.#fail(error));
  }

  evict(): void {
    this.#attempt++;
    this.#connection?.close();
    this.#connection = null;
  }

  #setPaused(paused: boolean): void {
    if (paused === this.paused) return;
    this.paused = paused;
    this.#connection?.send({ type: paused ? "pause" : "resume" });
    this.pool.update();
  }

  #receive(reply: EngineReply): void {
    switch (reply.type) {
      case "progress":
        return this.options.onProgress?.(reply.progress);
      case "report":
        this.#keep(reply.report);
        if (reply.snapshot) this.options.onCycle?.(reply.snapshot);
        return this.pool.update();
      case "file":
        return this.options.onFile?.(reply.name, reply.bytes);
      case "done":
        this.#keep(reply.report);
        return this.#end(reply.report.stopped, reply.report.message);
      case "refused":
        return this.#fail(toSolverError(reply.error));
      case "broken":
        return this.#end(reply.stopped, reply.message);
    }
  }

  /** A repeated run must not take back cycles that were already reported. */
  #keep(report: Report): void {
    const known = this.#report.cycles;
    if (report.cycles.length < known.length) return;
    this.#report = { ...report, cycles: [...known, ...report.cycles.slice(known.length)] };
  }

  #end(stopped: Stopped, message: string | null): void {
    this.#resolve({ ...this.#report, stopped, message });
    this.#release();
  }

  #fail(error: unknown): void {
    this.#reject(error);
    this.#release();
  }

  #release(): void {
    this.#input = null;
    this.options = {};
    this.evict();
    this.pool.remove(this);
  }
}
