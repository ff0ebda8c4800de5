// <gm-field-view>: the picture of one frame; with a scene alone, a preview of the domain.
// "view-change" carries the new View, "goal-move" a GoalMove and "place-pick" a PlacePick. All bubble, within their shadow root.

import { html, nothing, type PropertyValues } from "lit";
import { property, state } from "lit/decorators.js";
import { styleMap } from "lit/directives/style-map.js";
import type { Position } from "../shared/coordinates.ts";
import { goalPoint } from "../render/annotations.ts";
import { panned, steered, turned, zoomed } from "../render/camera.ts";
import type { ExactSampler, Frame, Scene } from "../shared/data.ts";
import type { NamedQuantity } from "../shared/quantities.ts";
import { graphics } from "../render/graphics.ts";
import { toPlace, toPoint, type Point } from "../render/mesh.ts";
import { Painter } from "../render/painter.ts";
import { themeColour } from "../render/palette.ts";
import { inDomain, pointUnder, readingAt, rounded } from "../render/pick.ts";
import { compose, displayedPoint, type Picture } from "../render/picture.ts";
import { isTurned, onPlane, outlineOf, toScreen } from "../render/projection.ts";
import { locate } from "../render/search.ts";
import { summaryOf } from "../render/summary.ts";
import { withSpecies } from "../render/species.ts";
import { clamp, defaultCamera, defaultView, type Camera, type View } from "../render/view.ts";
import { Component } from "./component.ts";
import { define } from "./define.ts";
import {
  arrowKeys,
  handleButton,
  markerButtons,
  placed,
  type Handle,
  type Marker,
} from "./field-view-handles.ts";
import { fieldViewStyles, toolButtons, volumeControls } from "./field-view-parts.ts";
import { Gestures } from "./gestures.ts";
import { controlStyles } from "./theme.ts";

export type { Marker };

export interface GoalMove {
  at: number[];
  /** False while the drag goes on. */
  final: boolean;
}

/** A place that was clicked, or chosen with Enter. */
export interface PlacePick {
  at: number[];
  /** The size of a pixel along each axis. */
  pixel: number[];
}

/** A canvas has at most this many pixels, however fine the screen. */
const MOST_PIXELS = 4e6;

export class FieldView extends Component {
  static override styles = [controlStyles, fieldViewStyles];

  @property({ attribute: false }) frame?: Frame;
  @property({ attribute: false }) scene?: Scene;
  /** Frames that share the solution's colour scale: the other times, and other runs. */
  @property({ attribute: false }) peers?: readonly Frame[];
  /** For the line plots. It is asked again whenever it is replaced. */
  @property({ attribute: false }) exact?: ExactSampler;
  @property({ attribute: false }) view: View = defaultView;
  /** Buttons for zoom and the cut line; in 3D, sliders for the plane and the isosurface. */
  @property({ attribute: false }) tools = true;
  @property({ type: Boolean }) movableGoal = false;
  /** Parts of the problem to show as buttons, in 1D and 2D. */
  @property({ attribute: false }) markers: readonly Marker[] = [];
  /** What the solution stands for. */
  @property({ attribute: false, hasChanged: (a, b) => JSON.stringify(a) !== JSON.stringify(b) })
  quantity?: NamedQuantity;
  /** The picture alone, without axes, colour bar or legend. */
  @property({ type: Boolean }) bare = false;

  /** The picture's size, in units that grow with the font, and the device pixels to one of them. */
  @state() private size = { width: 0, height: 0, ratio: 1 };
  @state() private pointer?: Position | "keyboard";
  /** Where the goal has been put, until a new scene shows it there. */
  @state() private movedGoal?: number[];

  private picture?: Picture;
  private painter?: Painter;
  private gestures?: Gestures;
  private draggingGoal = false;
  private readonly resizes = new ResizeObserver(() => this.measure());
  /** A new zoom of the browser, or scale of a slide, changes the pixels but not the size. */
  private readonly remeasure = () => this.hasUpdated && this.measure();

  /** The picture in words. */
  get summary(): string {
    return this.picture ? summaryOf(this.picture) : "";
  }

  /** Settles when the canvas shows the present properties. */
  get drawn(): Promise<void> {
    return (async () => {
      await this.updateComplete;
      this.measure();
      do {
        await this.updateComplete;
        await this.painter?.done;
      } while (this.isUpdatePending || this.painter?.busy);
    })();
  }

  /** The picture as it is on screen, on the theme's background. */
  async toPng(): Promise<Blob> {
    await this.drawn;
    const source = this.renderRoot.querySelector("canvas");
    const copy = Object.assign(document.createElement("canvas"), {
      width: source?.width,
      height: source?.height,
    });
    const context = copy.getContext("2d");
    if (source && context && this.picture) {
      context.fillStyle = themeColour(getComputedStyle(this), "surface");
      context.fillRect(0, 0, copy.width, copy.height);
      context.drawImage(source, 0, 0);
      const blob = await new Promise<Blob | null>((resolve) => copy.toBlob(resolve));
      if (blob) return blob;
    }
    throw new Error("There is no picture to save yet.");
  }

