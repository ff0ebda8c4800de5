// Changes to a problem that touch more than one field.

import {
  listOf,
  objectOf,
  same,
  valueAt,
  without,
  withValue,
  type Json,
  type JsonObject,
  type Path,
} from "../shared/json.ts";
import { goalPaths } from "../shared/goals.ts";
import { withoutStaleReference } from "../shared/reference.ts";
import { builtInProblems } from "../solver/problems.ts";
import type { Scene } from "../solver/types.ts";

/** Drops a stale reference value that came with a built-in problem. One that the user typed is left alone. */
export function withoutInheritedReference(edited: JsonObject, before: JsonObject): JsonObject {
  const inherited = [...builtInProblems.values()].some(
    (one) => same(objectOf(one).goal, before.goal) && same(objectOf(one).goals, before.goals),
  );
  return inherited ? withoutStaleReference(edited, before) : edited;
}

/** Sets a field, and drops a `method`, `stop` or the like that this leaves empty. */
export function withField(problem: JsonObject, path: Path, value: Json | undefined): JsonObject {
  const top = String(path[0]);
  const edited = withValue(problem, path, value);
  // A species that loses its last condition or point source goes back to those of the whole problem.
  const list = path.slice(0, 3);
  if (top === "species" && path.length === 4 && same(valueAt(edited, list), []))
    return withValue(edited, list, undefined);
  const optional = [
    "method",
    "stop",
    "parameters",
    "goal",
    "goals",
    "boundary",
    "probes",
    "lines",
    "pointSources",
    "species",
    "tables",
  ].includes(top);
  const empty = same(edited[top], {}) || same(edited[top], []);
  return optional && empty ? without(edited, top) : edited;
}

/** Changes fields of `method`; undefined restores a default. */
export const withMethod = (problem: JsonObject, change: Record<string, Json | undefined>) =>
  Object.entries(change).reduce((edited, [key, value]) => withField(edited, ["method", key], value), problem);

export function withGoalAt(problem: JsonObject, at: number[]): JsonObject {
  const [goal] = goalPaths(problem);
  return withValue(withValue(problem, [...goal, "at"], at), [...goal, "reference"], undefined);
}

/**
 * A point inside the domain: the middle of a box, else the middle of the cell that is nearest to the middle.
 * `shares` aim at another place, as fractions of the bounding box.
 */
export function middleOf(
  problem: JsonObject,
  { dimension, points, cells }: Scene,
  shares: number[] = [],
): number[] {
  const axes = [...Array(dimension).keys()];
  const spans = axes.map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < points.length; i += dimension)
      [low, high] = [Math.min(low, points[i]), Math.max(high, points[i])];
    return {
      middle: low + (shares[axis] ?? 0.5) * (high - low),
      decimals: 4 - Math.floor(Math.log10(high - low)),
    };
  });
  let best = spans.map(({ middle }) => middle);
  let least = listOf(valueAt(problem, ["domain", "box"])).length > 0 ? 0 : Infinity;
  for (let first = 0; first < cells.length && least > 0; first += dimension + 1) {
    const centre = axes.map((axis) => {
      let sum = 0;
      for (let corner = 0; corner <= dimension; corner++)
        sum += points[cells[first + corner] * dimension + axis];
      return sum / (dimension + 1);
    });
    const distance = Math.hypot(...axes.map((axis) => centre[axis] - spans[axis].middle));
    if (distance < least) [best, least] = [centre, distance];
  }
  return best.map((value, axis) => Number(value.toFixed(Math.min(Math.max(spans[axis].decimals, 0), 100))));
}

/** A Gmsh mesh as the domain. */
export const withMesh = (problem: JsonObject, base64: string) =>
  withValue(problem, ["domain"], { gmsh: { base64 } });

const fileName = (path: string) => path.split(/[/\\]/).at(-1)?.toLowerCase();

/** The tables that read a file of this name. A dropped file arrives without its folder. */
export const tablesReading = (problem: JsonObject, file: string) =>
  Object.keys(objectOf(problem.tables)).filter((name) => {
    const source = valueAt(problem, ["tables", name, "csv"]);
    return typeof source === "string" && fileName(source) === fileName(file);
  });

/** A name for the table of a file: "Gauge 7.csv" gives Gauge_7. */
export const tableName = (file: string) =>
  file
    .replace(/\.\w+$/, "")
    .replace(/[^\p{L}\d]+/gu, "_")
    .replace(/^(?!\p{L})_?/u, "table_");

/** A CSV file inside the tables that read it, or else as a table that is named after it. */
export function withTable(problem: JsonObject, file: string, base64: string): JsonObject {
  const names = tablesReading(problem, file);
  return (names.length > 0 ? names : [tableName(file)]).reduce((changed, name) => {
    const table = without(objectOf(valueAt(changed, ["tables", name])), "rows");
    return withValue(changed, ["tables", name], { ...table, csv: { base64 } });
  }, problem);
}

/** Where a problem of one's own starts. */
export const blankProblem: JsonObject = {
  version: 1,
  title: "My problem",
  parameters: { eps: { value: 0.01, min: 1e-4, max: 1, scale: "log", label: "Diffusion" } },
  domain: {
    box: [
      [0, 0],
      [2, 1],
    ],
  },
  diffusion: "eps",
  velocity: [1, 0],
  source: "10*exp(-100*((x - 0.4)^2 + (y - 0.5)^2))",
  boundary: [{ on: "left", value: 0 }],
  goal: { type: "point", at: [1.5, 0.6] },
};
