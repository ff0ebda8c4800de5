// What is drawn: the fields of src/output/frame.rs and the problem's picture of src/output/scene.

export type Numbers = ArrayLike<number>;

/** A simplex mesh with Lagrange nodes. */
export interface Mesh {
  dimension: number;
  degree: number;
  /** For each node of a cell, its `dimension + 1` barycentric coordinates times `degree`; vertices first. */
  lattice: Uint8Array;
  /** The first nodes are the vertices. */
  vertexCount: number;
  /** `dimension` coordinates per node. */
  points: Float64Array;
  /** The nodes of each cell, in the order of `lattice`. */
  cells: Uint32Array;
}

export interface Frame extends Mesh {
  time: number;
  solution: Float64Array;
  dual: Float32Array;
  /** One per cell. */
  indicators: Float32Array;
  error?: Float32Array | null;
}

export type ConditionKind = "value" | "flux" | "transfer" | "insulated";

/** Coordinates come `dimension` to a point, and segments as pairs of points. In 1D a segment may be one place twice. */
export interface Scene {
  dimension: number;
  /** The first mesh. */
  points: Numbers;
  cells: Numbers;
  /** In 3D, the rims and creases of each part. */
  boundary: { kind: ConditionKind; segments: Numbers }[];
  goal:
    | { type: "point"; at: Numbers; radius: number }
    | { type: "boundary" | "region"; segments: Numbers }
    | { type: "domain" };
  /** Points along each line, downstream. */
  flowLines: Numbers[];
  /** The time at which the flow is shown, if it changes. */
  flowTime?: number | null;
  /** Bounds on the true solution, where the data implies them. */
  least?: number | null;
  greatest?: number | null;
  unsteady: boolean;
}

/** The exact solution at some points, or nothing if it is not known. */
export type ExactSampler = (points: Float64Array, time: number) => Promise<Numbers | null | undefined>;
