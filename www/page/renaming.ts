// Carries a new name to the places in a problem that use the old one.

import { isObject, listOf, objectOf, same, textOf, type Json, type JsonObject } from "../shared/json.ts";
import { namesOf } from "./conditions.ts";
import { namesIn } from "./edges.ts";

/** The keys of these are the user's own names, and say nothing of what they hold. */
const listsByName = new Set(["parameters", "species", "goals"]);

const withoutFormulas = new Set([
  "$schema",
  "title",
  "notes",
  "label",
  "unit",
  "tables",
  "gmsh",
  "name",
  "names",
  "on",
  "type",
  "when",
  "scale",
  "form",
  "model",
  "symmetry",
  "periodic",
  "method",
]);

/** A goal's `from` is a keyword, while a line's is a point. */
const holdsNoFormula = (key: string, value: Json) =>
  withoutFormulas.has(key) || (key === "from" && (value === "exact" || value === "enriched"));

function mapFields(object: JsonObject, change: (value: Json, key: string) => Json): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

/** Visits each field with its key, and goes into those for which `change` gives nothing. */
function rewritten(problem: JsonObject, change: (value: Json, key: string) => Json | undefined): JsonObject {
  const visit = (value: Json, key: string): Json => {
    const changed = change(value, key);
    if (changed !== undefined) return changed;
    if (Array.isArray(value)) return value.map((item) => visit(item, key));
    if (!isObject(value)) return value;
    return mapFields(value, (inner, name) => visit(inner, listsByName.has(key) ? "" : name));
  };
  return mapFields(problem, visit);
}

const withFormulas = (problem: JsonObject, change: (formula: string) => string) =>
  rewritten(problem, (value, key) =>
    holdsNoFormula(key, value) ? value : typeof value === "string" ? change(value) : undefined,
  );

const WORD = String.raw`[\p{L}_][\p{L}\d_₀-₉]*`;
const INSIDE = String.raw`inside\s*\(\s*("[^"]*"|'[^']*'|[^()]*?)\s*\)`;
const NUMBER = String.raw`\d[\d_]*\.?\d*(?:[ed][+-]?\d+)?`;

export const isWord = (name: string) => new RegExp(`^${WORD}$`, "u").test(name);

/** A region's name as `inside` takes it. */
export const asArgument = (name: string) => (isWord(name) ? name : JSON.stringify(name));

/** For a parameter, a table or a species. Other spellings of it stay, and the solver then points at them. */
export function withSymbolRenamed(problem: JsonObject, old: string, name: string): JsonObject {
  // Regions and numbers are matched too, so that the e of 1e-3 is not taken for a name.
  const tokens = new RegExp(`${INSIDE}|${NUMBER}|${WORD}`, "giu");
  return withFormulas(problem, (formula) =>
    formula.replace(tokens, (token, _, at: number) => {
      if (token !== old) return token;
      // Otherwise 2k would become the number 2e3.
      return /^[ed]\d*$/i.test(name) && /[\d.]/.test(formula[at - 1] ?? "") ? `*${name}` : name;
    }),
  );
}

/** A region's name counts in any letter case. */
const regionNames = ({ domain }: JsonObject) =>
  listOf(objectOf(domain).regions).map((shape) => textOf(objectOf(shape).name).toLowerCase());

/** `edited` is `before` with one region renamed. A name that two regions share, before or after, is not followed. */
export function withRegionRenamed(edited: JsonObject, before: JsonObject, old: string, name: string) {
  const shared =
    regionNames(edited).includes(old.toLowerCase()) || regionNames(before).includes(name.toLowerCase());
  if (!old || !name || shared) return edited;
  return withFormulas(edited, (formula) =>
    formula.replace(new RegExp(INSIDE, "giu"), (call, given: string) =>
      given.replace(/^(["'])(.*)\1$/, "$2").toLowerCase() === old.toLowerCase()
        ? `inside(${asArgument(name)})`
        : call,
    ),
  );
}

/** A renamed part keeps its conditions and its goals, unless it joins a part that has its own. */
export function withEdgesRenamed(
  edited: JsonObject,
  before: JsonObject,
  changes: [old: string, name: string][],
) {
  const [former, kept] = [namesIn(before), namesIn(edited)];
  const successors = (one: string) => {
    const names = changes.flatMap(([old, name]) =>
      old === one && name && !former.includes(name) ? name : [],
    );
    return names.length === 0 || kept.includes(one) ? [one, ...names] : names;
  };
  return rewritten(edited, (on, key) => {
    if (key !== "on" || on === null) return undefined;
    const names = namesOf({ on });
    const renamed = [...new Set(names?.flatMap(successors))];
    return same(renamed, names) ? on : renamed.length > 1 ? renamed : renamed[0];
  });
}
