// The kinds of field that the editor's form is made of. Each shows its own formula typeset, or its own error.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import {
  listOf,
  pathText,
  same,
  textOf,
  valueAt,
  type Json,
  type JsonObject,
  type Path,
} from "../../shared/json.ts";
import type { Description, SolverError } from "../../solver/index.ts";
import { withoutLostEdges } from "../edges.ts";
import { middleOf, withField } from "../edits.ts";
import { icons } from "../icons.ts";
import type { Choice } from "../method-choices.ts";
import type { Store } from "../store.ts";
import { formula, plainText, typed, type FieldCodec } from "./typed.ts";

export interface FieldOptions {
  /** What an empty field means. */
  placeholder?: string;
  hint?: string;
  reading?: FieldCodec;
  /** Makes it a text area. */
  rows?: number;
  /** What the field holds, where that is only a part of what the problem stores. */
  shown?: [Json | undefined];
  /** Stores the value, where that takes more than setting the field. */
  set?: (value: Json | undefined) => JsonObject;
}

export const axisNames = ["x", "y", "z"];

export const chooseFiles = (event: Event) =>
  event.target?.dispatchEvent(new Event("choose-files", { bubbles: true, composed: true }));

/** Remembers which optional fields are on show, so that one stays while it is empty. */
export interface Disclosure {
  shown: Set<string>;
  /** Draws the form again, and moves the focus to the control with this `data-term`. */
  redraw(term: string): void;
}

/** The solver counts characters, not UTF-16 units. */
function pointAt(text: string, position: number) {
  const characters = [...text];
  const part = (from: number, to?: number) => characters.slice(Math.max(0, from), to).join("");
  const [before, after] = [part(position - 30, position), part(position + 1, position + 31)];
  return html`<code aria-hidden="true">${before}<mark>${characters[position] ?? " "}</mark>${after}</code>
    <span class="unseen">At character ${position + 1}.</span>`;
}

const removeButton = (title: string, remove: () => void) =>
  html`<button class="quiet square" aria-label="Remove ${title}" title="Remove" @click=${remove}>
    ${icons.close}
  </button>`;

/** Made anew for each drawing of the form. */
export class Form {
  readonly problem: JsonObject;
  /** Of the last problem that was accepted. */
  readonly description: Description | undefined;
  /** The error, until a field of the form has shown it. */
  #error: SolverError | undefined;

  constructor(
    readonly store: Store,
    private readonly disclosure: Disclosure,
  ) {
    this.problem = store.work.problem;
    this.description = store.runs.accepted?.description;
    this.#error = store.textUnreadable ? undefined : store.error;
  }

  get dimension(): number {
    const { problem } = this;
    const description = this.store.runs.domain?.description;
    if (valueAt(problem, ["domain", "outline"])) return 2;
    return (
      Math.min(3, listOf(valueAt(problem, ["domain", "box", 0])).length) || (description?.dimension ?? 2)
    );
  }

  get steady(): boolean {
    return this.problem.time === undefined;
  }

  value(...path: Path): Json | undefined {
    return valueAt(this.problem, path);
  }

  /** A point inside the domain, near these fractions of its bounding box. */
  placeAt(shares: number[] = []): number[] {
    const scene = this.store.runs.scene;
    if (scene?.dimension === this.dimension) return middleOf(this.problem, scene, shares);
    return Array.from({ length: this.dimension }, (_, axis) => shares[axis] ?? 0.5);
  }

  /** A name that nothing in one of the problem's lists by name has yet. */
  freeName(list: string, stem: string): string {
    let count = 1;
    while (this.value(list, `${stem}${count}`) !== undefined) count++;
    return `${stem}${count}`;
  }

  set(path: Path, value: Json | undefined): void {
    const edited = withField(this.problem, path, value);
    this.store.edit(path[0] === "domain" ? withoutLostEdges(edited, this.problem) : edited);
  }