  /** For a view that is out of sight: frees all but the picture itself. */
  dropCaches(): void {
    this.painter?.dropCaches();
  }

  private find(selector: string): HTMLElement {
    return this.renderRoot.querySelector(selector)!;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener("resize", this.remeasure);
    if (this.hasUpdated) this.observeSize();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener("resize", this.remeasure);
    this.resizes.disconnect();
    this.gestures?.disengage();
    this.size = { ...this.size, width: 0 };
  }

  override firstUpdated(): void {
    this.painter = new Painter(this.find("canvas") as HTMLCanvasElement, () => this.refresh());
    this.gestures = new Gestures(this.find(".surface"), {
      size: () => [this.size.width, this.size.height],
      drag: (shift, sideways) =>
        this.moveCamera((picture) =>
          isTurned(picture.mode) && !sideways ? turned(this.view.camera, shift) : panned(picture, shift),
        ),
      zoom: (factor, position) => this.moveCamera((picture) => zoomed(picture, factor, position)),
      point: (position) => (this.pointer = position),
      tap: (position) => this.pick((picture) => onPlane(picture.projection, position, picture.plane)),
    });
    if (this.isConnected) this.observeSize();
  }

  /** Far from the viewport, `content-visibility` hides the stage's changes of size, but not the element's own. */
  private observeSize(): void {
    for (const box of [this, this.find(".stage")]) this.resizes.observe(box);
  }

  private measure(): void {
    const stage = this.find(".stage");
    const unit = clamp(parseFloat(getComputedStyle(this).fontSize) / 16 || 1, 1, 2);
    const [width, height] = [stage.clientWidth / unit, stage.clientHeight / unit];
    const sharp = (devicePixelRatio * stage.getBoundingClientRect().width) / width || 1;
    const ratio = Math.min(Math.max(sharp, 1), Math.sqrt(MOST_PIXELS / (width * height)));
    const { size } = this;
    if (width !== size.width || height !== size.height || Math.abs(ratio - size.ratio) > 0.01)
      this.size = { width, height, ratio };
  }

  private refresh(): void {
    this.size = { ...this.size };
  }

  private composed(): Picture | undefined {
    const { view, quantity, bare, movedGoal, size } = this;
    const frame =
      view.field === "solution" ? this.frame && withSpecies(this.frame, view.species) : this.frame;
    let { scene, peers } = this;
    if (frame !== this.frame) {
      scene &&= { ...scene, least: null, greatest: null };
      peers = peers?.map((peer) => withSpecies(peer, view.species));
    }
    if (movedGoal && scene?.goal.type === "point")
      scene = { ...scene, goal: { ...scene.goal, at: movedGoal } };
    const lit = size.width > 0 && ((frame ?? scene)?.dimension ?? 1) > 1 && graphics() !== undefined;
    return compose({
      frame,
      scene,
      peers,
      view,
      quantity,
      bare,
      lit,
      width: size.width,
      height: size.height,
    });
  }

  private change(part: Partial<View>): void {
    this.view = { ...this.view, ...part };
    // The next event may come before the next update.
    this.picture = this.composed();
    this.dispatchEvent(new CustomEvent("view-change", { detail: this.view, bubbles: true }));
  }

  private moveCamera(move: (picture: Picture) => Camera): void {
    if (this.picture) this.change({ camera: move(this.picture) });
  }

  private pick(pointIn: (picture: Picture) => Point | undefined): void {
    const { picture } = this;
    const point = picture?.mode === "flat" && pointIn(picture);
    if (!point) return;
    const { width, height } = outlineOf(picture.projection);
    const [across, up] = picture.projection.window.size;
    const detail: PlacePick = { at: rounded(picture, point), pixel: [across / width, up / height] };
    this.dispatchEvent(new CustomEvent("place-pick", { detail, bubbles: true }));
  }

  private key(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = arrowKeys[event.key];
    const factor = ({ "+": 2, "=": 2, "-": 0.5 } as Record<string, number | undefined>)[event.key];
    if (direction) {
      this.moveCamera((picture) => {
        if (isTurned(picture.mode) && !event.shiftKey)
          return turned(this.view.camera, [direction[0] * 20, direction[1] * 20]);
        const pixels = event.shiftKey && !isTurned(picture.mode) ? 1 : 12;
        return steered(picture, [direction[0] * pixels, direction[1] * pixels]);
      });
    } else if (factor) this.moveCamera((picture) => zoomed(picture, factor));
    else if (event.key === "0" || event.key === "Home") this.moveCamera(() => defaultCamera);
    else if (event.key === "Enter") this.pick(({ domain, view }) => toPoint(domain, view.camera.centre));
    else return event.key === "Escape" ? this.gestures?.disengage() : undefined;
    this.pointer = "keyboard";
    event.preventDefault();
    event.stopPropagation();
  }

