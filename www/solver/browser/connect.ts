// An engine in a worker or, where the page allows none, on the main thread.

import { Engine } from "../engine";
import { workerDied, type Connect, type Connection, type EngineReply } from "../protocol";
import { compiledModule } from "./compile";
import InlineWorker from "./worker?worker&inline";

type Receive = (reply: EngineReply) => void;

/** The script is a blob, which works from any origin and from a file. Rejects if the worker does not start. */
async function connectWorker(receive: Receive): Promise<Connection> {
  const worker = new InlineWorker({ name: "goalmesh" });
  const watching = new AbortController();
  const close = () => {
    watching.abort();
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  };
  const onError = (handle: (detail?: string) => void) => {
    worker.onerror = (event) => {
      event.preventDefault();
      handle(event.message);
    };
  };

  const lock = await new Promise<string | null>((resolve, reject) => {
    onError(reject);
    worker.onmessage = ({ data }) => resolve(data);
    // The worker starts while the module is being compiled.
    compiledModule()
      .then((module) => worker.postMessage(module))
      .catch(reject);
  }).catch((error) => {
    close();
    throw error;
  });

  const died = (detail?: string) => {
    if (!watching.signal.aborted) receive(workerDied(detail));
  };
  onError(died);
  worker.onmessage = ({ data }) => receive(data);
  // A worker that the browser ends fires no event, but its lock comes free.
  if (lock) navigator.locks.request(lock, { signal: watching.signal }, () => died()).catch(() => undefined);
  return { send: (request) => worker.postMessage(request), close };
}

function connectHere(module: WebAssembly.Module, receive: Receive): Connection {
  // Replies wait for the engine's slice to end, so that a listener's error or request cannot fall into a step.
  let engine: Engine | null = new Engine(module, (reply) => queueMicrotask(() => engine && receive(reply)));
  return {
    send: (request) => engine?.receive(request),
    close() {
      engine?.receive({ type: "cancel" });
      engine = null;
    },
  };
}

let workersStart = true;

export const connect: Connect = async (receive) => {
  if (workersStart) {
    try {
      return await connectWorker(receive);
    } catch {
      workersStart = false;
    }
  }
  return connectHere(await compiledModule(), receive);
};
