// What the solver takes and gives.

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

export interface Cycle {
  cycle: number;
  dofs: number;
  totalDofs: number;
  steps: number;
  goal: number | null;
  estimate: number;
  estimateSpace: number;
  estimateTime: number;
  errorBar: number;
  error: number | null;
  effectivity: number | null;
  l2Error: number | null;
  min: number;
  max: number;
  seconds: number;
  memoryBytes: number;
}

export type Stopped =
  "tolerance" | "max-dofs" | "max-cycles" | "max-seconds" | "max-memory" | "cancelled" | "failed";

export interface Report {
  stopped: Stopped;
  message: string | null;
  cycles: Cycle[];
  probes: number[];
  warnings: string[];
  notes: string[];
}

export type Phase = "refine" | "primal" | "enriched" | "dual";

export interface Progress {
  cycle: number;
  phase: Phase;
  fraction: number;
}

export interface SlabSummary {
  start: number;
  end: number;
  dofs: number;
  cells: number;
  leastSize: number;
}

/** The problem as it was understood. */
export type Description = Record<string, unknown>;

/** A parsed problem file. */
export type ProblemFile = Record<string, unknown>;

/** A problem: parsed, as the text or bytes of its file, or the name of a built-in one. */
export type ProblemSource = object | string | Uint8Array;

/** The files that a problem names, such as a Gmsh mesh. */
export type Files = Record<string, Uint8Array | ArrayBuffer | string>;

/** A finished cycle, ready to draw. */
export interface Snapshot {
  cycle: Cycle;
  slabs: SlabSummary[];
  /** A sample of the slabs, in the order of time and always with the last. A frame's `time` is its slab's `end`. */
  frames: Frame[];
}

export interface RunOptions {
  files?: Files;
  /** Bound on the size of one snapshot, which its last frame alone may exceed. */
  snapshotBytes?: number;
  onProgress?: (progress: Progress) => void;
  onCycle?: (snapshot: Snapshot) => void;
}

export interface RunHandle {
  /** Rejects with a `SolverError` for bad input or a browser that cannot run the solver. Any other end resolves it. */
  result: Promise<Report>;
  /** Ends the run at once as `cancelled`, with its finished cycles. No callback follows. */
  stop(): void;
  pause(): void;
  resume(): void;
}
