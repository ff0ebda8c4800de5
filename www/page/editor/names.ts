// The fields that name something. A name counts once it is finished, because its uses are then rewritten.

import { html, nothing } from "lit";
import {
  listOf,
  objectOf,
  pathText,
  same,
  textOf,
  withValue,
  type JsonObject,
  type Path,
} from "../../shared/json.ts";
import { isWord, withEdgesRenamed, withRegionRenamed, withSymbolRenamed } from "../renaming.ts";
import type { Form } from "./form.ts";
import { words } from "./typed.ts";

interface NameField {
  id: string;
  label: string;
  text: string;
  /** The renamed problem, or the reason why the name cannot be taken. */
  rename(wanted: string): JsonObject | string;
  message?: unknown;
  placeholder?: string;
  narrow?: boolean;
}

function nameField(form: Form, { id, label, text, rename, message, placeholder, narrow }: NameField) {
  const change = (event: Event) => {
    const input = event.target as HTMLInputElement;
    const wanted = input.value.trim();
    const outcome = wanted === text ? form.problem : rename(wanted);
    input.setCustomValidity(typeof outcome === "string" ? outcome : "");
    if (typeof outcome === "string") input.reportValidity();
    else form.store.edit(outcome);
  };
  return html`<div class="field ${narrow ? "narrow" : ""}">
    <label for=${id}>${label}</label>
    <input
      id=${id}
      class="formula"
      type="text"
      spellcheck="false"
      autocapitalize="off"
      autocomplete="off"
      placeholder=${placeholder ?? nothing}
      aria-describedby=${message ? "error" : nothing}
      .value=${text}
      @change=${change}
    />
    ${message}
  </div>`;
}

const symbolKinds = { parameters: "parameter", tables: "table", species: "species" };

/** The name by which formulas know a parameter, a table or a species. */
export function symbolName(form: Form, list: keyof typeof symbolKinds, name: string) {
  const { problem } = form;
  const kind = symbolKinds[list];
  // The solver may have refused the name as that of a function, whose calls must stay.
  const refused = form.store.error?.field === pathText([list, name]);
  const isUsed = (word: string) => !same(withSymbolRenamed(problem, word, ""), problem);
  const rename = (wanted: string) => {
    const owner = Object.entries(symbolKinds).find(([other]) => form.value(other, wanted) !== undefined);
    if (!wanted) return `A ${kind} needs a name.`;
    if (owner) return `${owner[0] === list ? "Another" : "A"} ${owner[1]} has this name.`;
    if (!isWord(wanted)) return "A name starts with a letter, and has only letters, digits and _.";
    if (/^[xyztu]$/.test(wanted)) return "The names x, y, z, t and u are taken.";
    if (!refused && isUsed(name) && isUsed(wanted)) return "A formula uses this name for something else.";
    const edited = refused ? problem : withSymbolRenamed(problem, name, wanted);
    const entries = Object.entries(objectOf(edited[list]));
    return withValue(
      edited,
      [list],
      Object.fromEntries(entries.map(([key, value]) => [key === name ? wanted : key, value])),
    );
  };
  const id = `${kind}-${Object.keys(objectOf(problem[list])).indexOf(name)}`;
  return nameField(form, { id, label: "Name", text: name, rename, narrow: true });
}

/** The name of the outline, a hole or a region. */
export function shapeName(form: Form, shape: Path) {
  const path = [...shape, "name"];
  const isRegion = shape[1] === "regions";
  const text = textOf(form.value(...path));
  const rename = (wanted: string) => {
    const edited = withValue(form.problem, path, wanted || undefined);
    return isRegion
      ? withRegionRenamed(edited, form.problem, text, wanted)
      : withEdgesRenamed(edited, form.problem, [[text, wanted]]);
  };
  return nameField(form, {
    id: pathText(path),
    label: isRegion ? "Name, for inside(…)" : "Name of its boundary",
    text,
    rename,
    message: form.message(path),
  });
}

export function sideNames(form: Form, shape: Path) {
  const path = [...shape, "names"];
  const old = listOf(form.value(...path));
  const rename = (wanted: string) => {
    const names = words.read(wanted);
    return withEdgesRenamed(
      withValue(form.problem, path, names),
      form.problem,
      listOf(names).map((name, side) => [textOf(old[side]), textOf(name)]),
    );
  };
  return nameField(form, {
    id: pathText(path),
    label: "Names of its sides, from the first corner on",
    text: words.write(old),
    rename,
    message: form.message(path),
    placeholder: "as in bed, outlet, bank, inlet",
  });
}
