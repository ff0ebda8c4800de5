// The named parts of the boundary, and where they lie.

import { listOf, objectOf, textOf, type JsonObject } from "../shared/json.ts";
import { isPlace, meanOf } from "./places.ts";
import { withoutConditionsOn } from "./conditions.ts";

export interface Edge {
  name: string;
  /** Pairs of places; in 1D, one place twice. */
  segments: number[][][];
  ofHole: boolean;
}

/** The sides of a box, by axis. */
export const sideNames = [
  ["left", "right"],
  ["bottom", "top"],
  ["back", "front"],
];

const CIRCLE_SEGMENTS = 48;

/** The corners of a plane shape, if they are plain numbers. */
function cornersOf({ box, polygon, circle, radius }: JsonObject): number[][] {
  if (isPlace(circle) && typeof radius === "number") {
    return Array.from({ length: CIRCLE_SEGMENTS }, (_, i) => {
      const angle = (2 * Math.PI * i) / CIRCLE_SEGMENTS;
      return [circle[0] + radius * Math.cos(angle), circle[1] + radius * Math.sin(angle)];
    });
  }
  const corners = listOf(box ?? polygon);
  if (corners.length < 2 || !corners.every(isPlace)) return [];
  if (box === undefined) return corners;
  const [[left, bottom], [right, top]] = corners;
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

function sidesOf(shape: JsonObject, ofHole: boolean): Edge[] {
  const names = listOf(shape.names);
  return cornersOf(shape).flatMap((corner, i, corners) =>
    [names[i], shape.name].map((name) => ({
      name: textOf(name),
      segments: [[corner, corners[(i + 1) % corners.length]]],
      ofHole,
    })),
  );
}

/** Those of these parts whose place the problem file itself tells. `bounds` are those of the whole domain. */
export function edgesOf(problem: JsonObject, names: readonly string[], bounds: number[][]): Edge[] {
  const domain = objectOf(problem.domain);
  const outline = objectOf(domain.outline ?? domain);
  if (domain.gmsh !== undefined || bounds[0].length > 2) return [];
  const outer = outline.box
    ? { ...outline, box: bounds, names: ["bottom", "right", "top", "left"] }
    : outline;
  const sides =
    bounds[0].length === 1
      ? bounds.map((end, i) => ({ name: sideNames[0][i], segments: [[end, end]], ofHole: false }))
      : [...sidesOf(outer, false), ...listOf(domain.holes).flatMap((hole) => sidesOf(objectOf(hole), true))];
  return names.flatMap((name) => {
    const own = sides.filter((side) => side.name === name);
    return own.length > 0 ? [{ ...own[0], segments: own.flatMap(({ segments }) => segments) }] : [];
  });
}

/**
 * Where its name stands: on top of a hole, and otherwise on its most central segment.
 * There it keeps off the middle, where a hole's name or a new corner is likely to be.
 */
export function placeOf({ segments, ofHole }: Edge): number[] {
  if (ofHole) return segments.flat().reduce((a, b) => (b[1] > a[1] ? b : a));
  const centre = meanOf(segments.flat());
  const distance = (segment: number[][]) =>
    Math.hypot(...meanOf(segment).map((value, axis) => value - centre[axis]));
  const ends = segments.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const [first] = ends.toSorted((a, b) => a[0] - b[0] || b[1] - a[1]);
  return meanOf([first, meanOf(ends)]);
}

/** A click counts within this many pixels. */
const REACH = 12;

/** The part that a click was on. `pixel` is the size of one along each axis. */
export function edgeAt(edges: readonly Edge[], at: number[], pixel: number[]): Edge | undefined {
  const gap = (segment: number[][]) => {
    const [[x, y], [endX, endY]] = segment.map((end) =>
      end.map((value, axis) => (value - at[axis]) / pixel[axis]),
    );
    const [dx, dy] = [endX - x, endY - y];
    const share = Math.min(1, Math.max(0, -(x * dx + y * dy) / (dx * dx + dy * dy || 1)));
    return Math.hypot(x + share * dx, y + share * dy);
  };
  const gaps = edges.map(({ segments }) =>
    segments.reduce((least, one) => Math.min(least, gap(one)), Infinity),
  );
  const least = Math.min(...gaps);
  return least <= REACH ? edges[gaps.indexOf(least)] : undefined;
}

/** The names of the boundary that the problem file itself gives. */
export function namesIn(problem: JsonObject): string[] {
  const domain = objectOf(problem.domain);
  const outline = objectOf(domain.outline ?? domain);
  const sides = sideNames.slice(0, listOf(listOf(outline.box)[0]).length).flat();
  const shapes = [outline, ...listOf(domain.holes).map(objectOf)];
  return [...sides, ...shapes.flatMap(({ name, names }) => [name, ...listOf(names)].map(textOf))];
}

/** After a change of the domain, drops the conditions on the parts that it no longer has. */
export function withoutLostEdges(
  edited: JsonObject,
  before: JsonObject,
  formerNames = namesIn(before),
): JsonObject {
  const kept = namesIn(edited);
  return withoutConditionsOn(
    edited,
    formerNames.filter((name) => !kept.includes(name)),
  );
}
