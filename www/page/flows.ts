// From a given velocity to a computed flow that does the same, from one model of flow to another, and back.

import {
  listOf,
  objectOf,
  textOf,
  valueAt,
  without,
  withValue,
  type Json,
  type JsonObject,
} from "../shared/json.ts";
import type { Description } from "../solver/types.ts";
import { namesOf } from "./conditions.ts";
import { sideNames, type Edge } from "./edges.ts";
import { isPlace, meanOf } from "./places.ts";

/** What is known of the problem's domain. */
export interface FlowSetting {
  description: Pick<Description, "bounds">;
  edges: readonly Edge[];
  /** Points along the lines of the given velocity, as a scene has them. */
  flowLines: readonly ArrayLike<number>[];
}

const isZero = (value: Json) => value === 0 || value === "0" || value === "";

const negated = (value: Json) => (typeof value === "number" ? 0 - value : `-(${textOf(value)})`);

/** What a given velocity takes no notice of: holes, and if it is constant, the slanted sides of the outline. */
export function obstaclesOf({ domain, velocity, flow, exact }: JsonObject): string[] {
  if (flow !== undefined || exact !== undefined || listOf(velocity).every(isZero)) return [];
  const { outline, holes } = objectOf(domain);
  const corners = listOf(objectOf(outline).polygon).filter(isPlace);
  const isSlanted = corners.some((corner, i) =>
    corner.every((value, axis) => value !== corners.at(i - 1)?.[axis]),
  );
  const names = listOf(holes).map((hole, i) => textOf(objectOf(hole).name) || `hole ${i + 1}`);
  return isSlanted && isPlace(velocity) ? [...names, "the outline"] : names;
}

/** The way that the velocity mostly takes; along x if it takes none. */
function headingOf(velocity: Json[], { description, flowLines }: FlowSetting): number[] {
  const [low] = description.bounds;
  const travel = (axis: number) =>
    flowLines.reduce((sum, line) => sum + line[line.length - low.length + axis] - line[axis], 0);
  const heading = low.map((_, axis) => (isPlace(velocity) ? (velocity[axis] ?? 0) : travel(axis)));
  return heading.some(Boolean) ? heading : heading.with(0, 1);
}

/** The names of the outer boundary, from the one furthest upstream to the one furthest downstream. */
function downstream(problem: JsonObject, heading: number[], axis: number, { edges }: FlowSetting): string[] {
  const domain = objectOf(problem.domain);
  if (objectOf(domain.outline ?? domain).box) {
    const [from, to] = heading[axis] > 0 ? sideNames[axis] : sideNames[axis].toReversed();
    return [from, ...sideNames.slice(0, heading.length).toSpliced(axis, 1).flat(), to];
  }
  const along = ({ segments }: Edge) =>
    meanOf(segments.flat()).reduce((sum, x, i) => sum + x * heading[i], 0);
  return edges
    .filter(({ ofHole }) => !ofHole)
    .sort((a, b) => along(a) - along(b))
    .map(({ name }) => name);
}

/** The flow enters as the given one does. Along an axis it passes between walls; at a slant it crosses all sides. */
function boundaryLike(problem: JsonObject, darcy: boolean, setting: FlowSetting): JsonObject[] {
  const given = listOf(problem.velocity);
  const heading = headingOf(given, setting);
  const velocity = given.every(isZero) ? heading : given;
  const axis = heading.map(Math.abs).indexOf(Math.max(...heading.map(Math.abs)));
  const names = downstream(problem, heading, axis, setting);
  if (names.length === 0) return [];
  const slanted = isPlace(velocity) && velocity.filter(Boolean).length > 1;
  if (slanted || names.length === 1) {
    const terms = velocity.flatMap((part, i) => (isZero(part) ? [] : `${textOf(negated(part))}*${"xyz"[i]}`));
    return [
      { on: names, ...(darcy ? { pressure: terms.join(" + ").replaceAll("+ -", "- ") } : { velocity }) },
    ];
  }
  const flux = heading[axis] > 0 ? velocity[axis] : negated(velocity[axis]);
  return [
    { on: names[0], ...(darcy ? { flux } : { velocity }) },
    { on: names[names.length - 1], pressure: 0 },
  ];
}

