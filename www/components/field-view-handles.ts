// The points of a field view that can be moved, by pointer or by the arrow keys: the goal and the cut's ends.

import { html } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import type { Position } from "../shared/coordinates.ts";
import { stepFor } from "../render/camera.ts";
import { triple, type Point } from "../render/mesh.ts";
import { intoWindow } from "../render/pick.ts";
import { displayedPoint, type Picture } from "../render/picture.ts";
import { toScreen } from "../render/projection.ts";
import { isReleased, positionIn } from "./gestures.ts";

export interface Handle {
  name: string;
  point: Point;
  /** `final` is false while a drag goes on. */
  move(point: Point, final: boolean): void;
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

function shifted(picture: Picture, point: Point, shift: Position): Point {
  const step = stepFor(picture, shift);
  return intoWindow(
    picture,
    triple((axis) => point[axis] + step[axis]),
  );
}

const drags = new WeakMap<EventTarget, { grip: Position; start: Point; last?: Point }>();

export function handleButton(picture: Picture, { name, point, move }: Handle) {
  const buttonOf = (event: Event) => event.currentTarget as HTMLElement;
  const position = (event: PointerEvent) =>
    positionIn(buttonOf(event).parentElement!, [picture.width, picture.height], event);
  const press = (event: PointerEvent) => {
    if (event.button !== 0) return;
    buttonOf(event).setPointerCapture(event.pointerId);
    drags.set(buttonOf(event), { grip: position(event), start: point });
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
    state.last = shifted(picture, state.start, [x - state.grip[0], y - state.grip[1]]);
    move(state.last, false);
  };
  const key = (event: KeyboardEvent) => {
    const direction = arrowKeys[event.key];
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    const pixels = event.shiftKey ? 1 : 10;
    move(shifted(picture, point, [pixels * direction[0], pixels * direction[1]]), true);
  };
  return html`<button
    class="handle"
    aria-label="${name}: move with the arrow keys"
    title="${name}: drag to move"
    style=${styleMap(placed(picture, toScreen(picture.projection, displayedPoint(picture, point))))}
    @pointerdown=${press}
    @pointermove=${drag}
    @pointerup=${release}
    @lostpointercapture=${release}
    @keydown=${key}
  ></button>`;
}
