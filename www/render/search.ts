// Finds cells by one pass over the mesh. A frame is often shown too briefly for a spatial index to pay off.

import type { Mesh } from "../shared/data.ts";
import { bendsOf, flatParts, withinPart, type Corner } from "./curved.ts";
import { barycentric, nodesPerCell, pointAt, triple, type Bounds, type Point } from "./mesh.ts";

/** The points with low ≤ normal · x ≤ high. */
export interface Band {
  normal: Point;
  low: number;
  high: number;
}

/** How far below zero rounding may take a barycentric coordinate. */
export const ROUNDING = 1e-9;

export const dot = (a: Point, b: Point) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export function bandsOf({ low, size }: Bounds, dimension: number): Band[] {
  return low.slice(0, dimension).map((start, axis) => ({
    normal: triple((other) => Number(other === axis)),
    low: start,
    high: start + size[axis],
  }));
}

/** Whether a plane triangle comes within `reach` of every band. */
function isNear(corners: number[][], bands: Band[], reach: number): boolean {
  return bands.every(({ normal: [a, b], low, high }) => {
    const along = corners.map(([x, y]) => a * x + b * y);
    const slack = reach * Math.hypot(a, b) + 1e-14 * Math.max(Math.abs(low), Math.abs(high));
    return Math.max(...along) >= low - slack && Math.min(...along) <= high + slack;
  });
}

/** The flat parts of a curved cell that may overlap every band. */
export const partsMeeting = (mesh: Mesh, cell: number, bands: Band[], tolerance: number): Corner[][] =>
  flatParts(mesh, cell, tolerance, (corners, reach) => isNear(corners, bands, reach));

/** The cells that overlap every band, and curved ones that may. There may be at most four bands. */
export function cellsMeeting(mesh: Mesh, bands: Band[]): number[] {
  const { dimension, points, cells, vertexCount } = mesh;
  const sides = new Uint8Array(vertexCount);
  bands.forEach(({ normal: [a, b, c], low, high }, band) => {
    const slack = 1e-14 * Math.max(Math.abs(low), Math.abs(high));
    for (let vertex = 0, i = 0; vertex < vertexCount; vertex++, i += dimension) {
      const along =
        a * points[i] + (dimension > 1 ? b * points[i + 1] : 0) + (dimension > 2 ? c * points[i + 2] : 0);
      if (along < low - slack) sides[vertex] |= 1 << (2 * band);
      else if (along > high + slack) sides[vertex] |= 2 << (2 * band);
    }
  });
  const nodes = nodesPerCell(mesh);
  const bends = bendsOf(mesh);
  const found: number[] = [];
  for (let cell = 0, first = 0; first < cells.length; cell++, first += nodes) {
    let shared = sides[cells[first]];
    for (let corner = 1; corner <= dimension; corner++) shared &= sides[cells[first + corner]];
    if (shared !== 0 && bends?.[cell]) {
      const corners = [0, 1, 2].map((corner) => pointAt(points, cells[first + corner], 2));
      if (isNear(corners, bands, bends[cell])) shared = 0;
    }
    if (shared === 0) found.push(cell);
  }
  return found;
}

/** The cell around a point, and the point's barycentric coordinates in it. */
export function locate(mesh: Mesh, point: Point): { cell: number; at: number[] } | undefined {
  const bands = bandsOf({ low: point, size: [0, 0, 0] }, mesh.dimension);
  for (const cell of cellsMeeting(mesh, bands)) {
    const bend = bendsOf(mesh)?.[cell];
    const places = bend
      ? partsMeeting(mesh, cell, bands, ROUNDING * bend).map((part) => withinPart(part, point).at)
      : [barycentric(mesh, cell, point)];
    const at = places.find((place) => place.every((weight) => weight >= -ROUNDING));
    if (at) return { cell, at };
  }
  return undefined;
}

/** Narrows a parameter interval of a segment to where an affine function, given at the segment's ends, is not negative. */
export function narrow(span: [number, number], start: number, end: number): void {
  if (start < 0 && end < 0) span[1] = -Infinity;
  else if (start < 0) span[0] = Math.max(span[0], start / (start - end));
  else if (end < 0) span[1] = Math.min(span[1], start / (start - end));
}

/** The parameter interval, within [0, 1], on which a segment is inside all bands. */
export function spanInside(from: Point, to: Point, bands: Band[]): [number, number] | undefined {
  const span: [number, number] = [0, 1];
  for (const { normal, low, high } of bands) {
    const [start, end] = [dot(normal, from), dot(normal, to)];
    const slack = 1e-14 * Math.max(Math.abs(start), Math.abs(end));
    narrow(span, start - low + slack, end - low + slack);
    narrow(span, high - start + slack, high - end + slack);
  }
  return span[0] <= span[1] ? span : undefined;
}