/** The axis across a side of a box, and whether it points inwards there. */
function sideOf(entry: JsonObject): { axis: number; inwards: boolean } | undefined {
  const [name, ...others] = namesOf(entry) ?? [];
  const axis = sideNames.findIndex((pair) => pair.includes(name));
  return axis < 0 || others.length > 0 ? undefined : { axis, inwards: sideNames[axis][0] === name };
}

/** The velocity that an entry lets in through a side of a box. */
function enteringVelocity(entry: JsonObject, dimension: number): Json[] | undefined {
  if (Array.isArray(entry.velocity)) return entry.velocity;
  const side = sideOf(entry);
  if (!side || entry.flux === undefined) return undefined;
  return Array<Json>(dimension)
    .fill(0)
    .with(side.axis, side.inwards ? entry.flux : negated(entry.flux));
}

/** An entry for the other kind of model, if it means something there. */
function translated(entry: JsonObject, darcy: boolean): JsonObject[] {
  if (entry.pressure !== undefined) return [entry];
  const [side, velocity] = [sideOf(entry), enteringVelocity(entry, 2)];
  if (!side || !velocity) return [];
  const flux = side.inwards ? velocity[side.axis] : negated(velocity[side.axis]);
  return [{ ...without(entry, "flux", "velocity"), ...(darcy ? { flux } : { velocity }) }];
}

/** A viscous flow starts at about this Reynolds number of the domain's width, where it is surely steady. */
const FIRST_REYNOLDS = 20;

function firstViscosity(boundary: JsonObject[], [low, high]: number[][]): number {
  const [velocity = [1]] = boundary.map((entry) => entry.velocity).filter(isPlace);
  const width = Math.min(...high.map((end, axis) => end - low[axis]));
  return Number((((Math.hypot(...velocity) || 1) * width) / FIRST_REYNOLDS).toPrecision(1));
}

/** The given velocity, or the one at which a computed flow enters, if the file tells it. */
export function velocityOf({ velocity, flow }: JsonObject, dimension: number): Json[] | undefined {
  const entries = listOf(objectOf(flow).boundary).map(objectOf);
  return Array.isArray(velocity)
    ? velocity
    : entries.map((entry) => enteringVelocity(entry, dimension)).find(Boolean);
}

/** With a flow of this model; with none, with the velocity at which the old flow entered. */
export function withFlow(original: JsonObject, model: string | undefined, setting: FlowSetting): JsonObject {
  const { bounds } = setting.description;
  const old = objectOf(original.flow);
  const entries = listOf(old.boundary).map(objectOf);
  if (model === undefined) {
    const velocity = velocityOf(original, bounds[0].length);
    return withValue(without(original, "flow"), ["velocity"], velocity ?? bounds[0].map(() => 0));
  }
  const darcy = model === "darcy";
  if (original.flow && darcy === (old.model === "darcy"))
    return withValue(original, ["flow", "model"], model);

  // A flow can enter only through a part that has a name.
  const outline = objectOf(valueAt(original, ["domain", "outline"]));
  const nameless = (outline.polygon ?? outline.circle) !== undefined && !outline.name && !outline.names;
  const problem = nameless ? withValue(original, ["domain", "outline", "name"], "outside") : original;
  const edges = nameless ? [{ name: "outside", segments: [bounds], ofHole: false }] : setting.edges;
  const boundary = original.flow
    ? entries.flatMap((entry) => translated(entry, darcy))
    : boundaryLike(problem, darcy, { ...setting, edges });
  const constants: JsonObject = darcy ? { conductivity: 1 } : { viscosity: firstViscosity(boundary, bounds) };
  return { ...without(problem, "velocity", "exact"), flow: { model, ...constants, boundary } };
}
