// Requests to end the run: Ctrl-C or SIGTERM.

import type { EventEmitter } from "node:events";

/** One Ctrl-C can arrive twice: from the terminal, and again from a parent such as npx that forwards it. */
const repeatMilliseconds = 1000;

/** Calls `listener` once for each request. Signals that closely follow a request belong to it. */
export function onInterrupt(listener: () => void, source: EventEmitter = process): void {
  let isRepeat = false;
  const receive = () => {
    if (isRepeat) return;
    isRepeat = true;
    setTimeout(() => (isRepeat = false), repeatMilliseconds).unref();
    listener();
  };
  for (const signal of ["SIGINT", "SIGTERM"]) source.on(signal, receive);
}
