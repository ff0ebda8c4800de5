// Marching tetrahedra on the lattice of each cell's nodes.

import type { Mesh, Numbers } from "./data.ts";
import { nodesPerCell, pointAt, type Bounds } from "./mesh.ts";
import { PieceWriter, section } from "./pieces.ts";

const axisOrders = ["012", "021", "102", "120", "201", "210"].map((order) => [...order].map(Number));

/** Freudenthal's p³ tetrahedra between a cell's nodes: paths through the cubes of p ≥ a ≥ b ≥ c ≥ 0. */
export function latticeTetrahedra({ lattice, degree }: Mesh): number[][] {
  const nodeAt = new Map<string, number>();
  const steps: number[][] = [];
  for (let i = 0; i < lattice.length; i += 4) {
    steps.push([degree - lattice[i], lattice[i + 2] + lattice[i + 3], lattice[i + 3]]);
    nodeAt.set(String(steps.at(-1)), i / 4);
  }
  const path = (start: number[], order: number[]) =>
    [0, 1, 2, 3].map(
      (taken) => nodeAt.get(String(start.map((step, axis) => step + Number(order[axis] < taken)))) ?? -1,
    );
  return steps
    .flatMap((start) => axisOrders.map((order) => path(start, order)))
    .filter((nodes) => !nodes.includes(-1));
}

/** The triangles inside a box on which nodal values cross a level. */
export function isosurface(mesh: Mesh, values: Numbers, level: number, box: Bounds): Float32Array {
  const { cells, points } = mesh;
  const nodes = nodesPerCell(mesh);
  const tetrahedra = latticeTetrahedra(mesh);
  const above = new Uint8Array(values.length);
  for (let node = 0; node < values.length; node++) above[node] = values[node] > level ? 1 : 0;
  const writer = new PieceWriter(box, 3);
  for (let first = 0; first < cells.length; first += nodes) {
    let count = 0;
    for (let node = 0; node < nodes; node++) count += above[cells[first + node]];
    if (count === 0 || count === nodes) continue;
    for (const [a, b, c, d] of tetrahedra) {
      const ends = [cells[first + a], cells[first + b], cells[first + c], cells[first + d]];
      if ((above[ends[0]] + above[ends[1]] + above[ends[2]] + above[ends[3]]) % 4 === 0) continue;
      const corners = ends.map((node) => pointAt(points, node, 3));
      writer.add(
        section(
          corners,
          ends.map((node) => values[node] - level),
        ),
        first / nodes,
      );
    }
  }
  return writer.finish();
}
