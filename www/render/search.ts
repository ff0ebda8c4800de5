// Finds cells by one pass over the mesh. A frame is often shown too briefly for a spatial index to pay off.

import type { Mesh } from "../shared/data.ts";
import { barycentric, nodesPerCell, triple, type Bounds, type Point } from "./mesh.ts";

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

/** The cells that overlap every band. There may be at most four bands. */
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
  const found: number[] = [];
  for (let cell = 0, first = 0; first < cells.length; cell++, first += nodes) {
    let shared = sides[cells[first]];
    for (let corner = 1; corner <= dimension; corner++) shared &= sides[cells[first + corner]];
    if (shared === 0) found.push(cell);
  }
  return found;
}

/** The cell around a point, and the point's barycentric coordinates in it. */
export function locate(mesh: Mesh, point: Point): { cell: number; at: number[] } | undefined {
  for (const cell of cellsMeeting(mesh, bandsOf({ low: point, size: [0, 0, 0] }, mesh.dimension))) {
    const at = barycentric(mesh, cell, point);
    if (at.every((weight) => weight >= -ROUNDING)) return { cell, at };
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
