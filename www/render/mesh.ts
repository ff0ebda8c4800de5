// Geometry and polynomials on the cells of a mesh.

import type { Mesh, Numbers, Scene } from "../shared/data.ts";

/** Coordinates beyond the mesh's dimension are 0. */
export type Point = [number, number, number];

export interface Bounds {
  low: Point;
  size: Point;
}

export const triple = (value: (axis: 0 | 1 | 2) => number): Point => [value(0), value(1), value(2)];

export const between = (from: Point, to: Point, share: number) =>
  triple((axis) => from[axis] + share * (to[axis] - from[axis]));

export const pointAt = (points: Numbers, index: number, dimension: number) =>
  triple((axis) => (axis < dimension ? points[index * dimension + axis] : 0));

export const nodesPerCell = (mesh: Mesh) => mesh.lattice.length / (mesh.dimension + 1);

export const cellCount = (mesh: Mesh) => mesh.cells.length / nodesPerCell(mesh);

function quadraticMesh(vertices: Numbers, corners: Numbers, midpoints: Numbers): Mesh {
  const vertexCount = vertices.length / 2;
  const points = new Float64Array(vertices.length + midpoints.length);
  points.set(vertices);
  points.set(midpoints, vertices.length);
  const cells = Uint32Array.from({ length: 2 * corners.length }, (_, i) => {
    const corner = 3 * Math.floor(i / 6) + (i % 3);
    return i % 6 < 3 ? corners[corner] : vertexCount + corner;
  });
  const lattice = Uint8Array.of(2, 0, 0, 0, 2, 0, 0, 0, 2, 0, 1, 1, 1, 0, 1, 1, 1, 0);
  return { dimension: 2, degree: 2, lattice, vertexCount, points, cells, curved: true };
}

export function firstMesh({ dimension, points, cells, midpoints }: Scene): Mesh {
  if (midpoints?.length) return quadraticMesh(points, cells, midpoints);
  const corners = dimension + 1;
  const lattice = Uint8Array.from({ length: corners * corners }, (_, i) => Number(i % (corners + 1) === 0));
  const vertexCount = points.length / dimension;
  return {
    dimension,
    degree: 1,
    lattice,
    vertexCount,
    points: Float64Array.from(points),
    cells: Uint32Array.from(cells),
  };
}

/** Axes beyond the mesh's dimension have size 1. */
export function boundsOf({ dimension, points, vertexCount, curved }: Mesh): Bounds {
  const end = curved ? points.length : vertexCount * dimension;
  const bounds: Bounds = { low: [0, 0, 0], size: [1, 1, 1] };
  for (let axis = 0; axis < dimension; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = axis; i < end; i += dimension) {
      const value = points[i];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    bounds.low[axis] = low;
    bounds.size[axis] = high - low;
  }
  return bounds;
}

export const toPoint = ({ low, size }: Bounds, place: Point) =>
  triple((axis) => low[axis] + place[axis] * size[axis]);

export const toPlace = ({ low, size }: Bounds, point: Point) =>
  triple((axis) => (point[axis] - low[axis]) / size[axis]);

const edges = new Float64Array(9);