  private moveGoal(picture: Picture, point: Point, final: boolean): void {
    const tidy = rounded(picture, point);
    const inside = [tidy, point.slice(0, tidy.length)].find((at) =>
      locate(picture.mesh, inDomain(picture, at as Point)),
    );
    this.movedGoal = inside ?? this.movedGoal;
    this.draggingGoal = !final;
    if (!this.movedGoal || !(inside || final)) return;
    this.dispatchEvent(
      new CustomEvent("goal-move", { detail: { at: this.movedGoal, final }, bubbles: true }),
    );
  }

  private handles(picture: Picture) {
    const goal = this.movableGoal && goalPoint(picture);
    const hover = (position: Position | undefined) => (this.pointer = position);
    const { cut } = picture.view;
    const ends = cut && picture.mode !== "line" ? (picture.line ?? []) : [];
    const end = (point: Point, index: number): Handle => ({
      name: `End ${"AB"[index]} of the cut line`,
      point,
      move: (to) => this.change({ cut: cut!.with(index, toPlace(picture.domain, to)) as View["cut"] }),
    });
    return html`${ends.map((point, index) => handleButton(picture, end(point, index)))}
    ${picture.view.annotations && picture.mode !== "volume" ? markerButtons(picture, this.markers) : nothing}
    ${goal ? handleButton(picture, { name: "Goal", point: inDomain(picture, goal), move: (to, final) => this.moveGoal(picture, to, final), hover }) : nothing}`;
  }

  private reading(picture: Picture) {
    const { pointer } = this;
    const centre = toPoint(picture.domain, picture.view.camera.centre).with(
      picture.plane.axis,
      picture.plane.coordinate,
    ) as Point;
    const point =
      pointer === "keyboard" ? inDomain(picture, centre) : pointer && pointUnder(picture, pointer);
    const [value, where] = (point && readingAt(picture, point)) ?? [];
    const spoken = html`<div class="unseen" role="status">
      ${pointer === "keyboard" ? `${value ?? "Outside the domain"} ${where ?? ""}` : ""}
    </div>`;
    if (!point || (!where && pointer !== "keyboard")) return html`${spoken}${nothing}`;
    const [x, y] = toScreen(picture.projection, displayedPoint(picture, point));
    const translate = `${x > picture.width / 2 ? "calc(-100% - 12px)" : "12px"} ${y > 80 ? "calc(-100% - 12px)" : "12px"}`;
    // The box would hide a polygon that is being drawn.
    const sketching = this.markers.some(({ look }) => look === "dots");
    const style = placed(picture, [x, y]);
    return html`${spoken}
      <div class="spot" style=${styleMap(style)}></div>
      ${where && !sketching ? html`<div class="reading" aria-hidden="true" style=${styleMap({ ...style, translate })}><b>${value}</b>${where}</div>` : nothing}`;
  }

  /** Whether more has changed than the pointer and the markers, which are not on the canvas. */
  private touchesCanvas(changed: PropertyValues): boolean {
    return changed.size > Number(changed.has("pointer")) + Number(changed.has("markers"));
  }

  override willUpdate(changed: PropertyValues): void {
    if (changed.has("scene") && !this.draggingGoal) this.movedGoal = undefined;
    if (this.touchesCanvas(changed)) this.picture = this.composed();
  }

  override updated(changed: PropertyValues): void {
    const { picture, size } = this;
    const exact = picture?.frame === this.frame ? this.exact : undefined;
    if (!picture) this.painter?.release();
    else if (this.touchesCanvas(changed)) {
      this.painter?.request({
        picture,
        exact,
        ratio: size.ratio,
        titleRoom: size.width - (this.tools ? 160 : 16),
      });
    }
  }

  override render() {
    const { picture } = this;
    const change = (part: Partial<View>) => this.change(part);
    const turns = picture && isTurned(picture.mode);
    const tools = this.tools && !this.bare ? picture : undefined;
    return html`
      <div class="stage">
        <canvas
          role="img"
          aria-label=${this.summary || "No picture yet"}
          @transitionend=${this.refresh}
        ></canvas>
        <div
          class="surface ${turns ? "turned" : ""} ${this.view.camera.zoom > 1 ? "zoomed" : ""}"
          role="application"
          aria-label="Explore the picture"
          aria-describedby="keys"
          tabindex="0"
          ?hidden=${!picture || this.bare}
          @keydown=${this.key}
        ></div>
        ${picture && !this.bare ? html`${this.handles(picture)}${this.reading(picture)}` : nothing}
        ${tools ? toolButtons(tools, change) : nothing}
        <div class="keys" id="keys">
          ${turns ? "Arrows turn; with Shift they move the point." : "Arrows move the point; with Shift, finely."}
          Plus and minus zoom; 0 shows all.
        </div>
      </div>
      ${tools?.mode === "volume" ? volumeControls(tools, change) : nothing}
    `;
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
    "place-pick": CustomEvent<PlacePick>;
  }
}
