// The form's sections for the equation, its parameters and time.

import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { isObject, objectOf, without, withValue, type Json } from "../../shared/json.ts";
import type { Form } from "./form.ts";
import { plainText } from "./typed.ts";

export function aboutSection(form: Form) {
  return [
    form.field(["title"], "Title", { reading: plainText }),
    form.field(["notes"], "Notes", { reading: plainText, rows: 3 }),
  ];
}

export function equationSection(form: Form) {
  const derived = form.value("exact") !== undefined;
  return html`
    ${form.description ? html`<div class="typeset equation">${unsafeHTML(form.description.equation)}</div>` : nothing}
    <p class="hint">Formulas may use x, y, z, t and the parameters, as in 2*sin(pi*x).</p>
    ${form.field(["diffusion"], "Diffusion ε")}
    ${form.vector(["velocity"], (axis) => `Velocity b along ${axis}`, { blank: 0, placeholder: "0" })}
    <div class="row">
      ${form.field(["decay"], "Decay α", { placeholder: "0" })}
      ${form.field(["reaction"], "Reaction r, may use u", { placeholder: "0" })}
    </div>
    ${form.field(["source"], "Source f", { placeholder: derived ? "from the exact solution" : "0" })}
    ${form.field(["exact"], "Exact solution, if known", { placeholder: "unknown" })}
  `;
}

export function timeSection(form: Form) {
  const { problem, steady, store } = form;
  const steadyProblem = () => withValue(without(problem, "time", "initial"), ["goal", "when"], undefined);
  const toggle = () => store.edit(steady ? withValue(problem, ["time"], { end: 1 }) : steadyProblem());
  return html`
    <label class="check"
      ><input type="checkbox" .checked=${live(!steady)} @change=${toggle} />The solution changes in
      time</label
    >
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
        : form.field(["initial"], "u at t = 0", {
            placeholder: problem.exact === undefined ? "0" : "from the exact solution",
          })
    }
  `;
}

/** A range around the value, for a new slider. */
function sliderFor(value: Json): Json {
  if (typeof value !== "number" || value === 0) return { value, min: 0, max: 1 };
  return { value, min: Math.min(0, 2 * value), max: Math.max(0, 2 * value) };
}

function parameter(form: Form, [name, spec]: [string, Json], index: number) {
  const path = ["parameters", name];
  const slider = isObject(spec);
  const rename = (event: Event) => {
    const input = event.target as HTMLInputElement;
    const [wanted, all] = [input.value.trim(), objectOf(form.problem.parameters)];
    const taken = wanted !== name && Object.hasOwn(all, wanted);
    input.setCustomValidity(
      taken ? "Another parameter has this name." : wanted ? "" : "A parameter needs a name.",
    );
    if (!input.reportValidity()) return;
    form.set(
      ["parameters"],
      Object.fromEntries(Object.entries(all).map(([key, value]) => [key === name ? wanted : key, value])),
    );
  };
  const valuePath = slider ? [...path, "value"] : path;
  // Emptying the value must not delete the parameter.
  const set = (value: Json | undefined) => withValue(form.problem, valuePath, value ?? "");
  const content = html`
    <div class="row">
      <div class="field narrow">
        <label for="parameter-${index}">Name</label>
        <input
          id="parameter-${index}"
          class="formula"
          type="text"
          spellcheck="false"
          autocapitalize="off"
          .value=${name}
          @change=${rename}
        />
      </div>
      ${form.field(valuePath, "Value", { set })}
    </div>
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
  const tools = html`<label class="check"
    ><input type="checkbox" .checked=${live(slider)} @change=${toggle} />Slider</label
  >`;
  return form.entry(path, `Parameter ${name}`, content, tools);
}

export function parametersSection(form: Form) {
  const parameters = objectOf(form.problem.parameters);
  let count = 1;
  while (Object.hasOwn(parameters, `c${count}`)) count++;
  return [
    Object.entries(parameters).map((entry, index) => parameter(form, entry, index)),
    form.add("Add a parameter", ["parameters", `c${count}`], 1),
  ];
}
