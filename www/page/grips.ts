// The points by which parts of a problem are dragged on the picture, and the problem that each move gives.

import {
  isObject,
  listOf,
  objectOf,
  textOf,
  valueAt,
  withValue,
  type Json,
  type JsonObject,
  type Path,
} from "../shared/json.ts";

export interface Grip {
  name: string;
  look: "source" | "probe" | "shape" | "corner";
  at: number[];
  moved(to: number[]): JsonObject;
}

/** More grips than this would hide the shape. */
const MAX_CORNERS = 40;

/** A place that is given by formulas has no grip, since a drag would overwrite them. */
export const isPlace = (value: Json | undefined): value is number[] =>
  Array.isArray(value) && value.every((coordinate) => typeof coordinate === "number");

/** Takes the rounding noise off a sum of short decimals. */
export const tidy = (value: number, size = Math.abs(value)) =>
  Number(value.toFixed(Math.min(100, Math.max(0, 11 - Math.floor(Math.log10(size || 1))))));

export const meanOf = (places: number[][]) =>
  places[0].map((_, axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);

function pointGrip(problem: JsonObject, path: Path, name: string, look: Grip["look"]): Grip[] {
  const at = valueAt(problem, path);
  return isPlace(at) ? [{ name, look, at, moved: (to) => withValue(problem, path, to) }] : [];
}

export function pointGrips(problem: JsonObject): Grip[] {
  return [
    ...listOf(problem.pointSources).flatMap((_, i) =>
      pointGrip(problem, ["pointSources", i, "at"], `Source ${i + 1}`, "source"),
    ),
    ...listOf(problem.probes).flatMap((_, i) => pointGrip(problem, ["probes", i], `Probe ${i + 1}`, "probe")),
  ];
}

function circleGrips(problem: JsonObject, path: Path, name: string): Grip[] {
  const { circle, radius } = objectOf(valueAt(problem, path));
  if (!isPlace(circle)) return [];
  const centre = pointGrip(problem, [...path, "circle"], name, "shape");
  if (typeof radius !== "number") return centre;
  const moved = ([x, y]: number[]) =>
    withValue(
      problem,
      [...path, "radius"],
      Number(Math.hypot(x - circle[0], y - circle[1]).toPrecision(3)) || radius,
    );
  return [...centre, { name: `${name}, radius`, look: "corner", at: [circle[0] + radius, circle[1]], moved }];
}

/** The first grip moves the whole shape, and the others resize it. */
function gripsOfShape(problem: JsonObject, path: Path, name: string): Grip[] {
  const shape = valueAt(problem, path);
  if (!isObject(shape)) return [];
  if ("circle" in shape) return circleGrips(problem, path, name);
  const list = [...path, "box" in shape ? "box" : "polygon"];
  const corners = listOf(valueAt(problem, list));
  if (corners.length === 0 || !corners.every(isPlace)) return [];
  const at = meanOf(corners);
  const shifted = (to: number[]) =>
    corners.map((corner) =>
      corner.map((value, axis) => tidy(value + to[axis] - at[axis], Math.abs(value) + Math.abs(to[axis]))),
    );
  const whole: Grip = { name, look: "shape", at, moved: (to) => withValue(problem, list, shifted(to)) };
  if (corners.length > MAX_CORNERS) return [whole];
  return [
    whole,
    ...corners.flatMap((_, i) => pointGrip(problem, [...list, i], `${name}, corner ${i + 1}`, "corner")),
  ];
}

export function shapeGrips(problem: JsonObject): Grip[] {
  const domain = objectOf(problem.domain);
  const all = (key: string, kind: string) =>
    listOf(domain[key]).flatMap((shape, i) =>
      gripsOfShape(problem, ["domain", key, i], `${kind} ${textOf(objectOf(shape).name) || i + 1}`),
    );
  const lineEnds = listOf(problem.lines).flatMap((_, i) =>
    ["from", "to"].flatMap((end) => pointGrip(problem, ["lines", i, end], `Line ${i + 1}, ${end}`, "corner")),
  );
  return [...all("holes", "Hole"), ...all("regions", "Region"), ...lineEnds];
}
