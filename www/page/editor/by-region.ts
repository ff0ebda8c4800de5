// A coefficient with a value of its own in some regions, without the reader writing the formula for that.

import { html } from "lit";
import { listOf, objectOf, textOf, type Json, type Path } from "../../shared/json.ts";
import { withField } from "../edits.ts";
import { asArgument } from "../renaming.ts";
import type { FieldOptions, Form } from "./form.ts";
import { formula } from "./typed.ts";

export interface ByRegion {
  /** By the region's name as `inside` takes it. */
  within: Map<string, Json>;
  elsewhere: Json | undefined;
}

const CHOICE = /^if\(inside\(([^()]*)\), (.*)\)$/s;

/** Where the second argument ends. A half-typed one may have an open bracket, and then reaches up to the next choice. */
function commaIn(text: string): number {
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    depth += Number(text[i] === "(") - Number(text[i] === ")");
    if (depth === 0 && text.startsWith(", ", i)) return i;
  }
  return text.includes(", if(inside(") ? text.indexOf(", if(inside(") : text.lastIndexOf(", ");
}

/** Then the formula only begins with a choice, as in if(inside(a), 1, 2)*(x + 1). */
const closesEarly = (text: string) => {
  let depth = 0;
  return [...text].some((character) => (depth += Number(character === "(") - Number(character === ")")) < 0);
};

export function readByRegion(value: Json | undefined): ByRegion {
  const [, name, rest = ""] = CHOICE.exec(textOf(value)) ?? [];
  const comma = closesEarly(rest) ? -1 : commaIn(rest);
  if (comma < 0) return { within: new Map(), elsewhere: value };
  const { within, elsewhere } = readByRegion(formula.read(rest.slice(comma + 2)));
  return { within: new Map([...within, [name, formula.read(rest.slice(0, comma)) ?? ""]]), elsewhere };
}

export const writeByRegion = ({ within, elsewhere }: ByRegion) =>
  [...within].reduce<Json | undefined>(
    (rest, [name, value]) => `if(inside(${name}), ${formula.write(value)}, ${formula.write(rest)})`,
    elsewhere,
  );

/** The field, and one more for each region. `fallback` is what an absent field stands for. */
export function fieldsByRegion(
  form: Form,
  path: Path,
  label: string,
  fallback: Json,
  options: FieldOptions = {},
) {
  const given = form.value(...path);
  const { within, elsewhere } = readByRegion(given);
  const shapes = listOf(form.value("domain", "regions")).map((shape) => textOf(objectOf(shape).name));
  const names = [...new Set([...shapes.filter(Boolean).map(asArgument), ...within.keys()])];
  const stored = (parts: ByRegion) => withField(form.problem, path, writeByRegion(parts));
  const inRegion = (name: string) => {
    const set = (value: Json | undefined) => {
      const changed = new Map(within);
      if (value === undefined) changed.delete(name);
      else changed.set(name, value);
      return stored({ within: changed, elsewhere: given === undefined ? fallback : elsewhere });
    };
    return form.field([...path, name], html`<span class="unseen">${label}</span> in ${name}`, {
      placeholder: "the same",
      shown: [within.get(name)],
      set,
    });
  };
  const split: FieldOptions = { shown: [elsewhere], set: (value) => stored({ within, elsewhere: value }) };
  return [form.field(path, label, within.size > 0 ? { ...options, ...split } : options), names.map(inRegion)];
}
