// Where a problem keeps its goals: one in `goal`, or several by name in `goals`.

import { objectOf, textOf, valueAt, type JsonObject, type Path } from "./json.ts";

/** At least one, since a problem that names no goal has the default. */
export function goalPaths(problem: object): Path[] {
  const names = Object.keys(objectOf(objectOf(problem).goals));
  return names.length > 0 ? names.map((name) => ["goals", name]) : [["goal"]];
}

export const goalTypeOf = (goal: JsonObject) => textOf(goal.type) || (goal.at ? "point" : "integral");

/** The goal that a cycle's own fields and the curve over time are of. */
export const firstGoal = (problem: object): JsonObject =>
  objectOf(valueAt(objectOf(problem), goalPaths(problem)[0]));
