// Setting a problem up on its picture: the markers that stand on it, and the controls that go with them.

import { html, nothing } from "lit";
import type { Marker, PlacePick } from "../components/field-view.ts";
import { listOf, objectOf, type JsonObject } from "../shared/json.ts";
import { withoutStaleReference } from "../shared/reference.ts";
import { additionsFor, withAddition, type Addition } from "./additions.ts";
import { chosenEdge, chosenSpecies, edgeControls } from "./edge-controls.ts";
import { edgeAt, placeOf } from "./edges.ts";
import { obstaclesOf, withFlow } from "./flows.ts";
import { insertions, pointGrips, shapeGrips, type Grip } from "./grips.ts";
import { icons } from "./icons.ts";
import { isPlace } from "./places.ts";
import { addCorner, sketchControls, sketchMarkers, startSketch } from "./sketching.ts";
import type { EditOptions, Store } from "./store.ts";

const change = (store: Store, edited: JsonObject, options?: EditOptions) =>
  store.edit(withoutStaleReference(edited, store.work.problem), options);

/** Sources and probes are always on show. Shapes and the boundary's names join them while the editor is open. */
export function markersOf(store: Store): Marker[] {
  const { problem } = store.work;
  const { editing, sketch } = store.state;
  if (editing && sketch) return sketchMarkers(sketch);
  const draggable = ({ name, look, at, moved, removed, unbounded }: Grip): Marker => ({
    name,
    look,
    at,
    unbounded,
    move(to: number[], final: boolean) {
      change(store, moved(to), { gesture: name });
      if (final) store.endGesture();
    },
    remove: editing && removed ? () => change(store, removed()) : undefined,
  });
  const points = pointGrips(problem, store.error !== undefined).map(draggable);
  const profiles: Marker = {
    look: "profiles",
    lines: listOf(problem.lines)
      .map(objectOf)
      .map(({ from, to }) => [from, to].filter(isPlace)),
  };
  if (!editing) return [profiles, ...points];
  const { edges } = store;
  const chosen = chosenEdge(store);
  const names = edges.map((edge): Marker => ({
    name: edge.name,
    at: placeOf(edge),
    look: "name",
    above: edge.ofHole,
    chosen: edge.name === chosen,
    choose: () => store.show({ edge: edge.name }),
  }));
  return [
    { look: "lines", lines: edges.find(({ name }) => name === chosen)?.segments ?? [] },
    profiles,
    ...names,
    ...insertions(problem).map(({ name, at, made }): Marker => ({
      name,
      at,
      look: "insert",
      choose: () => change(store, made()),
    })),
    ...shapeGrips(problem).map(draggable),
    ...points,
  ];
}

/** A click on the picture sets a corner of the sketch, or chooses a part of the boundary. */
export function pickPlace(store: Store, pick: PlacePick): void {
  const { editing, sketch } = store.state;
  if (!editing) return;
  if (sketch) return addCorner(store, sketch, pick);
  const edge = edgeAt(store.edges, pick.at, pick.pixel);
  if (edge) store.show({ edge: edge.name });
}

function flowOffer(store: Store) {
  const { problem } = store.work;
  const obstacles = obstaclesOf(problem);
  if (obstacles.length === 0) return nothing;
  const compute = (event: Event) => {
    const setting = store.flowSetting;
    if (setting) change(store, withFlow(problem, "darcy", setting));
    // The button goes, and the focus would go with it.
    (event.currentTarget as Element)
      .closest(".set-up")
      ?.querySelector("select")
      ?.focus({ preventScroll: true });
  };
  return html`
    <div class="line offer">
      <span role="status"
        >The given velocity takes no notice of ${[...new Set(obstacles)].join(" and ")}.</span
      >
      <button class="primary" @click=${compute}>
        Compute the flow round ${obstacles.length > 1 ? "them" : "it"}
      </button>
    </div>
  `;
}

export function setUpControls(store: Store) {
  const { problem } = store.work;
  const { sketch } = store.state;
  const description = store.runs.domain?.description;
  const scene = store.runs.scene;
  if (!description || scene?.dimension !== description.dimension) return nothing;
  const additions = additionsFor(problem, description.dimension);
  const button = (addition: Addition) =>
    html`<button
      aria-label="Place a ${addition.toLowerCase()}"
      @click=${() => change(store, withAddition(problem, addition, scene, description.bounds, chosenSpecies(store)))}
    >
      ${icons.plus}${addition}
    </button>`;
  const draw = html`<button
    id="draw"
    aria-label="Draw a polygon"
    @click=${(event: Event) => startSketch(store, event)}
  >
    ${icons.edit}Polygon
  </button>`;
  const controls = () => html`
    <div class="buttons">
      ${additions.map(button)} ${description.dimension === 2 && additions.includes("Region") ? draw : nothing}
    </div>
    ${flowOffer(store)} ${edgeControls(store)}
  `;
  return html`<div class="set-up" role="group" aria-label="Set up on the picture">
    ${sketch ? sketchControls(store, sketch) : controls()}
  </div>`;
}
