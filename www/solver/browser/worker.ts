// A worker's script. Its first message brings the compiled module, and is answered with the name of a lock or null.

import { Engine } from "../engine";

/** The worker holds this lock until it ends, so that the page can tell when this worker is gone. Sandboxes and plain HTTP have no locks. */
function holdLock(): Promise<string | null> {
  return new Promise<string>((resolve, reject) => {
    const name = `goalmesh ${crypto.randomUUID()}`;
    navigator.locks.request(name, () => new Promise(() => resolve(name))).catch(reject);
  }).catch(() => null);
}

self.onmessageerror = () => {
  throw new Error("a message could not be read");
};

self.onmessage = async ({ data: module }: MessageEvent<WebAssembly.Module>) => {
  const engine = new Engine(module, (reply, transfer) => self.postMessage(reply, { transfer }));
  self.onmessage = ({ data }) => engine.receive(data);
  self.postMessage(await holdLock());
};
