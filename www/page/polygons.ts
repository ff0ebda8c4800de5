// Polygons that are drawn on the picture, and their corners.

import { listOf, objectOf, valueAt, without, withValue, type JsonObject, type Path } from "../shared/json.ts";
import { withHole, withOutline, withRegion } from "./additions.ts";
import { withoutLostEdges } from "./edges.ts";
import { meanOf } from "./places.ts";

export const polygonRoles = { hole: "a hole", region: "a region", outline: "the outline" };

/** A polygon that is being drawn. */
export interface Sketch {
  role: keyof typeof polygonRoles;
  corners: number[][];
}

/** The names that a box has, so that its conditions still apply: the two ends along x, and the two chains between them. */
function namesAsOfBox(corners: number[][]): string[] {
  const middles = corners.map((corner, i) => meanOf([corner, corners[(i + 1) % corners.length]]));
  const along = middles.map(([x]) => x);
  const [left, right] = [Math.min(...along), Math.max(...along)].map((x) => along.indexOf(x));
  const area = corners.reduce((sum, [x, y], i) => sum + x * middles[i][1] - y * middles[i][0], 0);
  const stepsFromLeft = (i: number) => (i - left + corners.length) % corners.length;
  return corners.map((_, i) => {
    if (along[i] === along[left]) return "left";
    if (along[i] === along[right]) return "right";
    return stepsFromLeft(i) < stepsFromLeft(right) === area > 0 ? "bottom" : "top";
  });
}

export function withPolygon(problem: JsonObject, { role, corners: polygon }: Sketch): JsonObject {
  if (role === "hole") return withHole(problem, { polygon });
  if (role === "region") return withRegion(problem, { polygon });
  const former = without(
    objectOf(valueAt(problem, ["domain", "outline"])),
    "box",
    "circle",
    "radius",
    "sides",
  );
  return withoutLostEdges(
    withOutline(problem, { ...former, polygon, names: namesAsOfBox(polygon) }),
    problem,
  );
}

/** Puts a new corner after one of a shape's, or with no place, takes that corner away. Sides keep their names. */
export function withCorner(
  problem: JsonObject,
  shape: Path,
  index: number,
  at: number[] | undefined,
): JsonObject {
  const { polygon, names } = objectOf(valueAt(problem, shape));
  const corners = at ? listOf(polygon).toSpliced(index + 1, 0, at) : listOf(polygon).toSpliced(index, 1);
  const edited = withValue(problem, [...shape, "polygon"], corners);
  if (!Array.isArray(names)) return edited;
  if (at) return withValue(edited, [...shape, "names"], names.toSpliced(index, 0, names[index]));
  // Two sides become one, which takes the name that would otherwise be lost.
  const isOnlyOne = names.filter((name) => name === names[index]).length === 1;
  const merged = isOnlyOne ? names.with(index - 1, names[index]) : names;
  return withoutLostEdges(withValue(edited, [...shape, "names"], merged.toSpliced(index, 1)), problem);
}
