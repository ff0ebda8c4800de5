// Decides whether an edit changes the true value of the goal, and so invalidates its `reference`.

import { objectOf, same, valueAt, without, withValue, type JsonObject } from "./json.ts";

const nonPhysicalFields = [
  "$schema",
  "version",
  "title",
  "notes",
  "label",
  "unit",
  "goal",
  "goals",
  "method",
  "stop",
  "probes",
  "lines",
];

const firstMesh = [
  ["domain", "cells"],
  ["domain", "size"],
  ["time", "steps"],
];

/** The fields on which the solution depends. */
export const physicsOf = (problem: JsonObject): JsonObject =>
  firstMesh.reduce((rest, path) => withValue(rest, path, undefined), without(problem, ...nonPhysicalFields));

/** The fields on which the true value of the goal at a path depends. */
export const physicsAndGoalOf = (problem: JsonObject, goal = ["goal"]) => [
  physicsOf(problem),
  without(objectOf(valueAt(problem, goal)), "reference", "tolerance", "relativeTolerance", "label", "unit"),
];

/** Drops the reference values that the edit has invalidated. One that is a formula stays valid when parameters change. */
export function withoutStaleReference(edited: JsonObject, before: JsonObject): JsonObject {
  const goals = [["goal"], ...Object.keys(objectOf(edited.goals)).map((name) => ["goals", name])];
  return goals.reduce((problem, goal) => {
    const path = [...goal, "reference"];
    const reference = valueAt(problem, path);
    if (reference !== valueAt(before, path)) return problem;
    const followed = Number.isFinite(Number(reference)) ? [] : ["parameters"];
    const holds = same(
      physicsAndGoalOf(without(problem, ...followed), goal),
      physicsAndGoalOf(without(before, ...followed), goal),
    );
    return holds ? problem : withValue(problem, path, undefined);
  }, edited);
}
