// A later species, or a computed flow's speed or pressure, drawn as the solution.

import type { Frame } from "../shared/data.ts";
import { memoize } from "./memo.ts";

const speedOf = memoize(({ velocity, dimension, solution }: Frame) =>
  solution.map((_, node) => Math.hypot(...velocity!.subarray(node * dimension, (node + 1) * dimension))),
);

function valuesOf(frame: Frame, name: string): Float64Array | undefined {
  const index = Object.keys(frame.species ?? {}).indexOf(name);
  if (index >= 0) return index > 0 ? frame.species?.[name] : undefined;
  if (name === "speed") return frame.velocity && speedOf(frame);
  return name === "pressure" ? frame.pressure : undefined;
}

/** Pictures keep what they work out by frame, so each is made once. */
const made = new WeakMap<Float64Array, Frame>();

/** The frame itself for its first species, which alone has a true error. */
export function withSpecies(frame: Frame, name: string | undefined): Frame {
  const solution = name === undefined ? undefined : valuesOf(frame, name);
  if (!solution) return frame;
  const own = made.get(solution) ?? { ...frame, solution, error: undefined };
  made.set(solution, own);
  return own;
}
