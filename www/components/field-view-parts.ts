// The styles and small controls of the field view.

import { css, html, nothing } from "lit";
import { axisNames } from "../render/axes.ts";
import { zoomed } from "../render/camera.ts";
import { toPlace } from "../render/mesh.ts";
import type { Picture } from "../render/picture.ts";
import { isTurned, middleOf } from "../render/projection.ts";
import { defaultCamera, MAX_ZOOM, type Place, type View } from "../render/view.ts";
import { icon } from "./icons.ts";
import { formatNumber } from "../shared/numbers.ts";

type Change = (part: Partial<View>) => void;

export const fieldViewStyles = css`
  :host {
    display: flex;
    flex-direction: column;
    aspect-ratio: 4 / 3;
    min-width: 0;
    min-height: 0;
    direction: ltr;
  }
  :host([hidden]) {
    display: none;
  }
  .stage {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: clip;
    user-select: none;
    -webkit-user-select: none;
    -webkit-tap-highlight-color: transparent;
  }
  canvas,
  .lines,
  .surface {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }
  /* The end of this transition is how the view learns that the theme has changed. */
  canvas {
    color: var(--gm-text, #1c2430);
    transition: color 1ms !important;
  }
  .surface {
    border-radius: var(--gm-radius);
    outline-offset: -2px;
    cursor: crosshair;
  }
  .surface.turned:active,
  .surface.zoomed:active {
    cursor: grabbing;
  }
  .surface[data-engaged] {
    touch-action: none;
    box-shadow: inset 0 0 0 1px var(--gm-border);
  }
  .tools {
    position: absolute;
    top: 2px;
    right: 2px;
    display: flex;
    color: var(--gm-muted);
    font-size: 0.82em;
  }
  button.handle {
    position: absolute;
    width: 28px;
    min-height: 28px;
    padding: 0;
    border: 0;
    border-radius: 50%;
    background: none;
    translate: -50% -50%;
    cursor: move;
    touch-action: none;
  }
  button.handle:hover {
    background: none;
    box-shadow: 0 0 0 3px #8888;
  }
  /* Light with a dark rim, to show on every colour. The kinds differ in shape. */
  .handle:is(.source, .probe, .shape, .corner)::before {
    content: "";
    width: 12px;
    height: 12px;
    border: 1.5px solid #000;
    border-radius: 50%;
    background: #fff;
    box-shadow: 0 0 0 1px #fff8;
  }
  .handle.source::before {
    background: radial-gradient(#000 2.5px, #fff 3px);
  }
  .handle.probe::before {
    border-radius: 0;
    rotate: 45deg;
    scale: 0.8;
  }
  .handle.corner::before {
    border-radius: 0;
    scale: 0.7;
  }
  button.handle.insert {
    width: 24px;
    min-height: 24px;
    color: #fff;
    font-weight: 700;
    line-height: 1;
    text-shadow:
      0 0 2px #000,
      0 0 2px #000;
    cursor: copy;
  }
  .insert::before {
    content: "+";
  }
  .lines {
    fill: none;
    stroke: #ff5fc8;
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 3;
    pointer-events: none;
  }
  .profiles {
    filter: drop-shadow(0 0 1px #000);
    stroke: #fff;
    stroke-dasharray: 6 5;
    stroke-width: 1.5;
  }
  .dots {
    stroke-width: 10;
  }
  button.name {
    position: absolute;
    min-height: 24px;
    padding: 0 0.5em;
    font-size: 0.72em;
    white-space: nowrap;
  }
  .spot,
  .reading,
  .keys {
    position: absolute;
    pointer-events: none;
  }
  .spot {
    width: 9px;
    height: 9px;
    border: 2px solid #fff;
    border-radius: 50%;
    box-shadow: 0 0 0 1px #000a;
    translate: -50% -50%;
  }
  .reading,
  .keys {
    padding: 0.25em 0.6em;
    border: 1px solid var(--gm-border);
    border-radius: 0.5em;
    background: var(--gm-surface, Canvas);
    font-size: 0.78em;
    font-variant-numeric: tabular-nums;
    line-height: 1.35;
  }
  .reading {
    white-space: nowrap;
  }
  .reading b {
    display: block;
  }
  .keys {
    display: none;
    right: 6px;
    bottom: 6px;
    left: 6px;
    text-align: center;
  }
  .surface:focus-visible ~ .keys {
    display: block;
  }
  .volume {
    display: flex;
    flex-wrap: wrap;
    gap: 0 1.5em;
    padding: 0.2em 0.6em;
    font-size: 0.82em;
  }
  .volume > div {
    display: flex;
    flex: 1 1 14em;
    align-items: center;
    gap: 0.5em;
    white-space: nowrap;
  }
  .volume select {
    flex: none;
    width: 9.5em;
  }
  /* The page is laid out anew for paper, with no time to draw again. */
  @media print {
    canvas {
      object-fit: contain;
    }
  }
  @media (pointer: coarse) {
    button.handle {
      width: 44px;
      min-height: 44px;
    }
  }
`;

