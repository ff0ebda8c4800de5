// Points of the domain as a problem file gives them.

import type { Json } from "../shared/json.ts";

/** A place that is given by formulas has no grip, since a drag would overwrite them. */
export const isPlace = (value: Json | undefined): value is number[] =>
  Array.isArray(value) && value.every((coordinate) => typeof coordinate === "number");

/** Takes the rounding noise off a sum of short decimals. */
export const tidy = (value: number, size = Math.abs(value)) =>
  Number(value.toFixed(Math.min(100, Math.max(0, 11 - Math.floor(Math.log10(size || 1))))));

export const meanOf = (places: number[][]) =>
  places[0].map((_, axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);
