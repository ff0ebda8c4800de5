// A field's curve beside the exact solution: the whole picture in 1D, and the profile along a cut.

import type { Interval, Position } from "../shared/coordinates.ts";
import { axisNames, paintFlatAxes } from "./axes.ts";
import { markColours } from "./colours.ts";
import type { Field } from "./field.ts";
import type { Point } from "./mesh.ts";
import { cornersOf, type Pen } from "./pen.ts";
import { plotHeights } from "./picture.ts";
import type { Curve, Profile } from "./profile.ts";
import { plotProjection, toScreen, type Rect } from "./projection.ts";
import { logTicks } from "../shared/ticks.ts";
import { clamp } from "./view.ts";

export interface LinePlot {
  line: [Point, Point];
  field?: Field;
  profile: Profile;
  exact?: Curve;
  mesh: boolean;
  /** The title of the vertical axis. */
  label: string;
}

/** Of the points in one half of a pixel's column, only the first, the extremes and the last are kept. */
export function thinned(
  { shares, values }: Curve,
  position: (share: number, value: number) => Position,
): Position[][] {
  const lines: Position[][] = [[]];
  let column: Position[] = [];
  const close = () => {
    const heights = column.map(([, y]) => y);
    const extremes = [Math.min, Math.max].map((pick) =>
      heights.indexOf(heights.reduce((a, b) => pick(a, b), heights[0])),
    );
    lines[lines.length - 1].push(
      ...column.filter((_, i) => i === 0 || i === column.length - 1 || extremes.includes(i)),
    );
    column = [];
  };
  shares.forEach((share, i) => {
    const point = position(share, values[i]);
    const broken = !Number.isFinite(point[1]);
    if (broken || (column.length > 0 && point[0] - column[0][0] > 0.5)) close();
    if (broken) lines.push([]);
    else column.push(point);
  });
  close();
  return lines;
}

/** The coordinate, for a line along an axis; else the distance from its start. */
function abscissa([from, to]: [Point, Point]): { name: string; range: Interval } {
  const moving = [0, 1, 2].filter((axis) => from[axis] !== to[axis]);
  const [axis] = moving;
  if (moving.length === 1 && from[axis] < to[axis])
    return { name: axisNames[axis], range: [from[axis], to[axis]] };
  return { name: "distance from A", range: [0, Math.hypot(...to.map((end, i) => end - from[i]))] };
}

/** Along a cut, a polynomial may leave the range of its nodes. */
function holding(range: Interval, values: number[]): Interval {
  return values.reduce<Interval>(
    ([low, high], value) => [value < low ? value : low, value > high ? value : high],
    range,
  );
}

function paintKey(pen: Pen, { x, y, width }: Rect): void {
  let right = x + width - 6;
  for (const [label, stroke] of [
    ["exact", exactStroke],
    ["computed", computedStroke],
  ] as const) {
    pen.text(label, [right, y - 7], { align: "right" });
    right -= pen.measure(label) + 5;
    pen.stroke(
      [
        [
          [right - 18, y - 7],
          [right, y - 7],
        ],
      ],
      stroke,
    );
    right -= 30;
  }
}

const computedStroke = { colour: "accent", width: 2 };
const exactStroke = { colour: "text", width: 1.2, dash: [5, 3] };

export function paintLinePlot(
  pen: Pen,
  { line, field, profile, exact, mesh, label }: LinePlot,
  area: Rect,
  axes: boolean,
): void {
  const { name, range } = abscissa(line);
  const [low, high] = holding(plotHeights(field), field?.perCell ? [] : profile.values);
  // A coarse mesh may fall well short of the exact peak, but a pole must not flatten the plot.
  const reach = 4 * (high - low);
  const heights = holding(
    [low, high],
    exact?.values.map((value) => clamp(value, low - reach, high + reach)) ?? [],
  );
  const projection = plotProjection(range, heights, area);
  const log = field?.logAxis;
  const row = (value: number) => toScreen(projection, [0, log ? Math.log10(value) : value, 0])[1];
  const position = (share: number, value: number): Position => [
    area.x + share * area.width,
    clamp(row(value), -1e4, 1e4),
  ];
  if (axes) {
    const powers = log ? logTicks(10 ** heights[0], 10 ** heights[1], area.height / 28) : undefined;
    const exponents = powers && {
      ...powers,
      marks: powers.marks.map((mark) => ({ ...mark, value: Math.log10(mark.value) })),
    };
    paintFlatAxes(
      pen,
      projection,
      [name, label],
      true,
      field ? exponents : { marks: [], offset: 0, unit: 1 },
    );
  }
  const bottom = area.y + area.height;
  const columns = profile.crossings.map((share) => area.x + share * area.width);
  if (mesh) {
    const spaced = [...new Set(columns.map((column) => Math.round(2 * column) / 2))];
    pen.stroke(
      spaced.map((column) => [
        [column, bottom],
        [column, bottom - 7],
      ]),
      { colour: "accent", opacity: 0.6 },
    );
  }
  if (!field) return;

  const curve = thinned(profile, position);
  const padded = { ...area, x: area.x - 4, width: area.width + 8 };
  pen.clipped(padded, () => {
    if (field.name === "indicators") {
      for (const part of curve.filter((points) => points.length > 1)) {
        pen.fill([[part[0][0], row(0)], ...part, [part[part.length - 1][0], row(0)]], "accent", 0.18);
      }
    }
    pen.stroke(curve, field.perCell ? { ...computedStroke, width: 1.25 } : computedStroke);
    if (mesh && !field.perCell && columns.length < area.width / 6) {
      for (const share of profile.crossings)
        pen.circle(
          position(share, profile.values[profile.shares.findIndex((other) => other >= share - 1e-12)]),
          1.2,
          { colour: "accent", width: 2.6 },
        );
    }
  });
  field.marks.forEach((marked, end) => {
    const limit = row(field.range[end]);
    const beyond = end
      ? { ...padded, height: limit - area.y - 1 }
      : { ...padded, y: limit + 1, height: bottom - limit - 1 };
    const colour = end ? markColours.over : markColours.under;
    if (!marked) return;
    pen.fill(cornersOf({ ...beyond, x: area.x, width: area.width }), colour, 0.07);
    pen.clipped(beyond, () => pen.stroke(curve, { colour, width: 2.2 }));
  });
  if (exact) {
    pen.clipped(padded, () => pen.stroke(thinned(exact, position), exactStroke));
    if (axes) paintKey(pen, area);
  }
}
