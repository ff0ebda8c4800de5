// Mirrors the state in the address. What no link holds (unreadable text, a large mesh, the undo steps)
// goes into the browser's history entry, which outlasts a reload.

import { fileFields } from "../shared/files.ts";
import type { JsonObject } from "../shared/json.ts";
import { screenHash, sharedHash } from "./link.ts";
import { sharedOf, type PageState, type Work } from "./state.ts";

/** Safari refuses more than about three changes of address a second. */
const INTERVAL_MILLISECONDS = 350;

const ENTRY_VERSION = 1;

export interface Entry {
  state: PageState;
  /** The last problem that gave a picture. */
  solved: JsonObject | undefined;
}

const BACKUP_KEY = "goalmesh.entry";

const entryOf = (stored: (Entry & { version?: number }) | null): Entry | undefined =>
  stored?.version === ENTRY_VERSION ? stored : undefined;

export const storedEntry = () => entryOf(history.state);

/** The entry to start from. Chromium drops the history's state if a reload overtakes a change of the address. */
export function startingEntry(): Entry | undefined {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  let entry = storedEntry();
  attempt(() => {
    const backup = sessionStorage.getItem(BACKUP_KEY);
    sessionStorage.removeItem(BACKUP_KEY);
    if (navigation?.type === "reload") entry ??= entryOf(JSON.parse(backup ?? "null"));
  });
  return entry;
}

/** A sandboxed frame may refuse, and an entry may be too large; the page then goes on without. */
function attempt(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
  }
}

/** Each undo step would store its own copy of a mesh or a CSV file. */
const isSmall = ({ problem, pinned }: Work) =>
  ![problem, ...pinned].some((one) => fileFields(one).length > 0);

export class Address {
  #timer: ReturnType<typeof setTimeout> | undefined;
  #behind = false;
  /** Counts writes and moves, so that a slow write cannot land in a later entry. */
  #turn = 0;

  constructor(private readonly current: () => Entry) {}

  /** To be called after each change of state. */
  update(): void {
    this.#behind = true;
    if (this.#timer !== undefined) return;
    void this.#write();
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      if (this.#behind) this.update();
    }, INTERVAL_MILLISECONDS);
  }

  /** Stores the state at once, with a backup for `startingEntry`, for a page that is about to be left. */
  leave(): void {
    this.#flush();
    attempt(() => sessionStorage.setItem(BACKUP_KEY, JSON.stringify(history.state)));
  }

  #flush(hash?: string): void {
    const { state, solved } = this.current();
    const work = {
      ...state.work,
      past: state.work.past.filter(isSmall),
      future: state.work.future.filter(isSmall),
    };
    attempt(() =>
      history.replaceState({ version: ENTRY_VERSION, state: { ...state, work }, solved }, "", hash),
    );
  }

  /** Drops the writes that were meant for the entry that has just been left. */
  moved(): void {
    this.#turn++;
    this.#behind = false;
  }

  /** Finishes this entry and starts a new one, so that the browser's Back button returns here. */
  async push(hash: string): Promise<void> {
    await this.#write();
    this.moved();
    attempt(() => history.pushState(null, "", hash));
  }

  async #write(): Promise<void> {
    this.#behind = false;
    const turn = ++this.#turn;
    const { state } = this.current();
    const hash = state.screen.name === "solve" ? await sharedHash(sharedOf(state)) : undefined;
    if (turn === this.#turn) this.#flush(hash ?? screenHash(state.screen));
  }
}
