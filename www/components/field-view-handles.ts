// The points of a field view that can be moved, by pointer or by the arrow keys: the goal and the cut's ends.

import { html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { styleMap } from "lit/directives/style-map.js";
import type { Position } from "../shared/coordinates.ts";
import { stepFor } from "../render/camera.ts";
import { triple, type Point } from "../render/mesh.ts";
import { intoWindow, rounded } from "../render/pick.ts";
import { displayedPoint, type Picture } from "../render/picture.ts";
import { isCramped, outlineOf, toScreen } from "../render/projection.ts";
import { isReleased, positionIn } from "./gestures.ts";

/** A part of the problem that is shown on the picture. Places have one number for each dimension. */
export type Marker =
  | (Place & {
      look: "source" | "probe" | "shape" | "corner";
      move(at: number[], final: boolean): void;
      remove?(): void;
      unbounded?: boolean;
    })
  | (Place & { look: "name"; above: boolean; chosen: boolean; choose(): void })
  | (Place & { look: "insert"; choose(): void })
  | { look: "lines" | "dots" | "profiles"; lines: number[][][] };

interface Place {
  name: string;
  at: number[];
}

export interface Handle {
  name: string;
  point: Point;
  /** Makes it visible by itself. Other handles lie on a mark of the canvas. */
  look?: Marker["look"];
  /** `final` is false while a drag goes on. */
  move(point: Point, final: boolean): void;
  remove?(): void;
  /** It may leave the window, which then grows. */
  unbounded?: boolean;
  /** Tells where the handle is while the pointer rests on it, since it then shields the picture from the pointer. */
  hover?(position: Position | undefined): void;
}

export const arrowKeys: Record<string, Position | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export const placed = ({ width, height }: Picture, [x, y]: Position) => ({
  left: `${(100 * x) / width}%`,
  top: `${(100 * y) / height}%`,
});

function shifted(picture: Picture, point: Point, shift: Position, unbounded = false): Point {
  const step = stepFor(picture, shift);
  const moved = triple((axis) => point[axis] + step[axis]);
  return unbounded ? moved : intoWindow(picture, moved);
}

/** A drag keeps the scale of the picture that it began on, or a growing domain would run away from the pointer. */
const drags = new WeakMap<EventTarget, { picture: Picture; grip: Position; start: Point; last?: Point }>();

export function handleButton(
  picture: Picture,
  { name, point, look, move, remove, unbounded, hover }: Handle,
) {
  const onScreen = toScreen(picture.projection, displayedPoint(picture, point));
  const buttonOf = (event: Event) => event.currentTarget as HTMLElement;
  const position = (event: PointerEvent) =>
    positionIn(buttonOf(event).parentElement!, [picture.width, picture.height], event);
  const press = (event: PointerEvent) => {
    if (event.button !== 0) return;
    hover?.(undefined);
    buttonOf(event).setPointerCapture(event.pointerId);
    drags.set(buttonOf(event), { picture, grip: position(event), start: point });
  };
  const release = (event: PointerEvent) => {
    const last = drags.get(buttonOf(event))?.last;
    drags.delete(buttonOf(event));
    if (last) move(last, true);
  };
  const drag = (event: PointerEvent) => {
    const state = drags.get(buttonOf(event));
    if (!state || isReleased(event)) return release(event);
    const [x, y] = position(event);
    state.last = shifted(state.picture, state.start, [x - state.grip[0], y - state.grip[1]], unbounded);
    move(state.last, false);
  };
  const removed = (event: Event) => {
    if (!remove) return;
    // The focus would go with the button.
    buttonOf(event).parentElement!.querySelector<HTMLElement>(".surface")?.focus();
    remove();
  };
  const key = (event: KeyboardEvent) => {
    if (event.key === "Delete" || event.key === "Backspace") return removed(event);
    const direction = arrowKeys[event.key];
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    const pixels = event.shiftKey ? 1 : 10;
    move(shifted(picture, point, [pixels * direction[0], pixels * direction[1]], unbounded), true);
  };
  return html`<button
    class="handle ${look ?? ""}"
    aria-label="${name}: move with the arrow keys${remove ? ", remove with Delete" : ""}"
    title="${name}: drag to move${remove ? ", double-click to remove" : ""}"
    @dblclick=${removed}
    style=${styleMap(placed(picture, onScreen))}
    @pointerenter=${() => hover?.(onScreen)}
    @pointerleave=${() => hover?.(undefined)}
    @pointerdown=${press}
    @pointermove=${drag}
    @pointerup=${release}
    @lostpointercapture=${release}
    @keydown=${key}
  ></button>`;
}

const pointOf = (at: number[]) => triple((axis) => at[axis] ?? 0);

function overlay(picture: Picture, look: string, lines: number[][][]) {
  // Zoomed in, the lines must not run over the axes. The margin leaves room for the dots at the rim.
  const { x, y, width, height } = outlineOf(picture.projection);
  const [from, to] = [placed(picture, [x - 6, y - 6]), placed(picture, [x + width + 6, y + height + 6])];
  const clipPath = `inset(${from.top} calc(100% - ${to.left}) calc(100% - ${to.top}) ${from.left})`;
  const trace = (line: number[][]) =>
    `M${line.map((at) => toScreen(picture.projection, pointOf(at))).join("L")}`;
  return html`<svg
    style=${styleMap({ clipPath })}
    class="lines ${look}"
    viewBox="0 0 ${picture.width} ${picture.height}"
    aria-hidden="true"
  >
    <path
      d=${lines
        .filter((line) => line.length > 1)
        .map(trace)
        .join("")}
    />
  </svg>`;
}

function markerButton(picture: Picture, marker: Marker) {
  if ("lines" in marker)
    return picture.mode === "flat" && marker.lines.length > 0
      ? overlay(picture, marker.look, marker.lines)
      : nothing;
  const point = pointOf(marker.at);
  const { size } = picture.projection.window;
  const inSight = intoWindow(picture, point).every(
    (value, axis) => Math.abs(value - point[axis]) <= 1e-6 * size[axis],
  );
  // Without its button, a corner that is ahead of the picture would lose the drag and the focus.
  const ahead = "unbounded" in marker && marker.unbounded && picture.view.camera.zoom <= 1;
  if (!(inSight || ahead) || marker.at.length !== picture.mesh.dimension) return nothing;
  const place = placed(picture, toScreen(picture.projection, displayedPoint(picture, point)));
  if (marker.look === "insert") {
    return html`<button
      class="handle insert"
      aria-label=${marker.name}
      title=${marker.name}
      style=${styleMap(place)}
      @click=${() => marker.choose()}
    ></button>`;
  }
  if (marker.look !== "name") {
    const move = (to: Point, final: boolean) => marker.move(rounded(picture, to), final);
    return handleButton(picture, { ...marker, point, move });
  }
  if (!marker.chosen && isCramped(picture.projection)) return nothing;
  // A name at the picture's rim moves inwards, off the axis and its labels.
  const { low } = picture.projection.window;
  const [across, up] = [0, 1].map((axis) => (100 * (point[axis] - low[axis])) / size[axis]);
  const flat = picture.mode === "flat";
  return html`<button
    class="name"
    aria-label="Boundary ${marker.name}"
    aria-pressed=${marker.chosen}
    style=${styleMap({ ...place, translate: marker.above ? "-50% -130%" : `${-across}% ${flat ? up - 100 : -120}%` })}
    @click=${() => marker.choose()}
  >
    ${marker.name}
  </button>`;
}

/** Each keeps its own button, and so the focus and a drag, while others come and go. Names may repeat. */
export function markerButtons(picture: Picture, markers: readonly Marker[]) {
  const names = markers.map((marker) => marker.look + ("name" in marker ? marker.name : ""));
  const keyOf = (_: Marker, index: number) => `${names[index]} ${index - names.indexOf(names[index])}`;
  return repeat(markers, keyOf, (marker) => markerButton(picture, marker));
}
