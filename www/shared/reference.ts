// Decides whether an edit changes the true value of the goal, and so invalidates `goal.reference`.

import { objectOf, same, valueAt, without, withValue, type JsonObject } from "./json.ts";

export const REFERENCE = ["goal", "reference"];

const nonPhysicalFields = ["$schema", "version", "title", "notes", "goal", "method", "stop", "probes"];

const firstMesh = [
  ["domain", "cells"],
  ["domain", "size"],
  ["time", "steps"],
];

/** The fields on which the solution depends. */
export const physicsOf = (problem: JsonObject): JsonObject =>
  firstMesh.reduce((rest, path) => withValue(rest, path, undefined), without(problem, ...nonPhysicalFields));

/** The fields on which the true value of the goal depends. */
export const physicsAndGoalOf = (problem: JsonObject) => [
  physicsOf(problem),
  without(objectOf(problem.goal), "reference"),
];

/** Drops a reference value that the edit has invalidated. One that is a formula stays valid when parameters change. */
export function withoutStaleReference(edited: JsonObject, before: JsonObject): JsonObject {
  const reference = valueAt(edited, REFERENCE);
  if (reference !== valueAt(before, REFERENCE)) return edited;
  const followed = Number.isFinite(Number(reference)) ? [] : ["parameters"];
  const holds = same(
    physicsAndGoalOf(without(edited, ...followed)),
    physicsAndGoalOf(without(before, ...followed)),
  );
  return holds ? edited : withValue(edited, REFERENCE, undefined);
}
