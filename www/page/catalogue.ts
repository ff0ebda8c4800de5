// The built-in problems, as the page presents them.

import { objectOf, same, type JsonObject } from "../shared/json.ts";
import { latest } from "../components/results.ts";
import { defaultView } from "../render/view.ts";
import { builtInProblems } from "../solver/problems.ts";
import { viewFor } from "./first-view.ts";
import type { Shared } from "./state.ts";

export const FIRST_PROBLEM = "hump-quick";

/** The gallery's order, by field of use. */
const fieldsOfUse: [title: string, names: string[]][] = [
  [
    "Rivers, groundwater and air",
    [
      "river-spill",
      "river-outfall",
      "plume-past-lens",
      "leaking-tank",
      "tracer-test",
      "column-1d",
      "puff-3d",
    ],
  ],
  [
    "Heat",
    ["hot-cylinder", "cooled-wall", "heated-cavity", "double-glazing", "lagged-pipe", "insulated-wall-1d"],
  ],
  [
    "Reactions and growth",
    ["micromixer", "oxygen-sag", "decay-chain", "catalyst-pellet", "reaction-front-1d"],
  ],
  [
    "Tests of numerical methods",
    [
      FIRST_PROBLEM,
      "cylinder-wake",
      "rotating-blob",
      "slotted-cylinder",
      "skew-flow",
      "u-turn",
      "plate-with-hole",
      "burgers-shock",
      "wall-layer-1d",
      "wall-layer-3d",
      "hump-3d",
    ],
  ],
  [
    "The examples of Schwegler, Bruchhäuser and Bause",
    ["hump", "hump-l2", "hump-uniform", "layer-l2", "layer-mean", "layer-point"],
  ],
];

/** Every built-in problem under a title. Those that no field of use lists come last. */
export function shelves(): [title: string, names: string[]][] {
  const listed = new Set(fieldsOfUse.flatMap(([, names]) => names));
  const others = [...builtInProblems.keys()].filter((name) => !listed.has(name));
  return others.length > 0 ? [...fieldsOfUse, ["More problems", others]] : fieldsOfUse;
}

/** scripts/pictures.js makes them. */
const thumbnails = import.meta.glob<string>("./thumbnails/*.webp", { eager: true, import: "default" });

export const thumbnailOf = (name: string): string | undefined => thumbnails[`./thumbnails/${name}.webp`];

/** These say more as a surface than as a map. */
const surfaces = new Set([
  FIRST_PROBLEM,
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
  const view = surfaces.has(name)
    ? { ...defaultView, style: "surface" as const }
    : viewFor(objectOf(problem));
  return problem && { problem: objectOf(problem), pinned: [], view, moment: latest };
}

/** The name of the built-in problem that this one is, unchanged. */
export const builtInName = (problem: JsonObject) =>
  [...builtInProblems].find(([, one]) => same(one, problem))?.[0];
