// The named parts of the boundary: where they lie, and their conditions in plain words.

import { listOf, objectOf, textOf, without, withValue, type Json, type JsonObject } from "../shared/json.ts";
import { isPlace, meanOf } from "./grips.ts";

export type EdgeKind = "wall" | "inlet" | "outlet" | "held";

export const edgeKinds: Record<EdgeKind, { words: string; key: string }> = {
  wall: { words: "a closed wall", key: "totalFlux" },
  inlet: { words: "an inlet", key: "inflow" },
  outlet: { words: "an outlet or a bank: nothing diffuses through", key: "flux" },
  held: { words: "held at a value", key: "value" },
};

export const takesValue = (kind: EdgeKind) => kind === "inlet" || kind === "held";

const namesOf = ({ on }: JsonObject) => (on === undefined ? undefined : [on].flat().map(textOf));

/** Nothing if its condition is more than plain words can say. */
export function conditionOn(problem: JsonObject, name: string): { kind: EdgeKind; value?: Json } | undefined {
  if (problem.boundary === undefined && problem.exact !== undefined)
    return { kind: "held", value: problem.exact };
  const entry = listOf(problem.boundary)
    .map(objectOf)
    .find((one) => namesOf(one)?.includes(name) ?? true);
  if (!entry) return { kind: "outlet" };
  const kind = (Object.keys(edgeKinds) as EdgeKind[]).find((one) => edgeKinds[one].key in entry);
  if (!kind || entry.where !== undefined) return undefined;
  const value = entry[edgeKinds[kind].key];
  if (takesValue(kind)) return { kind, value };
  return value === 0 ? { kind } : undefined;
}

/** Gives one part its own condition. All other parts keep theirs. */
export function withCondition(
  problem: JsonObject,
  name: string,
  kind: EdgeKind,
  value: Json = 0,
): JsonObject {
  const implied =
    problem.boundary === undefined && problem.exact !== undefined ? [{ value: problem.exact }] : undefined;
  const others = (implied ?? listOf(problem.boundary).map(objectOf)).flatMap((entry: JsonObject) => {
    const names = namesOf(entry);
    if (!names?.includes(name)) return [entry];
    const on = names.filter((other) => other !== name);
    return on.length === 0 ? [] : [{ on: on.length > 1 ? on : on[0], ...without(entry, "on") }];
  });
  return withValue(
    problem,
    ["boundary"],
    [{ on: name, [edgeKinds[kind].key]: takesValue(kind) ? value : 0 }, ...others],
  );
}

function sidesOf(
  { box, polygon, circle, radius, name, names }: JsonObject,
  bounds?: number[][],
): [string, number[]][] {
  const corners = listOf(polygon);
  if (corners.length > 1 && corners.every(isPlace)) {
    return corners.map((corner, i) => [
      textOf(listOf(names)[i] ?? name),
      meanOf([corner, corners[(i + 1) % corners.length]]),
    ]);
  }
  if (isPlace(circle) && typeof radius === "number") return [[textOf(name), [circle[0] - radius, circle[1]]]];
  const [low, high] = box === undefined ? [] : (bounds ?? listOf(box));
  if (!isPlace(low) || !isPlace(high)) return [];
  const middle = meanOf([low, high]);
  const sides = [
    ["left", "right"],
    ["bottom", "top"],
  ].slice(0, low.length);
  return sides.flatMap((pair, axis) =>
    pair.map((side, end): [string, number[]] => [
      textOf(name) || (bounds ? side : ""),
      middle.with(axis, [low, high][end][axis]),
    ]),
  );
}

/** A place on each of these parts, where the problem file itself tells one. `bounds` are those of the whole domain. */
export function edgePlaces(
  problem: JsonObject,
  names: readonly string[],
  bounds: number[][],
): [string, number[]][] {
  const domain = objectOf(problem.domain);
  const sides = [
    ...sidesOf(objectOf(domain.outline ?? domain), bounds),
    ...listOf(domain.holes).flatMap((hole) => sidesOf(objectOf(hole))),
  ];
  return names.flatMap((name) => sides.filter(([side]) => side === name).slice(0, 1));
}
