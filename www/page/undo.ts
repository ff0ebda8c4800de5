// A value with the values before and after it. Nothing is changed in place.

const MAX_STEPS = 100;

export interface Undoable<T> {
  past: readonly T[];
  present: T;
  future: readonly T[];
  /** What the last change touched, while further changes to it still count as the same step. */
  gesture?: string;
}

export const undoable = <T>(present: T): Undoable<T> => ({ past: [], present, future: [] });

/** Changes in a row with the same `gesture`, such as the keys of one word or one drag of a slider, undo as one. */
export function record<T>(history: Undoable<T>, present: T, gesture?: string): Undoable<T> {
  const continues = gesture !== undefined && gesture === history.gesture;
  const past = continues ? history.past : [...history.past, history.present].slice(-MAX_STEPS);
  return { past, present, future: [], gesture };
}

export function undo<T>(history: Undoable<T>): Undoable<T> {
  const present = history.past.at(-1);
  if (present === undefined) return history;
  return { past: history.past.slice(0, -1), present, future: [history.present, ...history.future] };
}

export function redo<T>(history: Undoable<T>): Undoable<T> {
  const [present, ...future] = history.future;
  if (present === undefined) return history;
  return { past: [...history.past, history.present], present, future };
}
