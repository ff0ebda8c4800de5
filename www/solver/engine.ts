// Drives the WebAssembly module: one run, or any number of queries. It works the same on any thread.

import { instantiate, type Bindings, type Run } from "../generated/bindings";
import { isErrorData, messageOf } from "./error";
import type { EngineReply, EngineRequest, RunRequest } from "./protocol";
import { createQueries } from "./queries";
import { buffersOf, takeSnapshot } from "./snapshot";
import { startFrameOf } from "./start-frame";
import { nextTask } from "./tasks";

/** How long the thread is kept from its other tasks, unless a single step takes longer. */
const sliceMilliseconds = 12;
const progressMilliseconds = 80;

function replyTo(error: unknown): EngineReply {
  if (isErrorData(error)) return { type: "refused", error };
  const text = messageOf(error);
  if (/out of memory|alloc|capacity overflow/i.test(text)) {
    const message =
      "The solver could get no more memory. Loosen the tolerance, or close other programs and tabs.";
    return { type: "broken", stopped: "max-memory", message };
  }
  return { type: "broken", stopped: "failed", message: `The solver met a fault of its own: ${text}` };
}

export class Engine {
  /** An instance of its own, since WebAssembly memory never shrinks and is freed only as a whole. */
  readonly #bindings: Promise<Bindings>;
  #paused = false;
  #cancelled = false;
  #wake?: () => void;

  constructor(
    module: WebAssembly.Module,
    private readonly send: (reply: EngineReply, transfer?: ArrayBuffer[]) => void,
  ) {
    this.#bindings = instantiate(module);
    // The first request reports a failure.
    this.#bindings.catch(() => undefined);
  }

  receive(request: EngineRequest): void {
    if (request.type === "run" || request.type === "query") {
      this.#bindings
        .then((bindings) => {
          if (request.type === "run") return this.#run(bindings, request);
          const query = createQueries(bindings)[request.name] as (...args: unknown[]) => unknown;
          this.send({ type: "answer", value: query(...request.args) });
        })
        .catch((error) => this.send(replyTo(error)));
      return;
    }
    this.#paused = request.type === "pause";
    this.#cancelled ||= request.type === "cancel";
    if (!this.#paused) this.#wake?.();
  }

  async #run(bindings: Bindings, { input, skip, snapshotBytes, output }: RunRequest): Promise<void> {
    const run = new bindings.Run(new bindings.CheckedProblem(input.bytes, input.files), output);
    this.send({ type: "report", report: run.report() });
    const startFrame = startFrameOf(bindings, input);
    let [lastYield, lastProgress] = [-Infinity, -Infinity];
    for (;;) {
      if (performance.now() - lastYield > sliceMilliseconds) {
        await this.#yieldToRequests(run);
        lastYield = performance.now();
      }
      if (this.#cancelled) run.cancel();
      const step = run.step();
      if (step.type === "done") break;
      if (step.value.cycle < skip) continue;
      if (step.type === "cycle") {
        const snapshot = takeSnapshot(run, step.value, snapshotBytes, startFrame);
        this.send({ type: "report", report: run.report(), snapshot }, snapshot.frames.flatMap(buffersOf));
        if (output) this.#sendFile("convergence.csv", run.csv());
      } else if (performance.now() - lastProgress > progressMilliseconds) {
        lastProgress = performance.now();
        this.send({ type: "progress", progress: step.value });
      }
    }
    const report = run.report();
    if (output) run.writeFields((name, bytes) => this.#sendFile(name, bytes));
    this.send({ type: "done", report });
  }

  /** Lets requests arrive, and waits out a pause, which does not count as the run's time. */
  async #yieldToRequests(run: Run): Promise<void> {
    await nextTask();
    const start = performance.now();
    if (!this.#paused) return;
    await new Promise<void>((resolve) => (this.#wake = resolve));
    run.discount((performance.now() - start) / 1000);
  }

  #sendFile(name: string, bytes: Uint8Array<ArrayBuffer>): void {
    this.send({ type: "file", name, bytes }, [bytes.buffer]);
  }
}