  /** Whether the problem's error lies in or under a field. */
  faulty(path: Path): boolean {
    const [field, prefix] = [this.store.error?.field ?? "", pathText(path)];
    return field.startsWith(prefix) && (prefix === "" || /^($|[.[])/.test(field.slice(prefix.length)));
  }

  /** The error's message, if it lies under `path` and no field has shown it. Ask for inner fields first. */
  message(path: Path): TemplateResult | undefined {
    const error = this.#error;
    if (!error || error.field === null || !this.faulty(path)) return undefined;
    this.#error = undefined;
    const own = error.field === pathText(path);
    const value = this.value(...path);
    const place =
      own && error.position !== null && typeof value === "string" ? pointAt(value, error.position) : nothing;
    // The form marks the position itself, so the solver's plain-text marker is removed.
    const reason = place === nothing ? error.reason : error.reason.replace(/ \(at character \d+.*\)$/s, "");
    const text = own ? reason : error.message;
    return html`<div class="error" id="error">${place}<span>${text}</span></div>`;
  }

  /** A formula as the solver understood it; a plain number needs no typesetting. */
  typeset(path: Path) {
    const value = this.value(...path);
    const field = this.description?.fields.find((one) => one.path === pathText(path));
    const current = same(value, valueAt(this.store.runs.accepted?.problem, path));
    if (!field || !current || typeof value === "number" || /^\w+$/.test(textOf(value))) return nothing;
    // It may scroll sideways, which a keyboard can do only once it has the focus.
    return html`<div class="typeset" role="group" aria-label="As understood" tabindex="0">
      ${field.derived ? html`<span class="hint">Derived: </span>` : nothing}${unsafeHTML(field.mathml)}
    </div>`;
  }

  field(
    path: Path,
    label: unknown,
    { placeholder, hint, reading = formula, rows, shown, set }: FieldOptions = {},
  ) {
    const id = pathText(path);
    const message = this.message(path);
    const value = typed(shown ? shown[0] : this.value(...path), reading);
    const input = (event: Event) => {
      const read = reading.read((event.target as HTMLInputElement).value);
      this.store.edit(set ? set(read) : withField(this.problem, path, read), { gesture: id, typing: true });
    };
    const done = () => this.store.endGesture();
    const described = message ? "error" : hint ? `${id}-hint` : nothing;
    const kind = reading === plainText ? "" : "formula";
    return html`
      <div class="field ${rows ? "wide" : ""}">
        <label for=${id}>${label}</label>
        ${
          rows
            ? html`<textarea
                id=${id}
                rows=${rows}
                spellcheck="false"
                placeholder=${placeholder ?? nothing}
                aria-invalid=${!!message}
                aria-describedby=${described}
                .value=${value}
                @input=${input}
                @change=${done}
              ></textarea>`
            : html`<input
                id=${id}
                class=${kind}
                type="text"
                spellcheck="false"
                autocapitalize="off"
                autocomplete="off"
                placeholder=${placeholder ?? nothing}
                aria-invalid=${!!message}
                aria-describedby=${described}
                .value=${value}
                @input=${input}
                @change=${done}
              />`
        }
        ${message ?? (shown ? nothing : this.typeset(path))}
        ${hint ? html`<div class="hint" id="${id}-hint">${hint}</div>` : nothing}
      </div>
    `;
  }

  /** One field for each coordinate. With `blank`, an empty one stands for that value, and all empty for no list. */
  vector(
    path: Path,
    label: (axis: string) => unknown,
    { blank, placeholder }: { blank?: Json; placeholder?: string } = {},
  ) {
    const axes = axisNames.slice(0, this.dimension);
    const reading: FieldCodec = { ...formula, read: (text) => formula.read(text) ?? blank ?? "" };
    const set = (changed: number) => (value: Json | undefined) => {
      const list = axes.map(
        (_, axis) => (axis === changed ? value : this.value(...path, axis)) ?? blank ?? "",
      );
      return withField(this.problem, path, list.every((one) => one === "") ? undefined : list);
    };
    const fields = axes.map((name, axis) =>
      this.field([...path, axis], label(name), { reading, placeholder, set: set(axis) }),
    );
    return html`<div class="row">${fields}</div>
      ${this.message(path)}`;
  }

  /** A choice that is not one field of the problem. */
  pick(
    id: string,
    label: unknown,
    choices: readonly Choice[],
    chosen: Json | undefined,
    choose: (value: string | number) => void,
    message?: TemplateResult,
  ) {
    const known = choices.some(([value]) => value === chosen);
    const all: readonly Choice[] = known ? choices : [...choices, [textOf(chosen), textOf(chosen)]];
    const change = (event: Event) => choose(all[(event.target as HTMLSelectElement).selectedIndex][0]);
    return html`
      <div class="field">
        <label for=${id}>${label}</label>
        <select
          id=${id}
          aria-invalid=${!!message}
          aria-describedby=${message ? "error" : nothing}
          @change=${change}
        >
          ${all.map(([value, name], index) => html`<option .selected=${live(known ? value === chosen : index === choices.length)}>${name}</option>`)}
        </select>
        ${message}
      </div>
    `;
  }

  /** A field that takes one of a few values, or none; `fallback` is what none stands for. */
  choice(
    path: Path,
    label: unknown,
    choices: readonly Choice[],
    fallback: Json | undefined,
    set = (value: Json | undefined) => this.set(path, value),
  ) {
    const name = choices.find(([value]) => value === fallback)?.[1];
    const all: Choice[] = [["", name ? `Default: ${name}` : "Default"], ...choices];
    const choose = (value: string | number) => set(value === "" ? undefined : value);
    return this.pick(pathText(path), label, all, this.value(...path) ?? "", choose, this.message(path));
  }

  /** Some of the domain's boundary names. */
  boundaries(path: Path, legend: string) {
    const given = this.value(...path);
    const chosen = (Array.isArray(given) ? given : given === undefined ? [] : [given]).map(textOf);
    const toggle = (name: string) => {
      const names = chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name];
      this.set(path, names.length > 1 ? names : names[0]);
    };
    const box = (name: string) => this.check(name, chosen.includes(name), () => toggle(name));
    return html`
      <fieldset class="names">
        <legend>${legend}</legend>
        ${[...new Set([...(this.store.runs.domain?.description.boundaryNames ?? []), ...chosen])].map(box)}
      </fieldset>
      ${this.message(path)}
    `;
  }

