// What a problem asks, apart from how it is solved, and when an edit makes its reference value false.

import { objectOf, same, valueAt, without, withValue, type JsonObject } from "./json.ts";

export const REFERENCE = ["goal", "reference"];

const besideThePhysics = ["$schema", "version", "title", "notes", "goal", "method", "stop", "probes"];

const firstMesh = [
  ["domain", "cells"],
  ["domain", "size"],
  ["time", "steps"],
];

/** The fields on which the solution depends. */
export const physicsOf = (problem: JsonObject): JsonObject =>
  firstMesh.reduce((rest, path) => withValue(rest, path, undefined), without(problem, ...besideThePhysics));

/** The fields on which the true value of the goal depends. */
export const questionOf = (problem: JsonObject) => [
  physicsOf(problem),
  without(objectOf(problem.goal), "reference"),
];

/** An old reference would give a false "true error" for another question. A formula follows the parameters. */
export function withoutStaleReference(edited: JsonObject, before: JsonObject): JsonObject {
  const reference = valueAt(edited, REFERENCE);
  if (reference !== valueAt(before, REFERENCE)) return edited;
  const followed = Number.isFinite(Number(reference)) ? [] : ["parameters"];
  const holds = same(questionOf(without(edited, ...followed)), questionOf(without(before, ...followed)));
  return holds ? edited : withValue(edited, REFERENCE, undefined);
}
