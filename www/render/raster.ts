// Draws a flat map or a cutting plane without WebGL, pixel by pixel, as the shaders would.

import type { Interval, Position } from "../shared/coordinates.ts";
import { fromHex, INK, markColours, RAMP_SIZE, rampOf } from "./colours.ts";
import { CONTOUR_WIDTH, nearestContour } from "./contours.ts";
import { EXCESS, shareOf } from "./field.ts";
import type { Viewport } from "./gpu-layer.ts";
import { cellCount, nodesPerCell, pointAt, toPoint, valueInCell } from "./mesh.ts";
import type { Picture } from "./picture.ts";
import { CORNER_SIZE, slice } from "./pieces.ts";
import { toScreen } from "./projection.ts";
import { narrow } from "./search.ts";
import type { Geometry } from "./geometry.ts";
import { TimeSlice } from "./time-slice.ts";
import { clamp } from "./view.ts";

interface Triangle {
  cell: number;
  corners: Position[];
  /** The cell's barycentric coordinates at each corner. */
  weights: ArrayLike<number>[];
}

const wholeCell = [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
];

function smoothstep([low, high]: Interval | number[], value: number): number {
  const share = clamp((value - low) / (high - low), 0, 1);
  return share * share * (3 - 2 * share);
}

function* triangles({ mesh, projection }: Picture, { box, pieces }: Geometry): Generator<Triangle> {
  for (let cell = 0; !pieces && cell < cellCount(mesh); cell++) {
    const corner = (i: number) =>
      toScreen(projection, pointAt(mesh.points, mesh.cells[cell * nodesPerCell(mesh) + i], 2));
    yield { cell, corners: [corner(0), corner(1), corner(2)], weights: wholeCell };
  }
  for (let first = 0; pieces && first < pieces.length; first += 3 * CORNER_SIZE) {
    const starts = [first, first + CORNER_SIZE, first + 2 * CORNER_SIZE];
    yield {
      cell: pieces[first + 3],
      corners: starts.map((i) =>
        toScreen(projection, toPoint(box, [pieces[i], pieces[i + 1], pieces[i + 2]])),
      ),
      weights: starts.map((i) => pieces.subarray(i + 4, i + 8)),
    };
  }
}

/** Returns the function that colours one pixel, from its barycentric coordinates and the cell's heights on screen. */
function shader(
  { mesh, field, view, contours }: Picture,
  { ratio, dark }: Viewport,
  pixels: Uint8ClampedArray,
) {
  const ramp = rampOf(field?.map, dark);
  const [under, over] = [fromHex(markColours.under), fromHex(markColours.over)];
  const colour = [0, 0, 0];
  const shareAt = (cell: number, at: number[]) =>
    field ? shareOf(field, valueInCell(mesh, field, cell, at)) : 0;
  /** How much of a pixel a contour line covers. `steps` lead to the next pixel across and down. */
  const contourInk = (share: number, cell: number, at: number[], steps: number[][]) => {
    const level = contours && nearestContour(contours, share);
    if (level === undefined) return 0;
    const rise = Math.hypot(
      ...steps.map(
        (step) =>
          shareAt(
            cell,
            at.map((weight, i) => weight + step[i]),
          ) - share,
      ),
    );
    return rise > 0 && rise < contours!.step
      ? clamp((ratio * CONTOUR_WIDTH) / 2 - Math.abs(share - level) / rise + 0.5, 0, 1)
      : 0;
  };
  return (index: number, cell: number, at: number[], spacing: number[], steps: number[][]) => {
    const share = shareAt(cell, at);
    const entry = 4 * Math.round(clamp(share, 0, 1) * (RAMP_SIZE - 1));
    const excess = field?.marks[Number(share > 1)] ? smoothstep(EXCESS, Math.max(-share, share - 1)) : 0;
    for (let i = 0; i < 3; i++)
      colour[i] = ramp[entry + i] + excess * ((share > 1 ? over : under)[i] - ramp[entry + i]);
    let ink = 0;
    for (let i = 0; view.mesh && i < 4; i++) {
      if (spacing[i] > 1e17) continue;
      const line = clamp(ratio * (INK.width / 2 - Math.abs(at[i]) * spacing[i]) + 0.5, 0, 1);
      ink = Math.max(ink, INK.haze + smoothstep(INK.fade, spacing[i]) * (INK.opacity * line - INK.haze));
    }
    const pen = 0.3 * colour[0] + 0.59 * colour[1] + 0.11 * colour[2] < 255 * INK.turn ? 255 : 0;
    ink = Math.max(ink * (pen ? 1 : INK.black), contourInk(share, cell, at, steps));
    for (let i = 0; i < 3; i++) pixels[index + i] = colour[i] + ink * (pen - colour[i]);
    pixels[index + 3] = 255;
  };
}

/** RGBA of the target's pixels. */
export async function rasterise(
  picture: Picture,
  geometry: Geometry,
  target: Viewport,
): Promise<Uint8ClampedArray<ArrayBuffer>> {
  const { width, height, ratio } = target;
  const { mesh, plane, projection } = picture;
  // Nothing else would cut a zoomed plane off at the window.
  if (mesh.dimension === 3 && picture.view.camera.zoom > 1) {
    geometry = {
      box: projection.window,
      pieces: slice(mesh, plane, projection.window, picture.view.plane.position > 0.5 ? -1 : 1),
    };
  }
  const pixels = new Uint8ClampedArray(4 * width * height);
  const shade = shader(picture, target, pixels);
  const at = [0, 0, 0, 0];
  const timeSlice = new TimeSlice();
  for (const { cell, corners, weights } of triangles(picture, geometry)) {
    const [[x0, y0], [x1, y1], [x2, y2]] = corners.map(([x, y]) => [
      (x - projection.centre[0]) * ratio + width / 2 - 0.5,
      (y - projection.centre[1]) * ratio + height / 2 - 0.5,
    ]);
    let work = 10;
    const area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
    const [top, bottom] = [
      Math.max(0, Math.ceil(Math.min(y0, y1, y2))),
      Math.min(height - 1, Math.max(y0, y1, y2)),
    ];
    if (area !== 0 && top <= bottom) {
      // Gradients of the triangle's own barycentric coordinates, then of the cell's.
      const dx = [(y1 - y2) / area, (y2 - y0) / area, (y0 - y1) / area];
      const dy = [(x2 - x1) / area, (x0 - x2) / area, (x1 - x0) / area];
      const ofCell = (own: number[]) =>
        at.map((_, i) => own[1] * (weights[1][i] - weights[0][i]) + own[2] * (weights[2][i] - weights[0][i]));
      const steps = [ofCell(dx), ofCell(dy)];
      const [cellDx, cellDy] = steps;
      const spacing = cellDx.map((slope, i) => 1 / (ratio * Math.hypot(slope, cellDy[i])));
      for (let y = top; y <= bottom; y++) {
        const span: Interval = [0, 1];
        for (let i = 0; i < 3; i++) {
          const left = Number(i === 0) + dx[i] * -x0 + dy[i] * (y - y0) + 1e-9;
          narrow(span, left, left + dx[i] * width);
        }
        for (let x = Math.ceil(span[0] * width); x <= span[1] * width && x < width; x++, work++) {
          for (let i = 0; i < 4; i++) at[i] = weights[0][i] + cellDx[i] * (x - x0) + cellDy[i] * (y - y0);
          shade(4 * (y * width + x), cell, at, spacing, steps);
        }
      }
    }
    if (timeSlice.isOver(work)) await timeSlice.yield();
  }
  return pixels;
}
