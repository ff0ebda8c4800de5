// The problem with one more source, probe, profile, hole or region, placed where it can be seen and dragged on.

import { listOf, objectOf, textOf, valueAt, without, withValue, type JsonObject } from "../shared/json.ts";
import { isFlowAlone } from "../shared/quantities.ts";
import type { Description, Scene } from "../solver/types.ts";
import { middleOf } from "./edits.ts";

export type Addition = "Source" | "Probe" | "Profile" | "Hole" | "Region";

/** A Gmsh mesh cannot be changed, and a periodic box has no holes. */
export function additionsFor(problem: JsonObject, dimension: number): Addition[] {
  const { gmsh, periodic } = objectOf(problem.domain);
  const shapes: Addition[] = dimension === 2 && !periodic ? ["Hole", "Region"] : ["Region"];
  const ofU: Addition[] = isFlowAlone(problem) ? [] : ["Source", "Probe", "Profile"];
  return [...ofU, ...(gmsh ? [] : shapes)];
}

function freeName(stem: string, shapes: unknown[]): string {
  const taken = new Set(shapes.map((shape) => textOf(objectOf(shape).name)));
  let count = 1;
  while (taken.has(`${stem}${count}`)) count++;
  return `${stem}${count}`;
}

/** A box gives way to the outline, with all else that the domain has. */
export function withOutline(problem: JsonObject, outline: JsonObject): JsonObject {
  return withValue(problem, ["domain"], {
    outline,
    ...without(objectOf(problem.domain), "outline", "box", "cells"),
  });
}

function withShape(problem: JsonObject, stem: string, shape: JsonObject): JsonObject {
  const path = ["domain", `${stem}s`];
  const list = listOf(valueAt(problem, path));
  return withValue(problem, path, [...list, { ...shape, name: freeName(stem, list) }]);
}

export const withRegion = (problem: JsonObject, shape: JsonObject) => withShape(problem, "region", shape);

/** A box becomes an outline, whose sides have the same names. */
export function withHole(problem: JsonObject, shape: JsonObject): JsonObject {
  const { outline, box } = objectOf(problem.domain);
  return withShape(withOutline(problem, objectOf(outline ?? { box })), "hole", shape);
}

/** A domain's first circle is a true one. Later ones are as the earlier ones, which must not change. */
function withTrueCircles(problem: JsonObject): JsonObject {
  const { outline, holes, regions } = objectOf(problem.domain);
  const hasCircle = [outline, ...listOf(holes), ...listOf(regions)].some(
    (shape) => "circle" in objectOf(shape),
  );
  return hasCircle ? problem : withValue(problem, ["domain", "curved"], true);
}

/** Places along x, so that each new part lands beside the ones before, and one place across. */
const spots: Record<Addition, [along: number[], across: number]> = {
  Source: [[0.2, 0.3, 0.1, 0.4], 0.5],
  Probe: [[0.85, 0.7, 0.55, 0.4], 0.3],
  Profile: [[0.65, 0.35, 0.8, 0.2], 0.5],
  Hole: [[0.45, 0.62, 0.32, 0.9], 0.5],
  Region: [[0.5, 0.2, 0.8, 0.35], 0.5],
};

/** A source feeds `species`, if the problem has any. */
export function withAddition(
  problem: JsonObject,
  addition: Addition,
  scene: Scene,
  [low, high]: Description["bounds"],
  species?: string,
): JsonObject {
  const paths = {
    Source: species === undefined ? ["pointSources"] : ["species", species, "pointSources"],
    Probe: ["probes"],
    Profile: ["lines"],
    Hole: ["domain", "holes"],
    Region: ["domain", "regions"],
  };
  const inherited = addition === "Source" ? problem.pointSources : undefined;
  const list = listOf(valueAt(problem, paths[addition]) ?? inherited);
  const [along, across] = spots[addition];
  const at = middleOf(problem, scene, [along[list.length % along.length], across]);
  const sizes = low.map((from, axis) => high[axis] - from);
  const appended = (entry: JsonObject[string]) => withValue(problem, paths[addition], [...list, entry]);
  switch (addition) {
    case "Source":
      return appended({ at, rate: 1 });
    case "Probe":
      return appended(at);
    case "Profile": {
      const axis = Math.min(1, at.length - 1);
      return appended({ from: at.with(axis, low[axis]), to: at.with(axis, high[axis]) });
    }
    case "Region": {
      const corner = (side: number) =>
        at.map((middle, axis) => Number((middle + side * 0.12 * sizes[axis]).toPrecision(8)));
      return withRegion(problem, { box: [corner(-1), corner(1)] });
    }
    case "Hole": {
      const radius = Number(Math.min(0.08 * sizes[0], 0.2 * sizes[1]).toPrecision(2));
      return withHole(withTrueCircles(problem), { circle: at, radius });
    }
  }
}
