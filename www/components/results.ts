// What a run has produced so far, within a memory budget, and the part of it that is on show.

import type { ExactSampler } from "../shared/data.ts";
import { firstGoal } from "../shared/goals.ts";
import type { Frame, UncheckedProblem, Report, Scene, Snapshot } from "../solver/types.ts";

/** Never changed in place: a new cycle makes a new object. */
export interface Results {
  problem: UncheckedProblem;
  scene: Scene | undefined;
  exact: ExactSampler;
  /** One for each finished cycle, and at least one. An earlier one may have lost frames to the budget. */
  snapshots: readonly Snapshot[];
  /** Once the run has ended. */
  report?: Report;
}

/** Which cycle and time are on show. Null follows the newest cycle, and the time that matters to the goal. */
export interface Moment {
  cycle: number | null;
  /** As a share of the end time. */
  time: number | null;
}

export const latest: Moment = { cycle: null, time: null };

const frameBytes = (frame: Frame) =>
  [...Object.values(frame), ...Object.values(frame.species ?? {})].reduce<number>(
    (sum, part) => sum + (ArrayBuffer.isView(part) ? part.byteLength : 0),
    0,
  );

export const snapshotBytes = ({ frames }: Snapshot) =>
  frames.reduce((sum, frame) => sum + frameBytes(frame), 0);

/**
 * Thins out earlier cycles, the largest first, until all fit in `budget` bytes. They lose every other time until
 * only the end time is left, and only then that. The newest cycle stays whole, and every cycle keeps its numbers.
 */
export function withinBudget(snapshots: readonly Snapshot[], budget: number): Snapshot[] {
  const kept = [...snapshots];
  const sizes = kept.map(snapshotBytes);
  for (const fewest of [1, 0]) {
    while (sizes.reduce((sum, size) => sum + size, 0) > budget) {
      const candidates = [...kept.keys()].slice(0, -1).filter((index) => kept[index].frames.length > fewest);
      if (candidates.length === 0) break;
      const largest = candidates.reduce((a, b) => (sizes[b] > sizes[a] ? b : a));
      const { frames } = kept[largest];
      const thinned = fewest === 0 ? [] : frames.filter((_, index) => (frames.length - index) % 2 === 1);
      kept[largest] = { ...kept[largest], frames: thinned };
      sizes[largest] = snapshotBytes(kept[largest]);
    }
  }
  return kept;
}

/** The item at the least distance; of several, the first. */
export function nearest<Item>(items: readonly Item[], distance: (item: Item) => number): Item | undefined {
  return items.reduce<Item | undefined>(
    (a, b) => (a === undefined || distance(b) < distance(a) ? b : a),
    undefined,
  );
}

export const drawableOf = (results: Results | undefined) =>
  results?.snapshots.filter(({ frames }) => frames.length > 0) ?? [];

/** The time of the goal's peak or arrival. Any other goal is best seen at the end time. */
export function keyTimeOf({ problem }: Results, { cycle }: Snapshot): number | undefined {
  return cycle.time ?? (firstGoal(problem).when === "first" ? (cycle.goal ?? undefined) : undefined);
}

/** The cycle and the frame nearest to a moment, of those that are kept. */
export function shownAt(results: Results | undefined, { cycle, time }: Moment) {
  const drawable = drawableOf(results);
  const snapshot =
    cycle === null ? drawable.at(-1) : nearest(drawable, (one) => Math.abs(one.cycle.cycle - cycle));
  const last = snapshot?.frames.at(-1);
  if (!results || !snapshot || !last) return { snapshot, frame: last };
  const wanted = time === null ? (keyTimeOf(results, snapshot) ?? last.time) : time * last.time;
  return { snapshot, frame: nearest(snapshot.frames, (frame) => Math.abs(frame.time - wanted)) };
}