  /** One entry of a list, which can be removed. */
  entry(path: Path, title: string, content: unknown, tools: unknown = nothing) {
    return html`
      <div class="entry" role="group" aria-label=${title}>
        <div class="entry-top">
          <b>${title}</b>${tools} ${removeButton(title, () => this.set(path, undefined))}
        </div>
        ${content} ${this.message(path)}
      </div>
    `;
  }

  check(label: string, checked: boolean, change: () => void) {
    return html`<label class="check"
      ><input type="checkbox" .checked=${live(checked)} @change=${change} />${label}</label
    >`;
  }

  /** Whether an optional field is on show. */
  shows(path: Path): boolean {
    return this.value(...path) !== undefined || this.disclosure.shown.has(pathText(path));
  }

  /** An optional field that is on show, and can be removed. */
  term(path: Path, title: string, content: unknown) {
    const id = pathText(path);
    const remove = () => {
      this.disclosure.shown.delete(id);
      this.set(path, undefined);
      this.disclosure.redraw(id);
    };
    return html`<div
      class="term"
      data-term=${id}
      @input=${{ handleEvent: () => this.disclosure.shown.add(id), capture: true }}
    >
      <div class="parts">${content} ${this.message(path)}</div>
      ${this.shows(path) ? removeButton(title.toLowerCase(), remove) : nothing}
    </div>`;
  }

  /** The button that shows an optional field. */
  offer(path: Path, title: string, start?: Json) {
    const id = pathText(path);
    const add = () => {
      if (start === undefined) this.disclosure.shown.add(id);
      else this.set(path, start);
      this.disclosure.redraw(id);
    };
    return html`<button data-term=${id} aria-label="Add ${title.toLowerCase()}" @click=${add}>
      ${icons.plus}${title}
    </button>`;
  }

  add(label: string, path: Path, value: Json) {
    return html`<button class="add" @click=${() => this.set(path, value)}>${icons.plus}${label}</button>`;
  }
}
