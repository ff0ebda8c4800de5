// From the domain to the screen. Zooming narrows a window, a box that then fills the picture.

import type { Interval, Position } from "../shared/coordinates.ts";
import { toPoint, triple, type Bounds, type Point } from "./mesh.ts";
import type { Plane } from "./pieces.ts";
import { dot } from "./search.ts";
import { clamp, type Camera } from "./view.ts";

export type Mode = "line" | "flat" | "surface" | "volume";

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Orthographic. A line plot has values as y, and a surface as z. */
export interface Projection {
  window: Bounds;
  /** Where the window's middle is drawn. */
  centre: Position;
  /** Pixels to the right, downwards and towards the eye, for a step across the window along each axis. */
  rows: [Point, Point, Point];
}

/** A longer domain is drawn shortened to this ratio. */
const MOST_ELONGATION = 8;

/** Height of a surface, relative to its longer side. */
const RELIEF = 0.55;

export const isTurned = (mode: Mode) => mode === "surface" || mode === "volume";

export const middleOf = (box: Bounds) => toPoint(box, [0.5, 0.5, 0.5]);

function proportions({ size }: Bounds, dimension: number): Point {
  const longest = Math.max(...size.slice(0, dimension));
  return triple((axis) => Math.max(size[axis] / longest, 1 / MOST_ELONGATION));
}

/** The given shares of the domain, as near to the camera's centre as they fit. */
function windowOf(domain: Bounds, { centre }: Camera, shares: Point): Bounds {
  const low = toPoint(
    domain,
    triple((axis) => clamp(centre[axis] - shares[axis] / 2, 0, 1 - shares[axis])),
  );
  return { low, size: triple((axis) => shares[axis] * domain.size[axis]) };
}

const centreOf = ({ x, y, width, height }: Rect): Position => [x + width / 2, y + height / 2];

/** Maps ranges of x and y onto a rectangle. */
export function plotProjection(across: Interval, up: Interval, area: Rect): Projection {
  const window: Bounds = { low: [across[0], up[0], 0], size: [across[1] - across[0], up[1] - up[0], 1] };
  return {
    window,
    centre: centreOf(area),
    rows: [
      [area.width, 0, 0],
      [0, -area.height, 0],
      [0, 0, 0],
    ],
  };
}

export function project(
  mode: Mode,
  domain: Bounds,
  camera: Camera,
  heights: Interval,
  area: Rect,
): Projection {
  const share = 1 / camera.zoom;
  if (mode === "line") {
    const { low, size } = windowOf(domain, camera, [share, 1, 1]);
    return plotProjection([low[0], low[0] + size[0]], heights, area);
  }
  const shape = proportions(domain, mode === "volume" ? 3 : 2);
  if (mode === "flat") {
    const scale = camera.zoom * Math.min(area.width / shape[0], area.height / shape[1]);
    const [width, height] = [Math.min(area.width, scale * shape[0]), Math.min(area.height, scale * shape[1])];
    const window = windowOf(domain, camera, [width / (scale * shape[0]), height / (scale * shape[1]), 1]);
    return {
      window,
      centre: centreOf(area),
      rows: [
        [width, 0, 0],
        [0, -height, 0],
        [0, 0, 0],
      ],
    };
  }

  const window = windowOf(domain, camera, [share, share, share]);
  if (mode === "surface") {
    [window.low[2], window.size[2]] = [heights[0], heights[1] - heights[0]];
    shape[2] = RELIEF * Math.sqrt(Math.min(shape[0], shape[1]));
  }
  const [azimuth, elevation] = [camera.azimuth, camera.elevation].map((degrees) => (degrees * Math.PI) / 180);
  const [sin, cos, rise, run] = [
    Math.sin(azimuth),
    Math.cos(azimuth),
    Math.sin(elevation),
    Math.cos(elevation),
  ];
  // A volume stands with y up and z to the front, as the names of a box's sides have it.
  const stand = ([right, away, up]: Point): Point =>
    mode === "volume" ? [right, up, -away] : [right, away, up];
  const [depth, tall] = mode === "volume" ? [shape[2], shape[1]] : [shape[1], shape[2]];
  // Fitting the circle around the floor keeps the size steady during a turn.
  const diameter = Math.hypot(shape[0], depth);
  const scale = Math.min(area.width / diameter, area.height / (diameter * Math.abs(rise) + tall * run));
  const row = (direction: Point) => triple((axis) => stand(direction)[axis] * shape[axis] * scale);
  return {
    window,
    centre: centreOf(area),
    rows: [row([cos, sin, 0]), row([sin * rise, -cos * rise, -run]), row([sin * run, -cos * run, rise])],
  };
}

export function toScreen({ window: { low, size }, centre, rows }: Projection, point: Point): Position {
  const offset = triple((axis) => (point[axis] - low[axis]) / size[axis] - 0.5);
  return [centre[0] + dot(rows[0], offset), centre[1] + dot(rows[1], offset)];
}

/** The point of a plane under a position on the screen; none if the plane is seen edge-on. */
export function onPlane(
  projection: Projection,
  position: Position,
  { axis, coordinate }: Plane,
): Point | undefined {
  const [right, down] = projection.rows;
  const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
  const determinant = right[i] * down[j] - right[j] * down[i];
  if (Math.abs(determinant) < 1) return undefined;
  const point = middleOf(projection.window);
  point[axis] = coordinate;
  const [x, y] = toScreen(projection, point).map((start, k) => position[k] - start);
  point[i] += ((x * down[j] - y * right[j]) / determinant) * projection.window.size[i];
  point[j] += ((y * right[i] - x * down[i]) / determinant) * projection.window.size[j];
  return point;
}

/** Whether the plot is a strip of so few pixels that names and many flow lines would hide it. */
export function isCramped(projection: Projection): boolean {
  const { width, height } = outlineOf(projection);
  return Math.min(width, height) < 90;
}

/** The rectangle that the window covers. */
export function outlineOf({ centre, rows }: Projection): Rect {
  const [width, height] = rows.map((row) => Math.abs(row[0]) + Math.abs(row[1]) + Math.abs(row[2]));
  return { x: centre[0] - width / 2, y: centre[1] - height / 2, width, height };
}
