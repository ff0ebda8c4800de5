// What a problem computes, by the names and units that its author gave.

import { objectOf, textOf } from "./json.ts";

export interface NamedQuantity {
  /** The name of a species, `speed` or `pressure`. Absent for a lone u. */
  key?: string;
  name: string;
  unit: string;
}

/** "Nitrate (mg/l)" */
export const withUnit = ({ name, unit }: NamedQuantity) => (unit ? `${name} (${unit})` : name);

export function isFlowAlone(problem: unknown): boolean {
  const { flow, diffusion, dispersivity, species } = objectOf(problem);
  return flow !== undefined && (diffusion ?? dispersivity ?? species) === undefined;
}

/** The species, or else u alone, which is called `plainName` if it has no label. */
export function unknownsOf(problem: unknown, plainName = "u"): NamedQuantity[] {
  const { species, label, unit } = objectOf(problem);
  const named = Object.entries(objectOf(species)).map(([key, own]) => ({
    key,
    name: textOf(objectOf(own).label) || key,
    unit: textOf(objectOf(own).unit ?? unit),
  }));
  return named.length > 0 ? named : [{ name: textOf(label) || plainName, unit: textOf(unit) }];
}

const ofFlow: NamedQuantity[] = [
  { key: "speed", name: "Speed", unit: "" },
  { key: "pressure", name: "Pressure", unit: "" },
];

/** All that can be drawn as the solution. */
export function drawableQuantities(problem: unknown): NamedQuantity[] {
  const unknowns = isFlowAlone(problem) ? [] : unknownsOf(problem, "Solution");
  const free = ({ key }: NamedQuantity) => unknowns.every((other) => other.key !== key);
  return objectOf(problem).flow === undefined ? unknowns : [...unknowns, ...ofFlow.filter(free)];
}

/** The one of this key, or else the first. */
export function drawnQuantity(problem: unknown, key: string | undefined): NamedQuantity {
  const all = drawableQuantities(problem);
  return all.find((one) => one.key === key) ?? all[0];
}
