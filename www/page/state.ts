// All that the page shows follows from one PageState.

import type { JsonObject } from "../shared/json.ts";
import type { Moment } from "../components/results.ts";
import type { View } from "../render/view.ts";
import type { Sketch } from "./polygons.ts";
import type { Undoable } from "./undo.ts";

/** With the current run, one for each colour of the charts. */
export const MAX_PINNED = 3;

/** What undo and redo move through. */
export interface Work {
  /** As it was typed: the solver may refuse it. */
  problem: JsonObject;
  /** The problem's text, if it was last typed or opened as text. While it cannot be read, `problem` is older. */
  text: string | null;
  /** Problems whose runs stand beside the current one. */
  pinned: readonly JsonObject[];
}

/** What a link holds. */
export interface Shared {
  problem: JsonObject;
  pinned: readonly JsonObject[];
  view: View;
  moment: Moment;
}

export type Screen =
  | { name: "solve" }
  | { name: "problems" }
  | { name: "lessons"; lesson: string | null }
  | { name: "manual"; place: string };

/** What can be folded out above the picture. */
export type Drawer = "colours" | "numerics" | "help";

export interface PageState {
  screen: Screen;
  work: Undoable<Work>;
  view: View;
  moment: Moment;
  editing: boolean;
  drawer?: Drawer;
  /** The part of the boundary whose condition stands under the picture. */
  edge?: string;
  sketch?: Sketch;
}

export function sharedOf({ work, view, moment }: PageState): Shared {
  return { problem: work.present.problem, pinned: work.present.pinned, view, moment };
}
