// The problem with one more source, probe, hole or region, placed where it can be seen and dragged on.

import { listOf, objectOf, textOf, without, withValue, type JsonObject } from "../shared/json.ts";
import type { Description, Scene } from "../solver/types.ts";
import { middleOf } from "./edits.ts";

export type Addition = "Source" | "Probe" | "Hole" | "Region";

/** A Gmsh mesh cannot be changed, and a periodic box has no holes. */
export function additionsFor(problem: JsonObject, dimension: number): Addition[] {
  const { gmsh, periodic } = objectOf(problem.domain);
  const shapes: Addition[] = dimension === 2 && !periodic ? ["Hole", "Region"] : ["Region"];
  return ["Source", "Probe", ...(gmsh ? [] : shapes)];
}

function freeName(stem: string, shapes: unknown[]): string {
  const taken = new Set(shapes.map((shape) => textOf(objectOf(shape).name)));
  let count = 1;
  while (taken.has(`${stem}${count}`)) count++;
  return `${stem}${count}`;
}

/** Places along x, so that each new part lands beside the ones before. */
const spots = {
  Source: [0.2, 0.3, 0.1, 0.4],
  Probe: [0.85, 0.7, 0.55, 0.4],
  Hole: [0.45, 0.62, 0.32, 0.9],
  Region: [0.5, 0.2, 0.8, 0.35],
};

export function withAddition(
  problem: JsonObject,
  addition: Addition,
  scene: Scene,
  [low, high]: Description["bounds"],
): JsonObject {
  const domain = objectOf(problem.domain);
  const lists = {
    Source: problem.pointSources,
    Probe: problem.probes,
    Hole: domain.holes,
    Region: domain.regions,
  };
  const list = listOf(lists[addition]);
  const across = { Source: 0.5, Probe: 0.3, Hole: 0.5, Region: 0.5 }[addition];
  const at = middleOf(problem, scene, [spots[addition][list.length % 4], across]);
  if (addition === "Source") return withValue(problem, ["pointSources"], [...list, { at, rate: 1 }]);
  if (addition === "Probe") return withValue(problem, ["probes"], [...list, at]);
  const sizes = low.map((from, axis) => high[axis] - from);
  const short = (value: number) => Number(value.toPrecision(8));
  if (addition === "Region") {
    const box = [-1, 1].map((side) => at.map((middle, axis) => short(middle + side * 0.12 * sizes[axis])));
    return withValue(problem, ["domain", "regions"], [...list, { box, name: freeName("region", list) }]);
  }
  const radius = Number(Math.min(0.05 * sizes[0], 0.2 * sizes[1]).toPrecision(2));
  // A box becomes an outline, whose sides have the same names.
  const outline = domain.outline ?? { box: domain.box };
  const holes = [...list, { circle: at, radius, name: freeName("hole", list) }];
  return withValue(problem, ["domain"], { outline, ...without(domain, "box", "cells"), holes });
}
