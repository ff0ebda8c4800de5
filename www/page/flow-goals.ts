// The questions that are usually asked of a computed flow.

import { listOf, objectOf, type JsonObject } from "../shared/json.ts";
import { namesOf } from "./conditions.ts";

/** The discharge through its last open end, and for a viscous flow, the drag on a wall. Nothing without a flow. */
export function flowGoals({ flow, domain }: JsonObject, boundaryNames: readonly string[]): JsonObject[] {
  if (flow === undefined) return [];
  const entries = listOf(objectOf(flow).boundary).map(objectOf);
  const outlet = entries.findLast(({ pressure }) => pressure !== undefined)?.on;
  // The names of holes come last.
  const wall = boundaryNames.findLast((name) => entries.every((entry) => !namesOf(entry)?.includes(name)));
  const discharge = { type: "discharge", ...(outlet !== undefined && { on: outlet }) };
  const direction = objectOf(domain).symmetry === "axial" ? [0, 1] : [1, 0];
  const force = { type: "force", ...(wall !== undefined && { on: wall }), direction };
  return objectOf(flow).model === "darcy" ? [discharge] : [discharge, force];
}
