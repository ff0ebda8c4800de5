// Marching tetrahedra on the lattice of each cell's nodes.

import type { Mesh, Numbers } from "../shared/data.ts";
import { nodesPerCell, type Bounds } from "./mesh.ts";
import { PieceWriter, section } from "./pieces.ts";
import { TimeSlice } from "./time-slice.ts";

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

function crossedCells(mesh: Mesh, values: Numbers, level: number): number[] {
  const { cells } = mesh;
  const nodes = nodesPerCell(mesh);
  const above = new Uint8Array(values.length);
  for (let node = 0; node < values.length; node++) above[node] = values[node] > level ? 1 : 0;
  const crossed: number[] = [];
  for (let first = 0; first < cells.length; first += nodes) {
    let count = 0;
    for (let node = 0; node < nodes; node++) count += above[cells[first + node]];
    if (count > 0 && count < nodes) crossed.push(first / nodes);
  }
  return crossed;
}

/** The triangles inside a box on which nodal values cross a level. */
export async function isosurface(
  mesh: Mesh,
  values: Numbers,
  level: number,
  box: Bounds,
): Promise<Float32Array> {
  const { cells, points } = mesh;
  const nodes = nodesPerCell(mesh);
  const tetrahedra = latticeTetrahedra(mesh);
  const writer = new PieceWriter(box, 3);
  const corners = [0, 1, 2, 3].map(() => [0, 0, 0]);
  const levels = new Float64Array(4);
  const add = (cell: number, tetrahedron: number[]) => {
    for (let i = 0; i < 4; i++) {
      const node = cells[cell * nodes + tetrahedron[i]];
      levels[i] = values[node] - level;
      for (let axis = 0; axis < 3; axis++) corners[i][axis] = points[3 * node + axis];
    }
    writer.add(section(corners, levels), cell);
  };
  const timeSlice = new TimeSlice();
  for (const cell of crossedCells(mesh, values, level)) {
    for (const tetrahedron of tetrahedra) add(cell, tetrahedron);
    if (timeSlice.isOver(10 * tetrahedra.length)) await timeSlice.yield();
  }
  return writer.finish();
}
