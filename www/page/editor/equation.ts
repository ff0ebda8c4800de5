// The form's sections for the equation, its parameters and time.

import { html, nothing } from "lit";
import { goalPaths } from "../../shared/goals.ts";
import { isObject, objectOf, without, withValue, type Json } from "../../shared/json.ts";
import { velocityOf } from "../flows.ts";
import { fieldsByRegion } from "./by-region.ts";
import type { Form } from "./form.ts";
import { symbolName } from "./names.ts";
import { exactNote, formulaHelp } from "./help.ts";
import { termsOf } from "./terms.ts";
import { plainText } from "./typed.ts";

export function aboutSection(form: Form) {
  return [
    form.field(["title"], "Title", { reading: plainText }),
    form.field(["notes"], "Notes", { reading: plainText, rows: 3 }),
    html`<div class="row">
      ${form.field(["label"], "What u stands for", { reading: plainText, placeholder: "as in Nitrate" })}
      ${form.field(["unit"], "Its unit", { reading: plainText, placeholder: "as in mg/l" })}
    </div>`,
  ];
}

export const equationSection = (form: Form) => [exactNote(form), termsOf(form, []), formulaHelp];

/** Long enough for u to cross the domain, by the flow or by diffusion. Before that, most goals are still zero. */
function firstEndTime({ problem, description, dimension }: Form): number {
  const [low, high] = description?.bounds ?? [[0], [1]];
  const length = Math.max(...high.map((end, axis) => end - low[axis]));
  const speed = Math.hypot(...(velocityOf(problem, dimension) ?? []).map(Number));
  const times = [(2 * length) / speed, length ** 2 / Number(problem.diffusion)].filter(
    (time) => time > 0 && time < Infinity,
  );
  return times.length > 0 ? Number(Math.min(...times).toPrecision(1)) : 1;
}

export function timeSection(form: Form) {
  const { problem, steady, store } = form;
  const steadyProblem = () =>
    [
      ...goalPaths(problem).flatMap((goal) => ["when", "reaches"].map((key) => [...goal, key])),
      ...Object.keys(objectOf(problem.species)).map((name) => ["species", name, "initial"]),
    ].reduce((rest, path) => withValue(rest, path, undefined), without(problem, "time", "initial"));
  const toggle = () =>
    store.edit(steady ? withValue(problem, ["time"], { end: firstEndTime(form) }) : steadyProblem());
  const hasCapacity = [problem, ...Object.values(objectOf(problem.species)).map(objectOf)].some(
    ({ capacity, storage }) => (capacity ?? storage) !== undefined,
  );
  // A conductivity without its capacity gives times that are wrong by a factor of a million.
  const capacityHint = html`<p class="hint">
    The capacity is 1. If the diffusion is a thermal conductivity, add Capacity under Equation: density ×
    specific heat.
  </p>`;
  return html`
    ${form.check("The solution changes in time", !steady, toggle)}
    ${steady || hasCapacity ? nothing : capacityHint}
    ${
      steady
        ? nothing
        : html`<div class="row">
            ${form.field(["time", "end"], "End time")}
            ${form.field(["time", "steps"], "Steps at first", { placeholder: "automatic" })}
          </div>`
    }
    ${
      steady && problem.initial === undefined
        ? nothing
        : html`<div class="row">
            ${fieldsByRegion(form, ["initial"], "u at t = 0", 0, {
              placeholder: problem.exact === undefined ? "0" : "from the exact solution",
            })}
          </div>`
    }
  `;
}

/** A range around the value, for a new slider. */
function sliderFor(value: Json): Json {
  if (typeof value !== "number" || value === 0) return { value, min: 0, max: 1 };
  return { value, min: Math.min(0, 2 * value), max: Math.max(0, 2 * value) };
}

function parameter(form: Form, [name, spec]: [string, Json]) {
  const path = ["parameters", name];
  const slider = isObject(spec);
  const valuePath = slider ? [...path, "value"] : path;
  // Emptying the value must not delete the parameter.
  const set = (value: Json | undefined) => withValue(form.problem, valuePath, value ?? "");
  const content = html`
    <div class="row">${symbolName(form, "parameters", name)} ${form.field(valuePath, "Value", { set })}</div>
    ${
      slider
        ? html`<div class="row">
              ${form.field([...path, "min"], "From")} ${form.field([...path, "max"], "To")}
            </div>
            <div class="row">
              ${form.choice(
                [...path, "scale"],
                "Scale",
                [
                  ["linear", "Linear"],
                  ["log", "Logarithmic"],
                ],
                "linear",
              )}
              ${form.field([...path, "label"], "Label", { reading: plainText, placeholder: name })}
            </div>`
        : nothing
    }
  `;
  const toggle = () => form.set(path, slider ? (spec.value ?? 0) : sliderFor(spec));
  return form.entry(path, `Parameter ${name}`, content, form.check("Slider", slider, toggle));
}

export function parametersSection(form: Form) {
  const parameters = objectOf(form.problem.parameters);
  return [
    Object.entries(parameters).map((entry) => parameter(form, entry)),
    form.add("Add a parameter", ["parameters", form.freeName("parameters", "c")], 1),
  ];
}
