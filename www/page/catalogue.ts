// The built-in problems, as the page presents them.

import { objectOf, same, type JsonObject } from "../shared/json.ts";
import { latest } from "../components/results.ts";
import { defaultView } from "../render/view.ts";
import { builtInProblems } from "../solver/problems.ts";
import type { Shared } from "./state.ts";

export const FIRST_PROBLEM = "hump";

/** These say more as a surface than as a map. */
const surfaces = new Set([
  "hump",
  "hump-l2",
  "hump-uniform",
  "rotating-blob",
  "slotted-cylinder",
  "skew-flow",
]);

/** A built-in problem in the view in which it opens. */
export function builtIn(name: string): Shared | undefined {
  const problem = builtInProblems.get(name);
  const view = surfaces.has(name) ? { ...defaultView, style: "surface" as const } : defaultView;
  return problem && { problem: objectOf(problem), pinned: [], view, moment: latest };
}

/** The name of the built-in problem that this one is, unchanged. */
export const builtInName = (problem: JsonObject) =>
  [...builtInProblems].find(([, one]) => same(one, problem))?.[0];
