// The sentences under the picture that say what a part of the boundary is.

import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { valueAt, withValue, type JsonObject } from "../shared/json.ts";
import { isFlowAlone, unknownsOf } from "../shared/quantities.ts";
import { withoutStaleReference } from "../shared/reference.ts";
import {
  conditionOn,
  flowConditions,
  kindOf,
  transportConditions,
  withCondition,
  type ConditionList,
  type PlainCondition,
} from "./conditions.ts";
import { formula, typed } from "./editor/typed.ts";
import type { EditOptions, Store } from "./store.ts";

const edgeNames = ({ runs }: Store) => runs.domain?.description.boundaryNames ?? [];

export function chosenEdge(store: Store): string | undefined {
  const names = edgeNames(store);
  return names.find((name) => name === store.state.edge) ?? names.at(0);
}

/** The species on show, or else the first. Nothing for a lone u. */
export function chosenSpecies({ work, state }: Store): string | undefined {
  const keys = unknownsOf(work.problem).map(({ key }) => key);
  return keys.find((key) => key === state.view.species) ?? keys[0];
}

const controlOf = (event: Event) => event.target as HTMLSelectElement;

function conditionControls(store: Store, list: ConditionList, name: string, label: string) {
  const { problem } = store.work;
  const entry = conditionOn(problem, list, name);
  const kind = kindOf(list, entry);
  const change = (next: JsonObject, options?: EditOptions) =>
    store.edit(withoutStaleReference(withCondition(problem, list, name, next), problem), options);
  const input = ([words, path]: PlainCondition["inputs"][number]) => {
    const type = (event: Event) => {
      const text = controlOf(event).value;
      const next = withValue(entry, path, formula.read(text) ?? "");
      // The 0 that begins 0.5 stays text, since as a number it would make this a wall and take the field away.
      change(kindOf(list, next) === kind ? next : withValue(entry, path, text), {
        gesture: `${label} ${name}`,
        typing: true,
      });
    };
    const value = valueAt(entry, path);
    return html`<label class="end"
      >${words}<input
        type="text"
        spellcheck="false"
        aria-label="${kind?.words} ${words}"
        .value=${typed(value === "" ? undefined : value, formula)}
        @input=${type}
        @change=${() => store.endGesture()}
    /></label>`;
  };
  return html`
    <select
      aria-label=${label}
      @change=${(event: Event) => change(list.kinds[controlOf(event).selectedIndex].entry)}
    >
      ${list.kinds.map((one) => html`<option .selected=${live(one === kind)}>${one.words}</option>`)}
      ${kind ? nothing : html`<option disabled .selected=${live(true)}>as in the form</option>`}
    </select>
    ${kind?.inputs.map(input)}
  `;
}

export function edgeControls(store: Store) {
  const { problem } = store.work;
  const [name, species] = [chosenEdge(store), chosenSpecies(store)];
  if (name === undefined) return nothing;
  const transport = () =>
    html`${species === undefined ? "is" : `is, for ${species},`}
    ${conditionControls(store, transportConditions(problem, species), name, "Its condition")}`;
  return html`
    <div class="line edge">
      <span class="clause">
        <select
          aria-label="Part of the boundary"
          @change=${(event: Event) => store.show({ edge: controlOf(event).value })}
        >
          ${edgeNames(store).map((one) => html`<option value=${one} .selected=${live(one === name)}>${one}</option>`)}
        </select>
        ${isFlowAlone(problem) ? nothing : transport()}
      </span>
      ${problem.flow ? html`<span class="clause">The flow ${conditionControls(store, flowConditions(problem), name, "The flow there")}</span>` : nothing}
    </div>
  `;
}
