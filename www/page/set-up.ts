// Setting a problem up on its picture: the markers that stand on it, and the controls that go with them.

import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import type { Marker } from "../components/field-view.ts";
import type { Json } from "../shared/json.ts";
import { withoutStaleReference } from "../shared/reference.ts";
import { additionsFor, withAddition } from "./additions.ts";
import { conditionOn, edgeKinds, edgePlaces, takesValue, withCondition, type EdgeKind } from "./edges.ts";
import { formula, typed } from "./editor/typed.ts";
import { pointGrips, shapeGrips, type Grip } from "./grips.ts";
import { icons } from "./icons.ts";
import type { Store } from "./store.ts";

/** Each species may have conditions of its own, which plain words for the whole boundary would not reach. */
const edgeNames = ({ runs, work }: Store) =>
  work.problem.species ? [] : (runs.domain?.description.boundaryNames ?? []);

function chosenEdge(store: Store): string | undefined {
  const names = edgeNames(store);
  return names.find((name) => name === store.state.edge) ?? names.at(0);
}

/** Sources and probes are always on show. Shapes and the boundary's names join them while the editor is open. */
export function markersOf(store: Store): Marker[] {
  const { problem } = store.work;
  const draggable = ({ name, look, at, moved }: Grip): Marker => ({
    name,
    look,
    at,
    move(to: number[], final: boolean) {
      store.edit(withoutStaleReference(moved(to), problem), { gesture: name });
      if (final) store.endGesture();
    },
  });
  const points = pointGrips(problem).map(draggable);
  const bounds = store.runs.domain?.description.bounds;
  if (!store.state.editing || !bounds) return points;
  const names = edgePlaces(problem, edgeNames(store), bounds).map(([name, at]): Marker => ({
    name,
    at,
    look: "name",
    chosen: name === chosenEdge(store),
    choose: () => store.show({ edge: name }),
  }));
  return [...names, ...shapeGrips(problem).map(draggable), ...points];
}

function edgeControls(store: Store, name: string) {
  const { problem } = store.work;
  const condition = conditionOn(problem, name);
  const chosen = (event: Event) => (event.target as HTMLSelectElement | HTMLInputElement).value;
  const changed = (kind: EdgeKind, value?: Json) =>
    withoutStaleReference(withCondition(problem, name, kind, value), problem);
  const value = ({ kind, value }: { kind: EdgeKind; value?: Json }) => html`
    <label class="end"
      >${kind === "inlet" ? "carrying u =" : "u ="}<input
        type="text"
        spellcheck="false"
        aria-label="${kind === "inlet" ? "carrying u =" : "u ="} on ${name}"
        .value=${typed(value === "" ? undefined : value, formula)}
        @input=${(event: Event) => store.edit(changed(kind, formula.read(chosen(event)) ?? ""), { gesture: `edge ${name}`, typing: true })}
        @change=${() => store.endGesture()}
    /></label>
  `;
  return html`
    <div class="line edge">
      <select
        aria-label="Part of the boundary"
        @change=${(event: Event) => store.show({ edge: chosen(event) })}
      >
        ${edgeNames(store).map((one) => html`<option value=${one} .selected=${live(one === name)}>${one}</option>`)}
      </select>
      is
      <select
        aria-label="Its condition"
        @change=${(event: Event) => store.edit(changed(chosen(event) as EdgeKind, condition?.value))}
      >
        ${Object.entries(edgeKinds).map(([kind, { words }]) => html`<option value=${kind} .selected=${live(kind === condition?.kind)}>${words}</option>`)}
        ${condition ? nothing : html`<option disabled .selected=${live(true)}>as in the form</option>`}
      </select>
      ${condition && takesValue(condition.kind) ? value(condition) : nothing}
    </div>
  `;
}

export function setUpControls(store: Store) {
  const { problem } = store.work;
  const description = store.runs.domain?.description;
  const scene = store.runs.current.results?.scene ?? store.runs.current.preview;
  if (!description || scene?.dimension !== description.dimension) return nothing;
  const edge = chosenEdge(store);
  return html`
    <div class="set-up" role="group" aria-label="Set up on the picture">
      <div class="buttons">
        ${additionsFor(problem, description.dimension).map(
          (addition) =>
            html`<button
              aria-label="Place a ${addition.toLowerCase()}"
              @click=${() => store.edit(withoutStaleReference(withAddition(problem, addition, scene, description.bounds), problem))}
            >
              ${icons.plus}${addition}
            </button>`,
        )}
      </div>
      ${edge === undefined ? nothing : edgeControls(store, edge)}
    </div>
  `;
}
