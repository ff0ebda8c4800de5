// A species other than the first, drawn as the solution.

import type { Frame } from "../solver/types.ts";

export const speciesOf = (frame: Frame | undefined) => Object.keys(frame?.species ?? {});

/** The exact solution and the bounds that the data implies belong to the first species only. */
export const isLaterSpecies = (frame: Frame | undefined, name: string | undefined) =>
  speciesOf(frame).indexOf(name ?? "") > 0;

/** Pictures keep what they work out by frame, so each is made once. */
const made = new WeakMap<Float64Array, Frame>();

export function withSpecies(frame: Frame, name: string | undefined): Frame {
  const solution = name !== undefined && isLaterSpecies(frame, name) ? frame.species?.[name] : undefined;
  if (!solution) return frame;
  const own = made.get(solution) ?? { ...frame, solution };
  made.set(solution, own);
  return own;
}
