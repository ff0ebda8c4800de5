// Fetching an element's problem, and the files that it names.

import { namedFiles } from "../shared/files";
import { objectOf, pathText, type JsonObject } from "../shared/json";
import { normalize, SolverError, type Files, type UncheckedSource } from "../solver";
import { problemBytes } from "../solver/input";

export interface Loaded {
  problem: JsonObject;
  files: Files;
}

async function download(address: string, base: string, field: string, signal: AbortSignal) {
  const refuse = (why: string) => new SolverError(`Cannot load ${address}: ${why}`, field);
  let response: Response;
  try {
    response = await fetch(new URL(address, base), { signal });
    if (response.ok) return { bytes: new Uint8Array(await response.arrayBuffer()), url: response.url };
  } catch {
    throw refuse(
      location.protocol === "file:"
        ? "a page that is opened as a file may not read other files. Put the problem inside the element."
        : "it was blocked or cannot be reached. A file on another site must be served with Access-Control-Allow-Origin.",
    );
  }
  throw refuse(`the server answered ${response.status}. Check the address.`);
}

/** A script element may still be arriving while the page is being read. */
async function inlineText(element: Element): Promise<string> {
  const page = element.ownerDocument;
  if (page.readyState === "loading") {
    await new Promise((resolve) => page.addEventListener("DOMContentLoaded", resolve, { once: true }));
  }
  const text = element.querySelector(":scope > script")?.textContent;
  if (text?.trim()) return text;
  throw new SolverError(
    'No problem is given. Set problem="hump" or src, or put JSON in a script element inside.',
    "",
  );
}

/** `problem` comes first, then `src`, then the element's content. */
export async function loadProblem(
  element: Element & { problem: UncheckedSource | null; src: string | null },
  signal: AbortSignal,
): Promise<Loaded> {
  const { problem: given, src, baseURI } = element;
  const { bytes, url } =
    src && !given
      ? await download(src, baseURI, "", signal)
      : { bytes: problemBytes(given || (await inlineText(element))), url: baseURI };
  const problem = objectOf(JSON.parse(await normalize(bytes)));
  const files = [...namedFiles(problem)].map(
    async ([name, field]) => [name, (await download(name, url, pathText(field), signal)).bytes] as const,
  );
  return { problem, files: Object.fromEntries(await Promise.all(files)) };
}
