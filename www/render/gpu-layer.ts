// Draws a picture's triangles with WebGL, and keeps one view's arrays on the GPU.

import type { Interval } from "../shared/coordinates.ts";
import { fromHex, markColours, RAMP_SIZE, rampOf } from "./colours.ts";
import type { Mesh, Numbers } from "../shared/data.ts";
import { shareOf } from "./field.ts";
import type { Graphics, Program } from "./graphics.ts";
import { cellCount, toPlace, triple, type Bounds } from "./mesh.ts";
import type { Picture } from "./picture.ts";
import { CORNER_SIZE } from "./pieces.ts";
import { middleOf, type Rect } from "./projection.ts";
import { ROW } from "./shaders.ts";
import type { Geometry } from "./geometry.ts";
import { Memo } from "./memo.ts";
import { clamp } from "./view.ts";

/** A part of the view's canvas, in device pixels, of which there are `ratio` to a unit of the picture. */
export interface Viewport extends Rect {
  ratio: number;
  dark: boolean;
}

type TextureData = Float32Array | Uint32Array | Uint8ClampedArray;
type Uniform = boolean | number | number[];

/** A curved surface is divided into about this many facets. */
const FACETS = 100_000;

const slots = ["cells", "points", "heights", "shades", "ramp", "pieces", "shell"] as const;
type Slot = (typeof slots)[number];

let scratch = new Float32Array();

/** Valid until the next call: fresh memory for each upload would cost more than filling it. */
function borrow(length: number): Float32Array {
  if (scratch.length < length || scratch.length > 4 * length + 1e6) scratch = new Float32Array(length);
  return scratch.subarray(0, length);
}

function vertexPlaces({ points, vertexCount }: Mesh, { low: [x, y], size }: Bounds): Float32Array {
  const places = borrow(2 * vertexCount);
  const [perX, perY] = [1 / size[0], 1 / size[1]];
  for (let i = 0; i < 2 * vertexCount; i += 2) {
    places[i] = (points[i] - x) * perX;
    places[i + 1] = (points[i + 1] - y) * perY;
  }
  return places;
}

/** Values are uploaded as fractions of a range, since f32 can hold neither 300 + 10⁻⁶ nor 10⁻⁵⁰. */
function sharesOf(values: Numbers, [low, high]: Interval): Float32Array {
  const shares = borrow(values.length);
  const perUnit = 1 / (high - low);
  for (let i = 0, count = shares.length; i < count; i++) shares[i] = (values[i] - low) * perUnit;
  return shares;
}

function setUniforms(
  gl: WebGL2RenderingContext,
  { uniforms }: Program,
  values: Record<string, Uniform>,
): void {
  for (const [name, value] of Object.entries(values)) {
    const { location = null, type } = uniforms.get(name) ?? {};
    if (!Array.isArray(value)) gl[type === gl.FLOAT ? "uniform1f" : "uniform1i"](location, Number(value));
    else if (value.length === 9) gl.uniformMatrix3fv(location, true, value);
    else gl[value.length === 2 ? "uniform2fv" : "uniform3fv"](location, value);
  }
}

function cameraUniforms(
  { projection, mesh, view }: Picture,
  { box }: Geometry,
  target: Viewport,
): Record<string, Uniform> {
  const { window, rows } = projection;
  const depth = 2 * Math.hypot(...rows.flat());
  const toClip = [(2 * target.ratio) / target.width, (-2 * target.ratio) / target.height, -1 / depth];
  return {
    middle: toPlace(box, middleOf(window)),
    stretch: triple((axis) => (axis < mesh.dimension ? box.size[axis] / window.size[axis] : 0)),
    toClip: rows.flatMap((row, i) => row.map((entry) => entry * toClip[i])),
    toEye: rows.flat(),
    limit: triple((axis) => (axis < mesh.dimension && view.camera.zoom > 1 ? 0.5001 : 1e30)),
    ratio: target.ratio,
  };
}

function colourUniforms({ field, relief, view, level, contours }: Picture): Record<string, Uniform> {
  const [low, high] = field?.range ?? [0, 1];
  const [bottom, top] = relief?.heights ?? [0, 1];
  const unit = (hex: string) => fromHex(hex).map((part) => part / 255);
  // A logarithmic scale starts from the value as a share of the bar's upper end.
  const log = field?.scale === "log";
  const [origin, span] = log ? [0, high] : [low, high - low];
  const ofCell = log ? [1, 0] : [0.5, 0.5];
  return {
    perCell: field?.perCell ?? false,
    root: field?.scale === "root",
    edges: view.mesh,
    logSpan: log ? Math.log(high / low) : 0,
    toShare: field?.perCell ? ofCell : [(top - bottom) / span, (bottom - origin) / span],
    marks: field?.marks.map(Number) ?? [0, 0],
    contours: contours ? [contours.origin, contours.step] : [0, 0],
    under: unit(markColours.under),
    over: unit(markColours.over),
    shellShare: field && !field.perCell && level !== undefined ? shareOf(field, level) : 0.5,
  };
}

export class GpuLayer {
  private readonly textures: Record<
    string,
    { texture: WebGLTexture; rows: number; contents: Memo<boolean> }
  > = {};