/** ∇λᵢ of a cell's barycentric coordinates, at `gradients[3 i + axis]`. */
function barycentricGradients(mesh: Mesh, cell: number, gradients: Float64Array): void {
  const { dimension, points, cells } = mesh;
  const first = cell * nodesPerCell(mesh);
  const origin = cells[first] * dimension;
  // Unit edges complete a cell of lower dimension to a tetrahedron.
  for (let edge = 0; edge < 3; edge++) {
    const end = edge < dimension ? cells[first + edge + 1] * dimension : -1;
    for (let axis = 0; axis < 3; axis++) {
      edges[3 * edge + axis] =
        end >= 0 && axis < dimension ? points[end + axis] - points[origin + axis] : Number(edge === axis);
    }
  }
  for (let edge = 0; edge < 3; edge++) {
    const a = 3 * ((edge + 1) % 3);
    const b = 3 * ((edge + 2) % 3);
    gradients[3 * edge + 3] = edges[a + 1] * edges[b + 2] - edges[a + 2] * edges[b + 1];
    gradients[3 * edge + 4] = edges[a + 2] * edges[b] - edges[a] * edges[b + 2];
    gradients[3 * edge + 5] = edges[a] * edges[b + 1] - edges[a + 1] * edges[b];
  }
  const inverse = 1 / (edges[0] * gradients[3] + edges[1] * gradients[4] + edges[2] * gradients[5]);
  for (let i = 3; i < 12; i++) gradients[i] = i < 3 * dimension + 3 ? gradients[i] * inverse : 0;
  for (let axis = 0; axis < 3; axis++)
    gradients[axis] = -gradients[3 + axis] - gradients[6 + axis] - gradients[9 + axis];
}

const gradients = new Float64Array(12);

export function barycentric(mesh: Mesh, cell: number, point: Point): number[] {
  barycentricGradients(mesh, cell, gradients);
  const origin = pointAt(mesh.points, mesh.cells[cell * nodesPerCell(mesh)], mesh.dimension);
  const [x, y, z] = triple((axis) => point[axis] - origin[axis]);
  return [0, 3, 6, 9].map(
    (i) => Number(i === 0) + gradients[i] * x + gradients[i + 1] * y + gradients[i + 2] * z,
  );
}

/** Twice the area over the longest edge. Much quicker than by gradients, for scrubbing through large meshes. */
function leastHeightOfTriangle(points: Float64Array, a: number, b: number, c: number): number {
  const ux = points[b] - points[a];
  const uy = points[b + 1] - points[a + 1];
  const vx = points[c] - points[a];
  const vy = points[c + 1] - points[a + 1];
  const longest = Math.max(ux * ux + uy * uy, vx * vx + vy * vy, (ux - vx) ** 2 + (uy - vy) ** 2);
  return Math.abs(ux * vy - uy * vx) / Math.sqrt(longest);
}

/** The height over facet i is 1 / |∇λᵢ|. */
export function leastHeights(mesh: Mesh): Float64Array {
  const heights = new Float64Array(cellCount(mesh));
  const { cells, points } = mesh;
  const nodes = nodesPerCell(mesh);
  for (let cell = 0, first = 0; cell < heights.length; cell++, first += nodes) {
    if (mesh.dimension === 2) {
      heights[cell] = leastHeightOfTriangle(
        points,
        2 * cells[first],
        2 * cells[first + 1],
        2 * cells[first + 2],
      );
      continue;
    }
    barycentricGradients(mesh, cell, gradients);
    let steepest = 0;
    for (let i = 0; i < 12; i += 3) {
      steepest = Math.max(steepest, gradients[i] ** 2 + gradients[i + 1] ** 2 + gradients[i + 2] ** 2);
    }
    heights[cell] = 1 / Math.sqrt(steepest);
  }
  return heights;
}

/** Values at the nodes, or one per cell. */
export interface MeshValues {
  values: Numbers;
  perCell: boolean;
}

/** Σ u_α Π_i Π_{j < αᵢ} (p λᵢ − j) / (j + 1), over the cell's nodes α. */
export function valueInCell(mesh: Mesh, { values, perCell }: MeshValues, cell: number, at: Numbers): number {
  if (perCell) return values[cell];
  const { lattice, degree, cells } = mesh;
  const corners = mesh.dimension + 1;
  const nodes = lattice.length / corners;
  let sum = 0;
  for (let node = 0; node < nodes; node++) {
    let term = values[cells[cell * nodes + node]];
    for (let i = 0; i < corners; i++) {
      for (let j = 0; j < lattice[node * corners + i]; j++) term *= (degree * at[i] - j) / (j + 1);
    }
    sum += term;
  }
  return sum;
}
