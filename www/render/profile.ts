// A field along a straight line, cell by cell, so that no layer falls between two samples.

import type { Mesh } from "../shared/data.ts";
import { bendsOf, withinPart } from "./curved.ts";
import { barycentric, triple, valueInCell, type MeshValues, type Point } from "./mesh.ts";
import { cellsMeeting, dot, narrow, partsMeeting, ROUNDING, type Band } from "./search.ts";
import { clamp } from "./view.ts";

export interface Curve {
  /** Positions along the line, ascending from 0 to 1. */
  shares: number[];
  /** NaN breaks the curve, where the line leaves the domain. */
  values: number[];
}

export interface Profile extends Curve {
  /** The positions at which the line enters or leaves a cell. */
  crossings: number[];
}

/** Samples along the whole line, for a curved field. */
const RESOLUTION = 400;

/** Curved cells are followed to this share of the line. */
const FLATNESS = 3e-7;

function bandsAround(from: Point, to: Point, dimension: number): Band[] {
  const [x, y, z] = triple((axis) => to[axis] - from[axis]);
  const across: Point[] = [
    [-y, x, 0],
    [-z, 0, x],
    [0, -z, y],
  ];
  const normals: Point[] = [[x, y, z], ...across.slice(0, [0, 1, 3][dimension - 1])];
  return normals.map((normal) => {
    const ends = [dot(normal, from), dot(normal, to)];
    const slack = 1e-14 * normal.reduce((sum, part, axis) => sum + Math.abs(part * from[axis]), 0);
    return { normal, low: Math.min(...ends) - slack, high: Math.max(...ends) + slack };
  });
}

export function profileOf(mesh: Mesh, field: MeshValues, from: Point, to: Point): Profile {
  const passages: { cell: number; start: number[]; end: number[]; span: [number, number] }[] = [];
  /** The line's ends have the coordinates `own` in a flat simplex, and `at` in the cell that it is a part of. */
  const pass = (cell: number, [first, last]: { own: number[]; at: number[] }[]) => {
    const span: [number, number] = [0, 1];
    for (let i = 0; i <= mesh.dimension; i++) {
      const alongFacet = Math.abs(first.own[i]) < ROUNDING && Math.abs(last.own[i]) < ROUNDING;
      if (!alongFacet) narrow(span, first.own[i], last.own[i]);
    }
    if (span[1] > span[0]) passages.push({ cell, start: first.at, end: last.at, span });
  };
  const [bands, bends] = [bandsAround(from, to, mesh.dimension), bendsOf(mesh)];
  const tolerance = FLATNESS * Math.hypot(to[0] - from[0], to[1] - from[1]);
  for (const cell of cellsMeeting(mesh, bands)) {
    if (bends && bends[cell] > tolerance) {
      for (const part of partsMeeting(mesh, cell, bands, tolerance))
        pass(cell, [withinPart(part, from), withinPart(part, to)]);
    } else {
      pass(
        cell,
        [from, to].map((end) => barycentric(mesh, cell, end)).map((at) => ({ own: at, at })),
      );
    }
  }
  passages.sort((a, b) => a.span[0] - b.span[0]);

  const profile: Profile = { shares: [], values: [], crossings: [] };
  const at = [0, 0, 0, 0];
  let reached = -Infinity;
  let previous = -1;
  for (const { cell, start, end, span } of passages) {
    // A line along a facet passes through the cells on both sides.
    if (span[1] <= reached + 1e-13) continue;
    const entry = Math.max(span[0], reached);
    if (entry > reached + 1e-5) {
      if (reached >= 0) {
        profile.shares.push(reached);
        profile.values.push(NaN);
      }
      profile.crossings.push(entry);
    } else if (cell === previous) profile.crossings.pop();
    previous = cell;
    reached = span[1];
    profile.crossings.push(reached);
    const straight = field.perCell || mesh.degree === 1;
    const steps = straight ? 1 : clamp(Math.ceil((reached - entry) * RESOLUTION), mesh.degree, RESOLUTION);
    for (let step = 0; step <= steps; step++) {
      const share = entry + ((reached - entry) * step) / steps;
      for (let i = 0; i < 4; i++) at[i] = start[i] + share * (end[i] - start[i]);
      profile.shares.push(share);
      profile.values.push(valueInCell(mesh, field, cell, at));
    }
  }
  return profile;
}
