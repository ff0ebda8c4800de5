// The exact solution along a line, asked of the solver without holding up the picture.

import type { ExactSampler } from "../shared/data.ts";
import { between, type Point } from "./mesh.ts";
import type { Curve, Profile } from "./profile.ts";

const EVEN_SAMPLES = 800;

/** The mesh is fine in the layers, so up to this many of its sample points are added. */
const MESH_SAMPLES = 2000;

/** Nothing if it is not known, or not a number somewhere on the line. */
export async function exactCurve(
  sampler: ExactSampler,
  [from, to]: [Point, Point],
  profile: Profile,
  dimension: number,
  time: number,
): Promise<Curve | undefined> {
  const stride = Math.ceil(profile.shares.length / MESH_SAMPLES);
  const even = Array.from({ length: EVEN_SAMPLES + 1 }, (_, i) => i / EVEN_SAMPLES);
  const borders = profile.values.flatMap((value, i) =>
    Number.isNaN(value) ? [profile.shares[i], profile.shares[i + 1]] : [],
  );
  borders.unshift(profile.shares[0]);
  borders.push(profile.shares[profile.shares.length - 1]);
  // Each stretch of the line inside the domain is sampled by itself.
  const stretches: number[][] = [];
  const candidates = [...even, ...profile.shares.filter((_, i) => i % stride === 0)].sort((a, b) => a - b);
  for (let i = 0; profile.shares.length > 0 && i < borders.length; i += 2) {
    const [start, end] = [borders[i], borders[i + 1]];
    stretches.push([start, ...candidates.filter((share) => share > start && share < end), end]);
  }
  const points = Float64Array.from(
    stretches.flat().flatMap((share) => between(from, to, share).slice(0, dimension)),
  );
  const values = await sampler(points, time).catch(() => undefined);
  if (!values) return undefined;
  let next = 0;
  return {
    shares: stretches.flatMap((shares) => [...shares, shares[shares.length - 1]]),
    values: stretches.flatMap((shares) => [...shares.map(() => values[next++]), NaN]),
  };
}
