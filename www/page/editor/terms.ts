// The terms of the equation that most problems do without. Each is shown only once it has been added.

import { html, nothing } from "lit";
import { listOf, textOf, withValue, type Json } from "../../shared/json.ts";
import type { Form } from "./form.ts";
import { formula } from "./typed.ts";

interface Term {
  key: string;
  title: string;
  start: Json;
  fields(form: Form): unknown;
}

/** An emptied field must not take its term away while the reader types. */
const keeping = (form: Form, key: string) => ({
  set: (value: Json | undefined) => withValue(form.problem, [key], value ?? ""),
});

const terms: Term[] = [
  {
    key: "dispersivity",
    title: "Dispersion",
    start: { longitudinal: 0.1 },
    fields: (form) =>
      html`<div class="row">
        ${form.field(["dispersivity", "longitudinal"], "Dispersivity along the flow")}
        ${form.field(["dispersivity", "transverse"], "Dispersivity across it", { placeholder: "0" })}
      </div>`,
  },
  {
    key: "capacity",
    title: "Capacity",
    start: 1,
    fields: (form) =>
      form.field(
        ["capacity"],
        "Porosity × retardation, or density × specific heat",
        keeping(form, "capacity"),
      ),
  },
  {
    key: "storage",
    title: "Nonlinear storage",
    start: "u",
    fields: (form) =>
      form.field(
        ["storage"],
        "Stored amount, rising with u: for sorption or latent heat",
        keeping(form, "storage"),
      ),
  },
  {
    key: "form",
    title: "Conservative form",
    start: "conservative",
    fields: (form) =>
      form.choice(
        ["form"],
        "The flow's term",
        [
          ["advective", "Advective: b·∇u"],
          ["conservative", "Conservative: ∇·(bu)"],
        ],
        "advective",
      ),
  },
];

export function optionalTerms(form: Form) {
  const given = ({ key }: Pick<Term, "key">) => form.value(key) !== undefined;
  // A steady problem stores nothing, and capacity and storage exclude each other.
  const stores = form.steady || given({ key: "capacity" }) || given({ key: "storage" });
  const offered = terms.filter(
    (term) => !given(term) && !(stores && ["capacity", "storage"].includes(term.key)),
  );
  return html`
    ${terms.filter(given).map(({ key, title, fields }) => form.entry([key], title, fields(form)))}
    ${offered.length > 0 ? html`<div class="row">${offered.map(({ key, title, start }) => form.add(title, [key], start))}</div>` : nothing}
  `;
}

/** A rate that ends at some time is stored as this formula. */
const PULSE = /^if\(t < ([^,()]*), ([^,()]*), 0\)$/;

function pointSource(form: Form, index: number) {
  const path = ["pointSources", index];
  const given = form.value(...path, "rate");
  const [, end, height] = PULSE.exec(textOf(given)) ?? [];
  const [rate, until] = height === undefined ? [given, undefined] : [formula.read(height), formula.read(end)];
  const withRate = (rate: Json | undefined, until: Json | undefined) =>
    withValue(
      form.problem,
      [...path, "rate"],
      until === undefined ? (rate ?? "") : `if(t < ${textOf(until)}, ${textOf(rate)}, 0)`,
    );
  // A formula with brackets of its own could not be told from the pulse around it.
  const plain = !form.steady && !/[,()]/.test(textOf(rate));
  const content = html`
    ${form.vector([...path, "at"], (axis) => `Source at ${axis}`)}
    <div class="row">
      ${form.field([...path, "rate"], "Amount in a unit of time", { shown: [rate === "" ? undefined : rate], set: (value) => withRate(value, until) })}
      ${plain ? form.field([...path, "until"], "Stops at time", { placeholder: "never", shown: [until], set: (value) => withRate(rate, value) }) : nothing}
    </div>
  `;
  return form.entry(path, `Source ${index + 1}`, content);
}

export function pointSourcesSection(form: Form) {
  const sources = listOf(form.problem.pointSources);
  return [
    sources.map((_, index) => pointSource(form, index)),
    form.add("Add a point source", ["pointSources", sources.length], { at: form.placeAt([0.25]), rate: 1 }),
  ];
}
