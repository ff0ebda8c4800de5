// The part of the page's address after the #, which no server sees. docs/page.md gives the format.

import { isObject, listOf, objectOf, same } from "../shared/json.ts";
import { readView } from "../render/view.ts";
import { builtIn, builtInName } from "./catalogue.ts";
import { pack, unpack } from "./packing.ts";
import { MAX_PINNED, type Screen, type Shared } from "./state.ts";

/** Browsers take more, but mail programs and course platforms cut long addresses. */
export const MAX_LINK_LENGTH = 8000;

/** No real problem packs this well, so larger ones are not tried. */
const MAX_TEXT_LENGTH = 50 * MAX_LINK_LENGTH;

/** Deeper than any problem, and far from the depth at which comparing two would exhaust the stack. */
const MAX_NESTING = 40;

const DAMAGED =
  "This link is damaged: it was probably cut short when it was copied. Ask for it again, or for the problem file.";

export interface Link {
  screen: Screen;
  shared?: Shared;
  /** Why the link could not be followed. */
  errorMessage?: string;
}

const solve: Screen = { name: "solve" };

const isShallow = (value: unknown, depth: number): boolean =>
  typeof value !== "object" ||
  value === null ||
  (depth > 0 && Object.values(value).every((part) => isShallow(part, depth - 1)));

/** What a link or an offline page holds. All but the problem may be missing or out of range. */
export function readShared(value: unknown): Shared | undefined {
  const { problem, pinned, view, moment } = objectOf(value);
  if (!isObject(problem) || !isShallow(value, MAX_NESTING)) return undefined;
  const { cycle, time } = objectOf(moment);
  return {
    problem,
    pinned: listOf(pinned).filter(isObject).slice(0, MAX_PINNED),
    view: readView(view),
    moment: { cycle: typeof cycle === "number" ? cycle : null, time: typeof time === "number" ? time : null },
  };
}

async function readPacked(letters: string): Promise<Link> {
  // A link at the end of a sentence is often copied with the punctuation.
  const text = await unpack(letters.replace(/[.,;:!?)\]]+$/, "")).catch(() => "");
  try {
    const shared = readShared(JSON.parse(text));
    return shared ? { screen: solve, shared } : { screen: solve, errorMessage: DAMAGED };
  } catch {
    return { screen: solve, errorMessage: DAMAGED };
  }
}

export async function readLink(hash: string): Promise<Link> {
  const [key, value] = [...new URLSearchParams(hash.replace(/^#/, ""))].at(0) ?? ["solve", ""];
  switch (key) {
    case "solve":
    case "problems":
      return { screen: { name: key } };
    case "lessons":
    case "lesson":
      return { screen: { name: "lessons", lesson: value || null } };
    case "manual":
      return { screen: { name: "manual", place: value } };
    case "problem": {
      const shared = builtIn(value);
      if (shared) return { screen: solve, shared };
      return {
        screen: { name: "problems" },
        errorMessage: `No built-in problem is called “${value}”. Choose one below.`,
      };
    }
    case "v1":
      return readPacked(value);
    default: {
      const later =
        "This link was made by a later version of goalmesh. Open it there, or ask for the problem file.";
      return { screen: solve, errorMessage: /^v\d+$/.test(key) ? later : DAMAGED };
    }
  }
}

/** Nothing if it is too large for a link. */
export async function sharedHash(shared: Shared): Promise<string | undefined> {
  const name = builtInName(shared.problem);
  if (name && same(shared, builtIn(name))) return `#problem=${name}`;
  const text = JSON.stringify(shared);
  if (text.length > MAX_TEXT_LENGTH) return undefined;
  const hash = `#v1=${await pack(text)}`;
  return hash.length <= MAX_LINK_LENGTH ? hash : undefined;
}

export function screenHash(screen: Screen): string {
  if (screen.name === "manual" && screen.place) return `#manual=${encodeURI(screen.place)}`;
  return screen.name === "lessons" && screen.lesson
    ? `#lesson=${encodeURIComponent(screen.lesson)}`
    : `#${screen.name}`;
}
