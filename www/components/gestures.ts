// Drags, pinches and the wheel over a picture. The wheel and fingers scroll the page until the reader clicks in.

import type { Position } from "../shared/coordinates.ts";

export interface GestureTarget {
  /** The picture's size in its own units. */
  size(): Position;
  /** `sideways` asks for a pan where a drag would turn. */
  drag(shift: Position, sideways: boolean): void;
  zoom(factor: number, position: Position): void;
  point(position: Position | undefined): void;
  /** A click that ends no drag. */
  tap(position: Position): void;
}

/** Measured by the element's box on screen, which takes in any ancestor's scaling. */
export function positionIn(element: Element, [width, height]: Position, event: MouseEvent): Position {
  const box = element.getBoundingClientRect();
  return [
    ((event.clientX - box.left) / box.width) * width,
    ((event.clientY - box.top) / box.height) * height,
  ];
}

/** A button released outside an iframe may send no event: the next move shows that it is up. */
export const isReleased = (event: PointerEvent) => event.pointerType === "mouse" && event.buttons === 0;

/** A press may slip by this many pixels and still be a click. */
const SLIP = 5;

export class Gestures {
  private dragged = 0;
  private readonly pointers = new Map<number, Position>();

  constructor(
    private readonly surface: HTMLElement,
    private readonly target: GestureTarget,
  ) {
    surface.addEventListener("pointerdown", (event) => this.press(event));
    surface.addEventListener("pointermove", (event) => this.move(event));
    for (const type of ["pointerup", "pointercancel", "lostpointercapture"] as const) {
      surface.addEventListener(type, (event) => this.pointers.delete(event.pointerId));
    }
    surface.addEventListener(
      "pointerleave",
      (event) => event.pointerType !== "touch" && target.point(undefined),
    );
    surface.addEventListener("click", (event) => this.engage(event));
    surface.addEventListener("dblclick", (event) =>
      target.zoom(event.shiftKey ? 0.25 : 4, this.position(event)),
    );
    surface.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    surface.addEventListener("blur", () => this.disengage());
  }

  private get engaged(): boolean {
    return this.surface.hasAttribute("data-engaged");
  }

  private position(event: MouseEvent): Position {
    return positionIn(this.surface, this.target.size(), event);
  }

  /** On a touch screen, a tap elsewhere need not take the focus away. */
  private readonly pressAnywhere = (event: Event) => {
    if (!event.composedPath().includes(this.surface)) this.disengage();
  };

  private engage(event: MouseEvent): void {
    this.surface.toggleAttribute("data-engaged", true);
    this.surface.ownerDocument.addEventListener("pointerdown", this.pressAnywhere, true);
    this.target.point(this.position(event));
    if (this.dragged < SLIP) this.target.tap(this.position(event));
  }

  disengage(): void {
    this.surface.toggleAttribute("data-engaged", false);
    this.surface.ownerDocument.removeEventListener("pointerdown", this.pressAnywhere, true);
    this.pointers.clear();
    this.target.point(undefined);
  }

  private press(event: PointerEvent): void {
    this.dragged = 0;
    if (event.button > 1 || (event.pointerType !== "mouse" && !this.engaged)) return;
    this.surface.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, this.position(event));
  }

  private move(event: PointerEvent): void {
    if (isReleased(event)) this.pointers.delete(event.pointerId);
    const [before, now] = [this.pointers.get(event.pointerId), this.position(event)];
    if (!before) return this.target.point(event.pointerType === "touch" ? undefined : now);
    this.pointers.set(event.pointerId, now);
    this.dragged += Math.hypot(now[0] - before[0], now[1] - before[1]);
    this.target.point(undefined);
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    const share = other ? 0.5 : 1;
    this.target.drag(
      [share * (now[0] - before[0]), share * (now[1] - before[1])],
      other !== undefined || event.shiftKey || event.buttons === 4,
    );
    if (!other) return;
    const gap = ([x, y]: Position) => Math.max(1, Math.hypot(x - other[0], y - other[1]));
    this.target.zoom(gap(now) / gap(before), [(now[0] + other[0]) / 2, (now[1] + other[1]) / 2]);
  }

  private wheel(event: WheelEvent): void {
    if (!this.engaged) return;
    event.preventDefault();
    // A pinch on a trackpad comes as small wheel steps with the control key.
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    this.target.zoom(Math.exp(-Math.max(-300, Math.min(300, pixels)) / 300), this.position(event));
  }
}
