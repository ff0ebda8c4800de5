// The points by which parts of a problem are dragged on the picture, and the problem that each move gives.

import {
  isObject,
  listOf,
  objectOf,
  textOf,
  valueAt,
  withValue,
  type JsonObject,
  type Path,
} from "../shared/json.ts";
import { goalPaths } from "../shared/goals.ts";
import { withoutLostEdges } from "./edges.ts";
import { withField } from "./edits.ts";
import { isPlace, meanOf, tidy } from "./places.ts";
import { withCorner } from "./polygons.ts";

export interface Grip {
  name: string;
  look: "source" | "probe" | "shape" | "corner";
  at: number[];
  moved(to: number[]): JsonObject;
  removed?(): JsonObject;
  /** It may leave the domain's bounding box. */
  unbounded?: boolean;
}

/** More grips than this would hide the shape. */
const MAX_CORNERS = 40;

function pointGrip(
  problem: JsonObject,
  path: Path,
  name: string,
  look: Grip["look"],
  removed?: Grip["removed"],
): Grip[] {
  const at = valueAt(problem, path);
  return isPlace(at) ? [{ name, look, at, moved: (to) => withValue(problem, path, to), removed }] : [];
}

const removal = (problem: JsonObject, path: Path) => () =>
  withoutLostEdges(withField(problem, path, undefined), problem);

/** The first goal has a handle of the picture's own, unless the problem is `refused`. */
export function pointGrips(problem: JsonObject, refused: boolean): Grip[] {
  const sources = (list: Path, whose = "") =>
    listOf(valueAt(problem, list)).flatMap((_, i) =>
      pointGrip(
        problem,
        [...list, i, "at"],
        `Source ${i + 1}${whose}`,
        "source",
        removal(problem, [...list, i]),
      ),
    );
  return [
    ...sources(["pointSources"]),
    ...Object.keys(objectOf(problem.species)).flatMap((name) =>
      sources(["species", name, "pointSources"], ` of ${name}`),
    ),
    ...listOf(problem.probes).flatMap((_, i) =>
      pointGrip(problem, ["probes", i], `Probe ${i + 1}`, "probe", removal(problem, ["probes", i])),
    ),
    ...goalPaths(problem)
      .slice(refused ? 0 : 1)
      .flatMap((goal) => pointGrip(problem, [...goal, "at"], ["Goal", ...goal.slice(1)].join(" "), "probe")),
  ];
}

function circleGrips(problem: JsonObject, path: Path, name: string): Grip[] {
  const { circle, radius } = objectOf(valueAt(problem, path));
  if (!isPlace(circle)) return [];
  const centre = pointGrip(problem, [...path, "circle"], name, "shape", removal(problem, path));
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
  const moved = (to: number[]) => withValue(problem, list, shifted(to));
  return [
    { name, look: "shape", at, moved, removed: removal(problem, path) },
    ...cornerGrips(problem, path, name),
  ];
}

function cornerGrips(problem: JsonObject, path: Path, name: string): Grip[] {
  const isBox = valueAt(problem, [...path, "box"]) !== undefined;
  const list = [...path, isBox ? "box" : "polygon"];
  const corners = listOf(valueAt(problem, list));
  if (corners.length > MAX_CORNERS) return [];
  return corners.flatMap((_, i) =>
    pointGrip(
      problem,
      [...list, i],
      `${name}, corner ${i + 1}`,
      "corner",
      corners.length > 3 ? () => withCorner(problem, path, i, undefined) : undefined,
    ),
  );
}

const OUTLINE = ["domain", "outline"];

function shapesOf(problem: JsonObject): [path: Path, name: string][] {
  const all = (key: string, kind: string) =>
    listOf(valueAt(problem, ["domain", key])).map((shape, i): [Path, string] => [
      ["domain", key, i],
      `${kind} ${textOf(objectOf(shape).name) || i + 1}`,
    ]);
  return [...all("holes", "Hole"), ...all("regions", "Region")];
}

export function shapeGrips(problem: JsonObject): Grip[] {
  const lineEnds = listOf(problem.lines).flatMap((_, i) =>
    ["from", "to"].flatMap((end) =>
      pointGrip(
        problem,
        ["lines", i, end],
        `Line ${i + 1}, ${end}`,
        "corner",
        removal(problem, ["lines", i]),
      ),
    ),
  );
  const outline = valueAt(problem, [...OUTLINE, "polygon"]) ? cornerGrips(problem, OUTLINE, "Outline") : [];
  return [
    ...outline.map((grip) => ({ ...grip, unbounded: true })),
    ...shapesOf(problem).flatMap(([path, name]) => gripsOfShape(problem, path, name)),
    ...lineEnds,
  ];
}

/** On each side of each polygon, the place for one more corner. */
export function insertions(problem: JsonObject): { name: string; at: number[]; made(): JsonObject }[] {
  return [[OUTLINE, "Outline"] as const, ...shapesOf(problem)].flatMap(([path, name]) => {
    const corners = listOf(valueAt(problem, [...path, "polygon"]));
    if (corners.length >= MAX_CORNERS || !corners.every(isPlace)) return [];
    return corners.map((corner, i) => {
      const next = corners[(i + 1) % corners.length];
      const at = meanOf([corner, next]).map((value) => tidy(value));
      return {
        name: `${name}: add a corner after corner ${i + 1}`,
        at,
        made: () => withCorner(problem, path, i, at),
      };
    });
  });
}
