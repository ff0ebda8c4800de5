// Triangles cut from cells: by a plane, or by the box around a close-up. Cutting in f64 and then
// measuring from that box is what lets a GPU's f32 show a layer a billionth of the domain wide.

import type { Mesh } from "./data.ts";
import { nodesPerCell, type Bounds } from "./mesh.ts";
import { bandsOf, cellsMeeting } from "./search.ts";

/** x, y, z, then four barycentric coordinates in the cell. */
export type Corner = number[];

/** Per corner: its place in the box, its cell, and its barycentric coordinates. */
export const CORNER_SIZE = 8;

export interface Plane {
  axis: number;
  coordinate: number;
}

export function mix(a: Corner, b: Corner, share: number): Corner {
  const mixed = a.slice();
  for (let i = 0; i < mixed.length; i++) mixed[i] += share * (b[i] - a[i]);
  return mixed;
}

/** Where an affine function, given at a tetrahedron's corners, changes sign: no corners, or three or four in order. */
export function section(corners: Corner[], levels: number[]): Corner[] {
  const above: number[] = [];
  const below: number[] = [];
  for (let i = 0; i < 4; i++) (levels[i] > 0 ? above : below).push(i);
  const cut = (i: number, j: number) => mix(corners[j], corners[i], levels[j] / (levels[j] - levels[i]));
  if (above.length === 1) return below.map((j) => cut(above[0], j));
  if (above.length === 3) return above.map((i) => cut(i, below[0]));
  if (above.length !== 2) return [];
  return [cut(above[0], below[0]), cut(above[0], below[1]), cut(above[1], below[1]), cut(above[1], below[0])];
}

/** The part of a convex polygon with sign · (x_axis − limit) ≥ 0. */
function clip(polygon: Corner[], axis: number, limit: number, sign: number): Corner[] {
  if (polygon.every((corner) => sign * (corner[axis] - limit) >= 0)) return polygon;
  return polygon.flatMap((corner, i) => {
    const next = polygon[(i + 1) % polygon.length];
    const [here, there] = [sign * (corner[axis] - limit), sign * (next[axis] - limit)];
    const crossing = here * there < 0 ? [mix(corner, next, here / (here - there))] : [];
    return here >= 0 ? [corner, ...crossing] : crossing;
  });
}

/** Collects polygons as triangles inside a box. */
export class PieceWriter {
  private data = new Float32Array(1 << 12);
  private length = 0;

  constructor(
    private readonly box: Bounds,
    private readonly dimension: number,
  ) {}

  add(polygon: Corner[], cell: number): void {
    const { low, size } = this.box;
    for (let axis = 0; axis < this.dimension; axis++) {
      polygon = clip(clip(polygon, axis, low[axis], 1), axis, low[axis] + size[axis], -1);
    }
    for (let i = 2; i < polygon.length; i++) {
      this.write(polygon[0], cell);
      this.write(polygon[i - 1], cell);
      this.write(polygon[i], cell);
    }
  }

  private write(corner: Corner, cell: number): void {
    if (this.length === this.data.length) {
      const larger = new Float32Array(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    const { data, length, box } = this;
    for (let axis = 0; axis < 3; axis++)
      data[length + axis] = (corner[axis] - box.low[axis]) / box.size[axis];
    data[length + 3] = cell;
    for (let i = 3; i < corner.length; i++) data[length + i + 1] = corner[i];
    this.length += CORNER_SIZE;
  }

  finish(): Float32Array {
    return this.data.subarray(0, this.length);
  }
}

function cornersOf(mesh: Mesh, cell: number): Corner[] {
  const { dimension, points, cells } = mesh;
  const corners: Corner[] = [];
  for (let i = 0; i <= dimension; i++) {
    const first = cells[cell * nodesPerCell(mesh) + i] * dimension;
    const corner = [points[first], points[first + 1], dimension > 2 ? points[first + 2] : 0, 0, 0, 0, 0];
    corner[3 + i] = 1;
    corners.push(corner);
  }
  return corners;
}

/** The parts of some triangles inside a box. */
export function clipCells(mesh: Mesh, cells: number[], box: Bounds): Float32Array {
  const writer = new PieceWriter(box, 2);
  for (const cell of cells) writer.add(cornersOf(mesh, cell), cell);
  return writer.finish();
}

/** The cut of a plane through tetrahedra, inside a box. A facet in the plane is taken from the side `side`. */
export function slice(mesh: Mesh, { axis, coordinate }: Plane, box: Bounds, side = 1): Float32Array {
  const bands = bandsOf(box, 3);
  bands[axis] = { ...bands[axis], low: coordinate, high: coordinate };
  const writer = new PieceWriter(box, 3);
  const rounding = 1e-14 * Math.abs(coordinate);
  for (const cell of cellsMeeting(mesh, bands)) {
    const corners = cornersOf(mesh, cell);
    const levels = corners
      .map((corner) => side * (corner[axis] - coordinate))
      .map((level) => (Math.abs(level) > rounding ? level : 0));
    const touching = levels.filter((level) => level === 0).length;
    if (touching === 3 || levels.some((level) => level < 0)) writer.add(section(corners, levels), cell);
  }
  return writer.finish();
}
