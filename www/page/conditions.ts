// The conditions on the named parts of the boundary, in plain words.

import {
  listOf,
  objectOf,
  same,
  textOf,
  valueAt,
  without,
  withValue,
  type Json,
  type JsonObject,
  type Path,
} from "../shared/json.ts";

export interface PlainCondition {
  words: string;
  /** The entry that it starts as. Its first field tells it from the other kinds. */
  entry: JsonObject;
  /** What the reader may change in that entry. */
  inputs: [label: string, path: Path][];
}

/** One list of conditions: that of u, of a species or of the flow. */
export interface ConditionList {
  path: Path;
  /** What holds while the problem has no list at that path. */
  implied: Json[];
  /** The first holds where no entry matches. */
  kinds: PlainCondition[];
}

const kind = (words: string, entry: JsonObject, ...inputs: PlainCondition["inputs"]) => ({
  words,
  entry,
  inputs,
});

const diffusiveKinds = [
  kind("held at a value", { value: 0 }, ["of", ["value"]]),
  kind("fed with a flux", { flux: 1 }, ["of", ["flux"]]),
  kind(
    "open to the ambient",
    { transfer: 1, ambient: 0 },
    ["at", ["ambient"]],
    ["with coefficient", ["transfer"]],
  ),
];

const kindsAtRest = [kind("insulated", { flux: 0 }), ...diffusiveKinds];

const kindsInFlow = [
  kind("an outlet or a bank", { flux: 0 }),
  kind("a closed wall", { totalFlux: 0 }),
  kind("an inlet", { inflow: 0 }, ["carrying", ["inflow"]]),
  ...diffusiveKinds,
];

const open = kind("meets a pressure", { pressure: 0 }, ["of", ["pressure"]]);

const darcyKinds = [
  kind("meets a wall", { flux: 0 }),
  kind("enters", { flux: 1 }, ["at speed", ["flux"]]),
  open,
];

const viscousKinds = [
  kind("sticks to a wall", { velocity: [0, 0] }),
  kind("slips along a wall", { slip: true }),
  kind("has a velocity", { velocity: [1, 0] }, ["along x", ["velocity", 0]], ["along y", ["velocity", 1]]),
  open,
];

export function transportConditions(problem: JsonObject, species?: string): ConditionList {
  const owner = species === undefined ? [] : ["species", species];
  const exact = valueAt(problem, [...owner, "exact"]) ?? problem.exact;
  const implied = listOf(problem.boundary ?? (exact === undefined ? [] : [{ value: exact }]));
  const moves = valueAt(problem, [...owner, "velocity"]) ?? problem.velocity ?? problem.flow;
  return { path: [...owner, "boundary"], implied, kinds: moves ? kindsInFlow : kindsAtRest };
}

export const flowConditions = ({ flow }: JsonObject): ConditionList => ({
  path: ["flow", "boundary"],
  implied: [],
  kinds: objectOf(flow).model === "darcy" ? darcyKinds : viscousKinds,
});

export const namesOf = ({ on }: JsonObject) => (on === undefined ? undefined : [on].flat().map(textOf));

const entriesOf = (problem: JsonObject, { path, implied }: ConditionList) =>
  listOf(valueAt(problem, path) ?? implied).map(objectOf);

/** Nothing if the entry is more than plain words can say. */
export function kindOf({ kinds }: ConditionList, entry: JsonObject): PlainCondition | undefined {
  if (entry.where !== undefined) return undefined;
  return kinds.find((one) =>
    one.inputs.length > 0 ? Object.keys(one.entry)[0] in entry : same(one.entry, entry),
  );
}

/** The entry that holds on one part, without its `on`. */
export function conditionOn(problem: JsonObject, list: ConditionList, name: string): JsonObject {
  const entry = entriesOf(problem, list).find((one) => namesOf(one)?.includes(name) ?? true);
  return without(entry ?? list.kinds[0].entry, "on");
}

/** The entries on only those parts that `stays` accepts. */
function restricted(entries: JsonObject[], stays: (name: string) => boolean): JsonObject[] {
  return entries.flatMap((entry) => {
    const names = namesOf(entry);
    if (!names || names.every(stays)) return [entry];
    const on = names.filter(stays);
    return on.length === 0 ? [] : [{ on: on.length > 1 ? on : on[0], ...without(entry, "on") }];
  });
}

/** Gives one part its own condition. All other parts keep theirs. */
export function withCondition(
  problem: JsonObject,
  list: ConditionList,
  name: string,
  entry: JsonObject,
): JsonObject {
  const others = restricted(entriesOf(problem, list), (other) => other !== name);
  const needless = same(entry, list.kinds[0].entry) && others.every(namesOf);
  return withValue(problem, list.path, needless ? others : [{ on: name, ...entry }, ...others]);
}

/** Drops what all lists of conditions say of parts that are gone. */
export function withoutConditionsOn(problem: JsonObject, gone: readonly string[]): JsonObject {
  const owners = [[], ["flow"], ...Object.keys(objectOf(problem.species)).map((name) => ["species", name])];
  return owners.reduce((edited, owner) => {
    const path = [...owner, "boundary"];
    const entries = valueAt(edited, path);
    if (!Array.isArray(entries)) return edited;
    return withValue(
      edited,
      path,
      restricted(entries.map(objectOf), (name) => !gone.includes(name)),
    );
  }, problem);
}
