// The levels of the contour lines. They lie evenly along the colour bar.

import { linearTicks } from "../shared/ticks.ts";
import { shareOf, type Field } from "./field.ts";
import type { View } from "./view.ts";

/** As shares of the colour bar. */
export interface Contours {
  /** Any one level. */
  origin: number;
  step: number;
}

/** A level this near an end of the bar is left out, since it would trace the noise on a plateau. */
export const CONTOUR_MARGIN = 0.01;

export const CONTOUR_WIDTH = 1.3;

const MOST_CONTOURS = 100;

/** On a logarithmic scale, the levels are the powers of ten. */
export function contoursOf(field: Field | undefined, { contours }: View): Contours | undefined {
  if (field?.name !== "solution" || contours === undefined) return undefined;
  const [low, high] = field.range;
  if (field.scale === "log") {
    const step = 1 / Math.log10(high / low);
    return { origin: shareOf(field, 1) % step, step };
  }
  const [first, second] = linearTicks(low, high, 10).marks.map(({ value }) => value);
  const usable = contours !== "auto" && (high - low) / contours <= MOST_CONTOURS;
  const spacing = usable ? contours : second - first;
  if (!(spacing > 0)) return undefined;
  return { origin: shareOf(field, Math.ceil(low / spacing) * spacing), step: spacing / (high - low) };
}

/** The level that is nearest to a place on the bar, unless that one is left out. */
export function nearestContour({ origin, step }: Contours, share: number): number | undefined {
  const level = origin + step * Math.round((share - origin) / step);
  return Math.abs(level - 0.5) < 0.5 - CONTOUR_MARGIN ? level : undefined;
}
