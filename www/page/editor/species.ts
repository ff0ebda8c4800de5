// The form's section for several unknowns.

import { html, nothing } from "lit";
import { objectOf, same, without, withValue, type JsonObject } from "../../shared/json.ts";
import { icons } from "../icons.ts";
import { conditions } from "./boundary.ts";
import type { Form } from "./form.ts";
import { symbolName } from "./names.ts";
import { pointSources } from "./point-sources.ts";
import { termsOf } from "./terms.ts";
import { plainText } from "./typed.ts";

const motionKeys = ["velocity", "diffusion", "dispersivity", "boundary"];

/** What undoes the motion that a species would inherit. */
const atRest = ({ problem }: Form): JsonObject => ({
  velocity: 0,
  diffusion: 0,
  boundary: [],
  ...(problem.dispersivity !== undefined && { dispersivity: { longitudinal: 0 } }),
});

function species(form: Form, name: string) {
  const path = ["species", name];
  const own = objectOf(form.value(...path));
  const immobile = ["velocity", "diffusion", "boundary"].every((key) => same(own[key], atRest(form)[key]));
  const toggle = () =>
    form.set(
      path,
      immobile ? without(own, ...motionKeys) : { ...without(own, ...motionKeys), ...atRest(form) },
    );
  const content = html`
    <div class="row">
      ${symbolName(form, "species", name)}
      ${form.field([...path, "label"], "Label", { reading: plainText, placeholder: name })}
      ${form.field([...path, "unit"], "Unit", { reading: plainText })}
      ${form.steady ? nothing : form.field([...path, "initial"], `${name} at t = 0`, { placeholder: "as under Time" })}
    </div>
    ${termsOf(form, path, immobile ? motionKeys : [])}
    ${pointSources(form, [...path, "pointSources"], ` of ${name}`)}
    ${immobile ? nothing : conditions(form, [...path, "boundary"], ` for ${name}`)}
  `;
  return form.entry(path, `Species ${name}`, content, form.check("Immobile", immobile, toggle));
}

export function speciesSection(form: Form) {
  const names = Object.keys(objectOf(form.problem.species));
  const add = (event: SubmitEvent) => {
    event.preventDefault();
    const input = (event.target as HTMLFormElement).querySelector("input")!;
    const name = input.value.trim();
    input.setCustomValidity(
      names.includes(name) ? "Another species has this name." : name ? "" : "A species needs a name.",
    );
    if (!input.reportValidity()) return;
    input.value = "";
    form.store.edit(withValue(form.problem, ["species", name], {}));
  };
  return html`
    <p class="hint">
      Substances that react with each other. The first takes the place of u. What a species leaves empty, its
      boundary conditions too, comes from the other sections.
    </p>
    ${names.map((name) => species(form, name))}
    <form class="row ends" novalidate @submit=${add}>
      <div class="field">
        <label for="new-species">Name of a new species</label>
        <input id="new-species" class="formula" type="text" spellcheck="false" autocapitalize="off" />
      </div>
      <button>${icons.plus}Add a species</button>
    </form>
  `;
}
