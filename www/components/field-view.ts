// <gm-field-view>: the picture of one frame; with a scene alone, a preview of the domain.
// "view-change" carries the new View; "goal-move" carries a GoalMove. Both bubble, within their shadow root.

import { html, LitElement } from "lit";
import type { ExactSampler, Frame, Scene } from "../render/data.ts";
import { defaultView, type View } from "../render/view.ts";
import { define } from "./define.ts";

export interface GoalMove {
  at: number[];
  /** False while the drag goes on. */
  final: boolean;
}

export class FieldView extends LitElement {
  declare frame: Frame | undefined;
  declare scene: Scene | undefined;
  /** Frames that share the solution's colour scale: the other times, and other runs. */
  declare peers: readonly Frame[] | undefined;
  declare exact: ExactSampler | undefined;
  view: View = defaultView;
  /** Buttons for zoom and the cut line; in 3D, sliders for the plane and the isosurface. */
  tools = true;
  movableGoal = false;
  /** The picture alone, without axes, colour bar or legend. */
  bare = false;
  /** The picture in words. */
  summary = "";
  /** Settles when the picture shows the present properties. */
  drawn: Promise<void> = Promise.resolve();

  async toPng(): Promise<Blob> {
    const canvas = this.renderRoot.querySelector("canvas");
    const blob = await new Promise<Blob | null>((resolve) => canvas?.toBlob(resolve));
    if (!blob) throw new Error("There is no picture to save yet.");
    return blob;
  }

  override render() {
    return html`<canvas></canvas>`;
  }
}

define("gm-field-view", FieldView);

declare global {
  interface HTMLElementTagNameMap {
    "gm-field-view": FieldView;
  }
  interface HTMLElementEventMap {
    "view-change": CustomEvent<View>;
    "goal-move": CustomEvent<GoalMove>;
  }
}
