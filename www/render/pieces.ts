// Triangles cut from cells: by a plane, or by the box around a close-up. Cutting in f64 and then
// measuring from that box is what lets a GPU's f32 show a layer a billionth of the domain wide.

import type { Mesh, Numbers } from "../shared/data.ts";
import { bendsOf, type Corner } from "./curved.ts";
import { nodesPerCell, type Bounds } from "./mesh.ts";
import { bandsOf, cellsMeeting, partsMeeting } from "./search.ts";

export type { Corner };

/** A curve is followed to this share of the box, which is well below a pixel. */
export const FLATNESS = 1e-4;

/** Per corner: its place in the box, its cell, and its barycentric coordinates. */
export const CORNER_SIZE = 8;

export interface Plane {
  axis: number;
  coordinate: number;
}

function mix(a: Corner, b: Corner, share: number): Corner {
  const mixed = a.slice();
  for (let i = 0; i < mixed.length; i++) mixed[i] += share * (b[i] - a[i]);
  return mixed;
}

/** For each set of corners above zero, as bits: the edges that join them to the others, in order around the cut. */
const cutEdges = Array.from({ length: 16 }, (_, bits) => {
  const [above, below] = [1, 0].map((side) =>
    [0, 1, 2, 3].filter((corner) => ((bits >> corner) & 1) === side),
  );
  return above.flatMap((from, i) => (i === 1 ? below.toReversed() : below).map((to) => ({ from, to })));
});

/** Where an affine function, given at a tetrahedron's corners, changes sign: no corners, or three or four in order. */
export function section(corners: Corner[], levels: Numbers): Corner[] {
  let bits = 0;
  for (let i = 0; i < 4; i++) if (levels[i] > 0) bits |= 1 << i;
  const polygon: Corner[] = [];
  for (const { from, to } of cutEdges[bits]) {
    polygon.push(mix(corners[to], corners[from], levels[to] / (levels[to] - levels[from])));
  }
  return polygon;
}

/** The part of a convex polygon with sign · (x_axis − limit) ≥ 0. */
function clip(polygon: Corner[], axis: number, limit: number, sign: number): Corner[] {
  let inside = true;
  for (const corner of polygon) inside &&= sign * (corner[axis] - limit) >= 0;
  if (inside) return polygon;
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
  const [bends, bands] = [bendsOf(mesh), bandsOf(box, 2)];
  const tolerance = FLATNESS * Math.min(box.size[0], box.size[1]);
  for (const cell of cells) {
    if (bends && bends[cell] > tolerance)
      for (const part of partsMeeting(mesh, cell, bands, tolerance)) writer.add(part, cell);
    else writer.add(cornersOf(mesh, cell), cell);
  }
  return writer.finish();
}

/** The cut of a plane through tetrahedra, inside a box. A facet in the plane is taken from the side `side`. */
export function slice(mesh: Mesh, { axis, coordinate }: Plane, box: Bounds, side = 1): Float32Array {
  const bands = bandsOf(box, 3);
  bands[axis] = { ...bands[axis], low: coordinate, high: coordinate };
  const writer = new PieceWriter(box, 3);
  const levels = new Float64Array(4);
  const rounding = 1e-14 * Math.abs(coordinate);
  for (const cell of cellsMeeting(mesh, bands)) {
    const corners = cornersOf(mesh, cell);
    let [touching, crossing] = [0, false];
    for (let i = 0; i < 4; i++) {
      const level = side * (corners[i][axis] - coordinate);
      levels[i] = Math.abs(level) > rounding ? level : 0;
      touching += Number(levels[i] === 0);
      crossing ||= levels[i] < 0;
    }
    if (touching === 3 || crossing) writer.add(section(corners, levels), cell);
  }
  return writer.finish();
}
