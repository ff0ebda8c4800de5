// A worker thread's script.

import { parentPort, workerData } from "node:worker_threads";
import { Engine } from "../engine";

const engine = new Engine(workerData, (reply, transfer) => parentPort?.postMessage(reply, transfer));
parentPort?.on("message", (request) => engine.receive(request));
