// The full page as one HTML file, with a problem saved inside it.

import { scriptJson } from "../shared/json.ts";

const offlineSlot = /(<script id="goalmesh-state" type="application\/json">)[^<]*/;

const stateElement = document.getElementById("goalmesh-state");

/** The offline page's own text, taken before anything is drawn into it. */
const ownText = stateElement && `<!doctype html>\n${document.documentElement.outerHTML}`;

/** The full page as one HTML file, in which `offlineState()` returns `state`. */
export async function offlinePage(state: unknown): Promise<string> {
  const text = ownText ?? (await (await fetch("offline.html")).text());
  if (!offlineSlot.test(text)) throw new Error("This site has no offline.html beside its page.");
  return text.replace(offlineSlot, (_, opening: string) => opening + scriptJson(state));
}

/** What was saved into this offline page; null anywhere else. */
export const offlineState = (): unknown => JSON.parse(stateElement?.textContent || "null");
