// The data that the solver produces and that pictures and charts draw. Most of it is defined in Rust.

import type { Frame } from "../generated/bindings";

export type { Cycle, Frame, Report, SlabSummary } from "../generated/bindings";

export type Numbers = ArrayLike<number>;

/** A simplex mesh with Lagrange nodes. */
export type Mesh = Pick<Frame, "dimension" | "degree" | "lattice" | "vertexCount" | "points" | "cells"> &
  Partial<Pick<Frame, "curved">>;

export type ConditionKind = "value" | "flux" | "transfer" | "insulated";

/** Coordinates come `dimension` to a point, and segments as pairs of points. In 1D a segment may be one place twice. */
export interface Scene {
  dimension: number;
  /** The first mesh. */
  points: Numbers;
  cells: Numbers;
  /** If the mesh is curved: for each cell, the middles of the edges that face its three vertices. */
  midpoints?: Numbers;
  /** In 2D, the borders between regions. */
  interfaces?: Numbers;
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