/** A level line through the middle of the window. */
function firstCut({ domain, projection, plane }: Picture, across = plane.axis): View["cut"] {
  const along = across === 0 ? 2 : 0;
  const middle = toPlace(domain, middleOf(projection.window));
  const half = projection.window.size[along] / domain.size[along] / 2;
  return [
    middle.with(along, middle[along] - half) as Place,
    middle.with(along, middle[along] + half) as Place,
  ];
}

export function toolButtons(picture: Picture, change: Change) {
  const { camera, cut } = picture.view;
  const button = (
    name: string,
    path: string,
    usable: boolean,
    part: () => Partial<View>,
    pressed?: boolean,
  ) =>
    html`<button
      class="quiet square"
      title=${name}
      aria-label=${name}
      aria-disabled=${usable ? "false" : "true"}
      aria-pressed=${pressed === undefined ? nothing : pressed ? "true" : "false"}
      @click=${() => usable && change(part())}
    >
      ${icon(path)}
    </button>`;
  const moved =
    camera.zoom > 1 ||
    (isTurned(picture.mode) &&
      (camera.azimuth !== defaultCamera.azimuth || camera.elevation !== defaultCamera.elevation));
  return html`<div class="tools" role="group" aria-label="Picture tools">
    ${
      picture.field && picture.mode !== "line"
        ? button(
            "Cut line",
            "M6.5 17.5l11-11M5 17a2 2 0 1 0 0 4 2 2 0 0 0 0-4M19 3a2 2 0 1 0 0 4 2 2 0 0 0 0-4",
            true,
            () => ({ cut: cut ? null : firstCut(picture) }),
            cut !== null,
          )
        : nothing
    }
    ${button("Zoom in", "M12 5v14M5 12h14", camera.zoom < MAX_ZOOM, () => ({ camera: zoomed(picture, 2) }))}
    ${button("Zoom out", "M5 12h14", camera.zoom > 1, () => ({ camera: zoomed(picture, 0.5) }))}
    ${button("Show all", "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5", moved, () => ({ camera: defaultCamera }))}
  </div>`;
}

export function volumeControls(picture: Picture, change: Change) {
  const { view, plane, level, relief, lit } = picture;
  const control = (event: Event) => event.target as HTMLInputElement;
  const slider = (name: string, share: number, shown: number, set: (share: number) => void) =>
    html`<input
      type="range"
      min="0"
      max="1"
      step="0.005"
      aria-label=${name}
      aria-valuetext=${formatNumber(shown)}
      .value=${String(share)}
      @input=${(event: Event) => set(control(event).valueAsNumber)}
    />`;
  const chooseAxis = (event: Event) => {
    const axis = Number(control(event).value) as 0 | 1 | 2;
    change({ plane: { ...view.plane, axis }, cut: view.cut && firstCut(picture, axis) });
  };
  return html`<div class="volume">
    <div>
      <select aria-label="Cutting plane" @change=${chooseAxis}>
        ${axisNames.map((name, axis) => html`<option value=${axis} .selected=${axis === plane.axis}>Plane ${name}${axis === plane.axis ? ` = ${formatNumber(plane.coordinate)}` : ""}</option>`)}
      </select>
      ${slider("Position of the cutting plane", view.plane.position, plane.coordinate, (position) => change({ plane: { ...view.plane, position } }))}
    </div>
    ${
      relief && lit
        ? html`<div>
            <label class="check">
              <input
                type="checkbox"
                .checked=${level !== undefined}
                @change=${(event: Event) => change({ isosurface: control(event).checked ? 0.5 : null })}
              />
              Isosurface
            </label>
            ${slider("Level of the isosurface", view.isosurface ?? 0, level ?? 0, (isosurface) => change({ isosurface }))}
          </div>`
        : nothing
    }
  </div>`;
}
