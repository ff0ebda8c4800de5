// A worker thread's script. Its first message brings the compiled module.

import { parentPort } from "node:worker_threads";
import { Engine } from "../engine";
import { nextTask } from "../tasks";

// Node loads its clock and its channels at their first use. That can be done while the module is still being compiled.
performance.now();
void nextTask();

parentPort?.once("message", (module: WebAssembly.Module) => {
  const engine = new Engine(module, (reply, transfer) => parentPort?.postMessage(reply, transfer));
  parentPort?.on("message", (request) => engine.receive(request));
});