  private lastWait = 0;

  constructor(readonly graphics: Graphics) {}

  release(): void {
    for (const { texture } of Object.values(this.textures)) this.graphics.gl.deleteTexture(texture);
  }

  /** Binds an array, uploading it only if what it is made `from` has changed. False if it is too large. */
  private bind(slot: Slot, channels: number, from: unknown[], make: () => TextureData): boolean {
    const { gl, mostRows } = this.graphics;
    const kept = (this.textures[slot] ??= { texture: gl.createTexture(), rows: 0, contents: new Memo() });
    gl.activeTexture(gl.TEXTURE0 + slots.indexOf(slot));
    gl.bindTexture(gl.TEXTURE_2D, kept.texture);
    return kept.contents.get(from, () => {
      const data = make();
      const width = slot === "ramp" ? RAMP_SIZE : ROW;
      const [internal, format, type] =
        slot === "ramp"
          ? [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE]
          : slot === "cells"
            ? [gl.R32UI, gl.RED_INTEGER, gl.UNSIGNED_INT]
            : channels === 1
              ? [gl.R32F, gl.RED, gl.FLOAT]
              : channels === 2
                ? [gl.RG32F, gl.RG, gl.FLOAT]
                : [gl.RGBA32F, gl.RGBA, gl.FLOAT];
      const texels = data.length / channels;
      const [full, rest, rows] = [Math.floor(texels / width), texels % width, Math.ceil(texels / width) || 1];
      if (rows > mostRows) return false;
      if (rows > kept.rows || 4 * rows < kept.rows) {
        kept.rows = Math.min(mostRows, Math.floor(1.25 * rows));
        gl.texImage2D(gl.TEXTURE_2D, 0, internal, width, kept.rows, 0, format, type, null);
        for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) {
          gl.texParameteri(gl.TEXTURE_2D, filter, slot === "ramp" ? gl.LINEAR : gl.NEAREST);
        }
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
      }
      if (full) gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, full, format, type, data, 0);
      if (rest)
        gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, full, rest, 1, format, type, data, full * width * channels);
      return true;
    });
  }

  private upload({ mode, mesh, domain, field, relief }: Picture, geometry: Geometry, dark: boolean): boolean {
    const none = new Float32Array();
    const whole = geometry.pieces ? undefined : mesh;
    const perCell = field?.perCell ? field : undefined;
    const nodal = mode === "surface" || !perCell ? relief : undefined;
    const ramp = rampOf(field?.map, dark);
    return [
      this.bind("cells", 1, [mesh.cells], () => mesh.cells),
      this.bind("points", 2, [whole?.points], () => (whole ? vertexPlaces(whole, domain) : none)),
      this.bind("heights", 1, [nodal?.values, ...(nodal?.heights ?? [])], () =>
        nodal ? sharesOf(nodal.values, nodal.heights) : none,
      ),
      this.bind("shades", 1, [perCell?.values], () =>
        perCell ? sharesOf(perCell.values, [0, perCell.range[1]]) : none,
      ),
      this.bind("ramp", 4, [ramp], () => ramp),
      this.bind("pieces", 4, [geometry.pieces], () => geometry.pieces ?? none),
      this.bind("shell", 4, [geometry.isosurface], () => geometry.isosurface ?? none),
    ].every(Boolean);
  }

  /** Leaves the image in the top left corner of the shared canvas. False if that failed. */
  async draw(picture: Picture, geometry: Geometry, target: Viewport): Promise<boolean> {
    const { graphics } = this;
    const { gl } = graphics;
    const { mesh, mode } = picture;
    const program = await graphics.program(mesh);
    if (!program || !this.upload(picture, geometry, target.dark)) return false;
    graphics.reserve(target.width, target.height);
    gl.useProgram(program.program);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);

    const triangles = geometry.pieces ? geometry.pieces.length / (3 * CORNER_SIZE) : cellCount(mesh);
    const curved = mode === "surface" && mesh.degree > 1;
    const divisions = curved ? clamp(Math.round(Math.sqrt(FACETS / triangles)), 1, 4 * mesh.degree) : 1;
    setUniforms(gl, program, {
      ...Object.fromEntries(slots.map((slot, unit) => [slot, unit])),
      ...cameraUniforms(picture, geometry, target),
      ...colourUniforms(picture),
      ...{ cut: geometry.pieces !== undefined, raised: mode === "surface", shell: false, divisions },
    });
    gl.drawArrays(gl.TRIANGLES, 0, 3 * triangles * divisions ** 2);

    if (geometry.isosurface) {
      // Depth first, so that only the nearest layer of the translucent shell is blended.
      setUniforms(gl, program, { shell: true, pieces: slots.indexOf("shell") });
      gl.enable(gl.BLEND);
      gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
      for (const coloured of [false, true]) {
        gl.colorMask(coloured, coloured, coloured, coloured);
        gl.drawArrays(gl.TRIANGLES, 0, geometry.isosurface.length / CORNER_SIZE);
      }
      gl.disable(gl.BLEND);
    }
    this.lastWait = await graphics.finished(this.lastWait);
    return !gl.isContextLost();
  }
}
