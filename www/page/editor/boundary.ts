// The form's lists of boundary conditions: those of u, of a species and of the flow.

import { html, nothing } from "lit";
import { listOf, objectOf, pathText, without, withValue, type Json, type Path } from "../../shared/json.ts";
import { icons } from "../icons.ts";
import type { Form } from "./form.ts";

export interface ConditionKind {
  /** The field that an entry of this kind has. */
  key: string;
  title: string;
  /** Of that field. */
  label: string;
  /** Its first value, if that is no formula. */
  start?: Json;
}

const transportKinds: ConditionKind[] = [
  { key: "value", title: "Value: u is given", label: "u =" },
  { key: "flux", title: "Flux: ε ∂u/∂n is given", label: "ε ∂u/∂n =" },
  { key: "transfer", title: "Transfer to the ambient", label: "Transfer coefficient" },
  { key: "inflow", title: "Inlet: the flow carries a value in", label: "u in the entering flow" },
  { key: "totalFlux", title: "Total flux; zero is a closed wall", label: "All that enters, (ε∇u − bu)·n =" },
];

function valueFields(form: Form, entry: Path, { key, label, start }: ConditionKind) {
  const path = [...entry, key];
  if (Array.isArray(start))
    return form.vector(path, (axis) => `${label} along ${axis}`, { blank: 0, placeholder: "0" });
  if (start !== undefined) return nothing;
  // An emptied field must not change the kind of the condition.
  const set = (value: Json | undefined) => withValue(form.problem, path, value ?? "");
  return html`<div class="row">
    ${form.field(path, label, { set })}
    ${key === "transfer" ? form.field([...entry, "ambient"], "Ambient value", { placeholder: "0" }) : nothing}
  </div>`;
}

function condition(form: Form, list: Path, index: number, whose: string, kinds: ConditionKind[]) {
  const [path, entries] = [[...list, index], listOf(form.value(...list))];
  const entry = objectOf(entries[index]);
  const kind = kinds.find(({ key }) => key in entry) ?? kinds[0];
  const choose = (key: string | number) => {
    const kept = kind.start === undefined ? entry[kind.key] : undefined;
    const value = kinds.find((one) => one.key === key)?.start ?? kept ?? 0;
    form.set(path, { ...without(entry, kind.key, "ambient"), [key]: value });
  };
  const content = html`
    ${form.boundaries([...path, "on"], "Where it holds; with none ticked, wherever no earlier condition does")}
    <div class="row">
      ${form.pick(
        `${pathText(path)}-kind`,
        "Kind",
        kinds.map(({ key, title }) => [key, title]),
        kind.key,
        choose,
      )}
      ${form.field([...path, "where"], "Only where", { placeholder: "everywhere" })}
    </div>
    ${valueFields(form, path, kind)}
  `;
  const raise = () => form.set(list, entries.toSpliced(index - 1, 2, entries[index], entries[index - 1]));
  const tools = html`<button
    class="quiet square"
    aria-label="Move condition ${index + 1}${whose} up"
    title="Move up"
    @click=${raise}
  >
    ${icons.up}
  </button>`;
  return form.entry(path, `Condition ${index + 1}${whose}`, content, index > 0 ? tools : nothing);
}

/** The entries of a list of conditions. `whose` follows their names, as in " for oxygen". */
export function conditions(form: Form, list: Path, whose = "", kinds = transportKinds) {
  const { length } = listOf(form.value(...list));
  return [
    Array.from({ length }, (_, index) => condition(form, list, index, whose, kinds)),
    form.add(`Add a condition${whose}`, [...list, length], { [kinds[0].key]: 0 }),
  ];
}

export function boundarySection(form: Form) {
  const derived = form.problem.boundary === undefined && form.problem.exact !== undefined;
  return html`
    <p class="hint">
      ${
        derived
          ? "With no conditions, the whole boundary takes its value from the exact solution."
          : "The first condition that matches wins. Where none does, nothing diffuses through the boundary."
      }
    </p>
    ${conditions(form, ["boundary"])}
  `;
}
