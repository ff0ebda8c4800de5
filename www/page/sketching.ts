// Drawing a polygon on the picture, corner by corner.

import { html } from "lit";
import { live } from "lit/directives/live.js";
import type { Marker, PlacePick } from "../components/field-view.ts";
import { objectOf } from "../shared/json.ts";
import { withoutStaleReference } from "../shared/reference.ts";
import { polygonRoles, withPolygon, type Sketch } from "./polygons.ts";
import type { Store } from "./store.ts";

/** Within this many pixels, a corner lands on the side of the domain's bounding box, or on the last corner. */
const SNAP = 8;

/** A periodic box can take neither a hole nor another outline. */
const rolesFor = ({ work }: Store) =>
  (objectOf(work.problem.domain).periodic ? ["region"] : Object.keys(polygonRoles)) as Sketch["role"][];

/** The control that had the focus comes or goes with the sketch. */
function focusLater(event: Event, find: (stage: Element) => HTMLElement | null | undefined): void {
  const stage = (event.currentTarget as Element).closest(".stage");
  if (stage) requestAnimationFrame(() => find(stage)?.focus({ preventScroll: true }));
}

export function startSketch(store: Store, event: Event): void {
  const view = { ...store.state.view, style: "flat" as const, annotations: true };
  store.show({ sketch: { role: rolesFor(store)[0], corners: [] }, view });
  focusLater(event, (stage) => stage.querySelector("gm-field-view")?.shadowRoot?.querySelector(".surface"));
}

function finish(store: Store, sketch: Sketch): void {
  const { problem } = store.work;
  store.show({ sketch: undefined });
  store.edit(withoutStaleReference(withPolygon(problem, sketch), problem));
}

/** A corner on the first or on the last one closes the polygon. */
export function addCorner(store: Store, sketch: Sketch, { at, pixel }: PlacePick): void {
  const [low, high] = store.runs.domain?.description.bounds ?? [at, at];
  const corner = at.map((value, axis) => {
    const reach = SNAP * pixel[axis];
    return value < low[axis] + reach ? low[axis] : value > high[axis] - reach ? high[axis] : value;
  });
  const isOn = (other: number[] | undefined) =>
    other?.every((value, axis) => Math.abs(value - corner[axis]) < SNAP * pixel[axis]);
  const { corners } = sketch;
  if (!isOn(corners.at(0)) && !isOn(corners.at(-1)))
    store.show({ sketch: { ...sketch, corners: [...corners, corner] } });
  else if (corners.length >= 3) finish(store, sketch);
}

/** Each corner is a dot, which lets clicks through to the picture. */
export const sketchMarkers = ({ corners }: Sketch): Marker[] => [
  { look: "lines", lines: [corners] },
  { look: "dots", lines: corners.map((corner) => [corner, corner]) },
];

export function sketchControls(store: Store, sketch: Sketch) {
  const { role, corners } = sketch;
  const roles = rolesFor(store);
  const choose = (event: Event) =>
    store.show({ sketch: { corners, role: roles[(event.target as HTMLSelectElement).selectedIndex] } });
  const ending = (end: () => void) => (event: Event) => {
    end();
    focusLater(event, (stage) => stage.querySelector("#draw"));
  };
  return html`
    <div class="line edge">
      <label class="end"
        >Draw<select aria-label="Draw what" @change=${choose}>
          ${roles.map((one) => html`<option .selected=${live(one === role)}>${polygonRoles[one]}</option>`)}
        </select></label
      >
      <button class="primary" ?disabled=${corners.length < 3} @click=${ending(() => finish(store, sketch))}>
        Finish
      </button>
      <button
        ?disabled=${corners.length === 0}
        @click=${() => store.show({ sketch: { role, corners: corners.slice(0, -1) } })}
      >
        Take back a corner
      </button>
      <button @click=${ending(() => store.show({ sketch: undefined }))}>Cancel</button>
    </div>
    <p class="line muted" role="status">
      Click each corner, or steer with the arrow keys and press Enter. Corners so far: ${corners.length}.
    </p>
  `;
}
