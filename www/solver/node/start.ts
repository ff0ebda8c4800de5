// An engine in a worker thread, which keeps the event loop free and can be ended at any moment.

import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { Pool } from "../pool";
import { workerDied, type Connect } from "../protocol";
import { ClientRun } from "../run";
import type { UncheckedSource, RunHandle, RunOptions } from "../types";

/** The build puts all of Node's files into one folder. */
const folder = dirname(fileURLToPath(import.meta.url));

let compiled: WebAssembly.Module | undefined;

export const compiledModule = () =>
  (compiled ??= new WebAssembly.Module(readFileSync(join(folder, "goalmesh.wasm"))));

// Options such as --input-type belong to the main script alone.
const newWorker = () => new Worker(join(folder, "worker.js"), { execArgv: [] });

let spare: Worker | undefined;

/** Starts the next run's worker now, so that it boots while the module is compiled and the problem is read. */
export function prepareWorker(): void {
  (spare = newWorker()).unref();
}

const connect: Connect = async (receive) => {
  const worker = spare ?? newWorker();
  spare = undefined;
  worker.ref();
  worker.postMessage(compiledModule());
  worker.on("message", receive);
  worker.on("error", (error) => receive(workerDied(error.message)));
  worker.on("exit", () => receive(workerDied()));
  return {
    send: (request) => worker.postMessage(request),
    close() {
      worker.off("message", receive).removeAllListeners("exit");
      void worker.terminate();
    },
  };
};

const pool = new Pool(availableParallelism());

export const startRun = (problem: UncheckedSource, options?: RunOptions): RunHandle =>
  new ClientRun(connect, pool, problem, options);
