// Keeps one canvas up to date. Pictures that come faster than they can be drawn are skipped.

import type { ExactSampler } from "../shared/data.ts";
import { withUnit } from "../shared/quantities.ts";
import { exactCurve } from "./exact.ts";
import { GeometryCache, type Geometry } from "./geometry.ts";
import { GpuLayer, type Viewport } from "./gpu-layer.ts";
import { graphics, withContextLock, suspendWebGl } from "./graphics.ts";
import type { LinePlot } from "./line-plot.ts";
import { Memo } from "./memo.ts";
import { paint } from "./paint.ts";
import { hasLightText } from "./palette.ts";
import { Pen } from "./pen.ts";
import type { Picture } from "./picture.ts";
import { profileOf, type Curve, type Profile } from "./profile.ts";
import { outlineOf } from "./projection.ts";
import { rasterise } from "./raster.ts";

export interface PaintRequest {
  picture?: Picture;
  exact?: ExactSampler;
  /** Device pixels to a unit of the picture. */
  ratio: number;
  titleRoom: number;
}

/** Milliseconds that a picture waits for the exact solution. If that comes later, the picture is drawn twice. */
const EXACT_TIMEOUT = 60;

function targetOf({ projection, mode, mesh }: Picture, ratio: number, dark: boolean): Viewport {
  const { width, height } = outlineOf(projection);
  // A curved surface may pass beyond its nodes.
  const headroom = mode === "surface" && mesh.degree > 1 ? 0.25 * Math.abs(projection.rows[1][2]) : 0;
  const [across, down] = [width, height + headroom].map((size) => Math.max(1, Math.round(size * ratio)));
  const [x, y] = [projection.centre[0] * ratio - across / 2, projection.centre[1] * ratio - down / 2].map(
    Math.round,
  );
  return { x, y, width: across, height: down, ratio, dark };
}

export class Painter {
  /** Settles when the latest request is on the canvas. */
  done: Promise<void> = Promise.resolve();
  private latest?: PaintRequest;
  private stale = false;
  busy = false;
  private layer?: GpuLayer;
  private geometryCache = new GeometryCache();
  private profile = new Memo<Profile>();
  private exact = new Memo<{ arrival: Promise<unknown>; curve?: Curve }>();

  /** `onFailure` is called when WebGL has given up, and the picture must be composed without it. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly onFailure: () => void,
  ) {
    canvas.addEventListener("contextrestored", () => this.repaint());
  }

  request(request: PaintRequest): void {
    this.latest = request;
    this.repaint();
  }

  /** Frees all that is held for the pictures so far. */
  release(): void {
    this.request({ ratio: 1, titleRoom: 0 });
    this.dropCaches();
  }

  /** Frees the cached geometry and the GPU's arrays. The canvas keeps its pixels. */
  dropCaches(): void {
    this.done = this.done.then(() => {
      if (this.busy) return;
      this.layer?.release();
      [this.layer, this.geometryCache, this.profile, this.exact] = [
        undefined,
        new GeometryCache(),
        new Memo(),
        new Memo(),
      ];
    });
  }

  private repaint(): void {
    this.stale = true;
    if (!this.busy) this.done = this.catchUp();
  }

  private async catchUp(): Promise<void> {
    this.busy = true;
    try {
      while (this.stale && this.latest) {
        this.stale = false;
        await this.draw(this.latest);
      }
    } finally {
      this.busy = false;
    }
  }

  private async linePlot(
    { mesh, frame, field, line, view, symbol, quantity }: Picture,
    sampler?: ExactSampler,
  ): Promise<LinePlot | undefined> {
    if (!line) return undefined;
    const key = [mesh, field?.values, ...line.flat()];
    const profile = this.profile.get(key, () =>
      profileOf(mesh, field ?? { values: [], perCell: true }, ...line),
    );
    const plot = {
      line,
      field,
      profile,
      mesh: view.mesh,
      label: withUnit({ name: symbol, unit: quantity?.unit ?? "" }),
    };
    if (!sampler || !frame || field?.name !== "solution") return plot;
    let late = false;
    const request = this.exact.get([...key, sampler], () => ({
      arrival: exactCurve(sampler, line, profile, mesh.dimension, frame.time).then((curve): void => {
        request.curve = curve;
        if (late && curve) this.repaint();
      }),
    }));
    await Promise.race([request.arrival, new Promise((resolve) => setTimeout(resolve, EXACT_TIMEOUT))]);
    late = true;
    return { ...plot, exact: request.curve };
  }

  private async draw({ picture, exact, ratio, titleRoom }: PaintRequest): Promise<void> {
    const { canvas } = this;
    if (!picture) {
      canvas.width = canvas.height = 0;
      return;
    }
    const style = getComputedStyle(canvas);
    const target = targetOf(picture, ratio, hasLightText(style));
    const plot = await this.linePlot(picture, exact);
    const finish = (image?: CanvasImageSource) => {
      const [width, height] = [picture.width, picture.height].map((size) => Math.round(size * ratio));
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      const context = canvas.getContext("2d");
      if (!context) return;
      context.setTransform(ratio, 0, 0, ratio, 0, 0);
      context.clearRect(0, 0, picture.width + 1, picture.height + 1);
      const paintImage = () => {
        context.resetTransform();
        if (image)
          context.drawImage(
            image,
            0,
            0,
            target.width,
            target.height,
            target.x,
            target.y,
            target.width,
            target.height,
          );
        context.scale(ratio, ratio);
      };
      paint(new Pen(context, style, target.dark), picture, plot, paintImage, titleRoom);
    };
    if (picture.mode === "line") return finish();
    const geometry = await this.geometryCache.of(picture);
    if (picture.lit) {
      if (!(await withContextLock(() => this.drawWithGpu(picture, geometry, target, finish))))
        this.onFailure();
      return;
    }
    const pixels = await rasterise(picture, geometry, target);
    const image = Object.assign(document.createElement("canvas"), {
      width: target.width,
      height: target.height,
    });
    image.getContext("2d")?.putImageData(new ImageData(pixels, target.width), 0, 0);
    finish(image);
  }

  /** A context that is lost during the drawing is replaced once. */
  private async drawWithGpu(
    picture: Picture,
    geometry: Geometry,
    target: Viewport,
    finish: (image: CanvasImageSource) => void,
  ): Promise<boolean> {
    for (let attempt = 0; attempt < 2; attempt++) {
      const shared = graphics();
      if (!shared) return false;
      if (this.layer?.graphics !== shared) this.layer = new GpuLayer(shared);
      if (await this.layer.draw(picture, geometry, target)) {
        finish(shared.canvas);
        return true;
      }
    }
    suspendWebGl();
    return false;
  }
}
