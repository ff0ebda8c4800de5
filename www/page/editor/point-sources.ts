// The form's entries for point sources, of u or of one species.

import { html, nothing } from "lit";
import { listOf, textOf, withValue, type Json, type Path } from "../../shared/json.ts";
import type { Form } from "./form.ts";
import { formula } from "./typed.ts";

/** A rate that ends at some time is stored as this formula. */
const PULSE = /^if\(t < ([^,()]*), ([^,()]*), 0\)$/;

function pointSource(form: Form, path: Path, title: string) {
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
  return form.entry(path, title, content);
}

/** `whose` follows their names, as in " of oxygen". */
export function pointSources(form: Form, list: Path, whose = "") {
  const sources = listOf(form.value(...list));
  return [
    sources.map((_, index) => pointSource(form, [...list, index], `Source ${index + 1}${whose}`)),
    form.add(`Add a point source${whose}`, [...list, sources.length], { at: form.placeAt([0.25]), rate: 1 }),
  ];
}

export function pointSourcesSection(form: Form) {
  const shared = html`<p class="hint">These feed each species that has no point sources of its own.</p>`;
  return [form.problem.species ? shared : nothing, pointSources(form, ["pointSources"])];
}
