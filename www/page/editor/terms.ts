// The terms of the equation, for u or for one species. Each is shown only once it has been added.

import { html, nothing } from "lit";
import { listOf, type Json, type Path } from "../../shared/json.ts";
import { withField } from "../edits.ts";
import { fieldsByRegion } from "./by-region.ts";
import type { Form } from "./form.ts";
import { tensorFields } from "./tensor.ts";

interface Term {
  key: string;
  title: string;
  /** What it is set to when it is added. Without that, its fields are empty. */
  start?: Json;
  /** Whether it can be added. `has` tells whether another term is on show. */
  applies?(form: Form, has: (key: string) => boolean): boolean;
  /** `empty` says what an empty field means, given what it means for a lone u. */
  fields(form: Form, path: Path, empty: (meaning: string) => string): unknown;
}

/** `meaning` is what an empty field stands for. */
const single =
  (label: string, meaning: string, hint?: string): Term["fields"] =>
  (form, path, empty) => {
    const fallback = form.value(path[path.length - 1]) ?? meaning;
    return html`<div class="row">
      ${fieldsByRegion(form, path, label, fallback, { placeholder: empty(meaning), hint })}
    </div>`;
  };

/** A steady problem stores nothing, and capacity and storage exclude each other. */
const stores: Term["applies"] = (form, has) => !form.steady && !has("capacity") && !has("storage");

function boundsFields(form: Form, path: Path) {
  const bound = (end: number, label: string) => {
    const set = (value: Json | undefined) => {
      const ends = [0, 1].map(
        (other) => (other === end ? value : listOf(form.value(...path))[other]) ?? null,
      );
      return withField(form.problem, path, ends.every((one) => one === null) ? undefined : ends);
    };
    return form.field([...path, end], label, {
      placeholder: "none",
      shown: [form.value(...path, end) ?? undefined],
      set,
    });
  };
  return html`<div class="row">${bound(0, "Never below")} ${bound(1, "Never above")}</div>`;
}

const terms: Term[] = [
  {
    key: "diffusion",
    title: "Diffusion",
    fields: (form, path, empty) => tensorFields(form, path, "Diffusion", "ε", empty("")),
  },
  {
    key: "velocity",
    title: "Velocity",
    applies: (form) => form.problem.flow === undefined,
    fields: (form, path, empty) =>
      form.vector(path, (axis) => `Velocity b along ${axis}`, { blank: 0, placeholder: empty("0") }),
  },
  {
    key: "dispersivity",
    title: "Dispersion",
    start: { longitudinal: 0.1 },
    fields: (form, path) =>
      html`<div class="row">
        ${form.field([...path, "longitudinal"], "Dispersivity along the flow")}
        ${form.dimension > 1 ? form.field([...path, "transverse"], "Dispersivity across it", { placeholder: "0" }) : nothing}
      </div>`,
  },
  { key: "decay", title: "Decay", fields: single("Decay α", "0") },
  {
    key: "reaction",
    title: "Reaction",
    fields: single("Reaction r", "0", "What is used up in a unit of time. It may use u and the species."),
  },
  {
    key: "source",
    title: "Source",
    fields: (form, path, empty) =>
      single("Source f", "0")(
        form,
        path,
        form.problem.exact === undefined ? empty : () => "from the exact solution",
      ),
  },
  {
    key: "capacity",
    title: "Capacity",
    applies: stores,
    fields: single("Capacity", "1", "Porosity × retardation, or density × specific heat."),
  },
  {
    key: "storage",
    title: "Nonlinear storage",
    applies: stores,
    fields: single("Stored amount s", "u", "It rises with u, as with sorption or latent heat."),
  },
  { key: "bounds", title: "Bounds", start: [0, null], fields: boundsFields },
  {
    key: "form",
    title: "Conservative form",
    start: "conservative",
    fields: (form, path) =>
      form.choice(
        path,
        "The flow's term",
        [
          ["advective", "Advective: b·∇u"],
          ["conservative", "Conservative: ∇·(bu)"],
        ],
        undefined,
      ),
  },
  {
    key: "exact",
    title: "Exact solution",
    applies: (form) => form.problem.flow === undefined,
    fields: (form, path, empty) =>
      form.field(path, "Exact solution, if known", { placeholder: empty("unknown") }),
  },
];

export const termKeys = terms.map(({ key }) => key);

/** `owner` is the path of a species, or empty for the top level. The terms in `hidden` are set elsewhere. */
export function termsOf(form: Form, owner: Path, hidden: string[] = []) {
  const empty = (meaning: string) => (owner.length > 0 ? "as under Equation" : meaning);
  // The source that follows from an exact solution is shown, so that it is no surprise.
  const has = (key: string) =>
    form.shows([...owner, key]) || (key === "source" && form.value(...owner, "exact") !== undefined);
  const open = terms.filter(({ key }) => !hidden.includes(key));
  const shown = open.filter(({ key }) => has(key));
  const offered = open.filter((term) => !has(term.key) && (term.applies?.(form, has) ?? true));
  return html`
    ${shown.map(({ key, title, fields }) => form.term([...owner, key], title, fields(form, [...owner, key], empty)))}
    ${offered.length > 0 ? html`<div class="offers">${offered.map(({ key, title, start }) => form.offer([...owner, key], title, start))}</div>` : nothing}
  `;
}
