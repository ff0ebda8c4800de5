// Curved triangles. A cell's shape is the polynomial through its nodes, and is drawn and searched as flat parts.

import type { Mesh } from "../shared/data.ts";
import { memoize } from "./memo.ts";
import { cellCount, nodesPerCell, valueInCell } from "./mesh.ts";

/** x, y, z, then four barycentric coordinates in the cell. */
export type Corner = number[];

const coordinatesOf = memoize(({ points }: Mesh) =>
  [0, 1].map((axis) => ({ values: points.filter((_, i) => i % 2 === axis), perCell: false })),
);

function cornerAt(mesh: Mesh, cell: number, at: number[]): Corner {
  const [x, y] = coordinatesOf(mesh).map((coordinate) => valueInCell(mesh, coordinate, cell, at));
  return [x, y, 0, ...at, 0];
}

const measureBends = memoize((mesh: Mesh) => {
  const { points, cells, lattice, degree } = mesh;
  const nodes = nodesPerCell(mesh);
  const bends = new Float64Array(cellCount(mesh));
  for (let cell = 0, first = 0; cell < bends.length; cell++, first += nodes) {
    for (let node = 3; node < nodes; node++) {
      for (let axis = 0; axis < 2; axis++) {
        const place = points[2 * cells[first + node] + axis];
        let offset = 0;
        for (let i = 0; i < 3; i++)
          offset += (lattice[3 * node + i] / degree) * (points[2 * cells[first + i] + axis] - place);
        if (Math.abs(offset) > 1e-14 * Math.abs(place))
          bends[cell] = Math.max(bends[cell], 3 * Math.abs(offset));
      }
    }
  }
  return bends;
});

/** For each cell, a bound on how far it departs from the triangle of its vertices. Nothing for a straight mesh. */
export const bendsOf = (mesh: Mesh) => (mesh.curved ? measureBends(mesh) : undefined);

/**
 * Triangles that follow a curved cell to within `tolerance`, by halving the edge that bends most.
 * A triangle is dropped early if `isNear` denies that anything of interest lies within `reach` of it.
 */
export function flatParts(
  mesh: Mesh,
  cell: number,
  tolerance: number,
  isNear: (corners: Corner[], reach: number) => boolean,
): Corner[][] {
  const parts: Corner[][] = [];
  const waiting = [
    [0, 1, 2].map((i) =>
      cornerAt(
        mesh,
        cell,
        [0, 1, 2].map((j) => Number(i === j)),
      ),
    ),
  ];
  const rounding = 1e-13 * Math.hypot(waiting[0][0][0], waiting[0][0][1]);
  for (let corners; (corners = waiting.pop());) {
    let worst = { edge: 0, bend: -1, middle: corners[0] };
    for (let edge = 0; edge < 3; edge++) {
      const [from, to] = [corners[edge], corners[(edge + 1) % 3]];
      const middle = cornerAt(
        mesh,
        cell,
        [3, 4, 5].map((i) => (from[i] + to[i]) / 2),
      );
      const bend = Math.hypot(...[0, 1].map((axis) => middle[axis] - (from[axis] + to[axis]) / 2));
      if (bend > worst.bend) worst = { edge, bend, middle };
    }
    if (!isNear(corners, 2 * worst.bend)) continue;
    if (worst.bend <= Math.max(tolerance, rounding)) parts.push(corners);
    else
      waiting.push(corners.with(worst.edge, worst.middle), corners.with((worst.edge + 1) % 3, worst.middle));
  }
  return parts;
}

/** A point's barycentric coordinates in a flat part, and those that they stand for in its cell. */
export function withinPart(corners: Corner[], [x, y]: number[]): { own: number[]; at: number[] } {
  const areas = corners.map((_, i) => {
    const [a, b] = [corners[(i + 1) % 3], corners[(i + 2) % 3]];
    return (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
  });
  const [a, b, c] = corners;
  const whole = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const own = areas.map((area) => area / whole);
  return { own, at: [3, 4, 5, 6].map((k) => own.reduce((sum, share, i) => sum + share * corners[i][k], 0)) };
}
