// The form's section for several unknowns.

import { html, nothing } from "lit";
import { objectOf, withValue } from "../../shared/json.ts";
import { icons } from "../icons.ts";
import { conditions } from "./domain.ts";
import type { Form } from "./form.ts";

function species(form: Form, name: string) {
  const path = ["species", name];
  const field = (key: string, label: string) =>
    form.field([...path, key], label, { placeholder: "as for all" });
  const content = html`
    ${field("source", `Source of ${name}; may use the other species`)}
    <div class="row">${field("decay", `Decay of ${name}`)} ${field("diffusion", `Diffusion of ${name}`)}</div>
    ${form.steady ? nothing : html`<div class="row">${field("capacity", `Capacity for ${name}`)} ${field("initial", `${name} at t = 0`)}</div>`}
    ${conditions(form, [...path, "boundary"], ` for ${name}`)}
  `;
  return form.entry(path, `Species ${name}`, content);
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
