// From a position on the picture back to the domain, and the value there.

import type { Position } from "../shared/coordinates.ts";
import { formatNumber } from "../shared/numbers.ts";
import { axisNames } from "./axes.ts";
import { between, triple, valueInCell, type Point } from "./mesh.ts";
import type { Picture } from "./picture.ts";
import { profileOf } from "./profile.ts";
import { onPlane } from "./projection.ts";
import { bandsOf, locate, spanInside } from "./search.ts";
import { clamp } from "./view.ts";

/** Casts a ray: it meets the surface where it first falls below the field's profile along the ray's projection on the floor. */
function onSurface({ mesh, relief, projection }: Picture, position: Position): Point | undefined {
  const { window, rows } = projection;
  const sight = triple(
    (axis) =>
      (rows[2][axis] / (rows[0][axis] ** 2 + rows[1][axis] ** 2 + rows[2][axis] ** 2)) * window.size[axis],
  );
  const depths = rows[2].map(
    (depth, axis) => Math.abs(depth) / Math.hypot(rows[0][axis], rows[1][axis], depth),
  );
  const axis = depths.indexOf(Math.max(...depths));
  const through = onPlane(projection, position, {
    axis,
    coordinate: window.low[axis] + window.size[axis] / 2,
  });
  if (!through || !relief) return undefined;
  const reach = 2 * Math.hypot(...rows.flat());
  const [near, far] = [reach, -reach].map((length) => triple((i) => through[i] + length * sight[i]));
  const span = spanInside(near, far, bandsOf(window, 2));
  if (!span) return undefined;
  if (depths[2] > 1 - 1e-9) return through;
  const [from, to] = span.map((share) => between(near, far, share));
  const { shares, values } = profileOf(mesh, relief, [from[0], from[1], 0], [to[0], to[1], 0]);
  const gap = (i: number) => from[2] + shares[i] * (to[2] - from[2]) - values[i];
  for (let i = 1; i < shares.length; i++) {
    if (gap(i - 1) * gap(i) < 0 || gap(i) === 0) {
      const part = gap(i) === 0 ? 1 : gap(i - 1) / (gap(i - 1) - gap(i));
      return between(from, to, shares[i - 1] + part * (shares[i] - shares[i - 1]));
    }
  }
  return undefined;
}

/** Without the coordinates that a plot adds. */
export const inDomain = ({ mesh }: Picture, point: Point) =>
  triple((axis) => (axis < mesh.dimension ? point[axis] : 0));

/** The point of the window that is seen at a position. */
export function pointUnder(picture: Picture, position: Position): Point | undefined {
  const { mode, projection, plane, mesh } = picture;
  const point = mode === "surface" ? onSurface(picture, position) : onPlane(projection, position, plane);
  const bands = bandsOf(projection.window, Math.max(2, mesh.dimension));
  return point && spanInside(point, point, bands) && inDomain(picture, point);
}

/** The nearest point of the window. */
export function intoWindow(picture: Picture, point: Point): Point {
  const { low, size } = picture.projection.window;
  return inDomain(
    picture,
    triple((axis) => clamp(point[axis], low[axis], low[axis] + size[axis])),
  );
}

/** The point, to as many digits as a pixel tells apart. */
export function rounded({ projection, mesh }: Picture, point: Point): number[] {
  return point.slice(0, mesh.dimension).map((coordinate, axis) => {
    const power = Math.floor(Math.log10(projection.window.size[axis] / 1000));
    return Number(`${Math.round(coordinate / 10 ** power)}e${power}`);
  });
}

/** The value at a point and the point itself, as two lines of text. Nothing outside the domain. */
export function readingAt(picture: Picture, point: Point): [string, string] | undefined {
  const { mesh, field } = picture;
  const found = locate(mesh, point);
  if (!found) return undefined;
  const where = rounded(picture, point).map(
    (coordinate, axis) => `${axisNames[axis]} = ${formatNumber(coordinate, 15)}`,
  );
  if (!field) return ["", where.join(", ")];
  const value = valueInCell(mesh, field, found.cell, found.at);
  const common = Math.floor(Math.log10(Math.abs(value) / (field.heights[1] - field.heights[0])));
  const amount = formatNumber(value, clamp(4 + common, 4, 13));
  return [`${picture.symbol} = ${amount} ${picture.quantity?.unit ?? ""}`.trim(), where.join(", ")];
}
