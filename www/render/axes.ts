// Axes with ticks: around a flat plot, or along the edges of a turned box.

import type { Interval, Position } from "../shared/coordinates.ts";
import { toPoint, triple, type Bounds, type Point } from "./mesh.ts";
import type { Pen } from "./pen.ts";
import { outlineOf, toScreen, type Projection } from "./projection.ts";
import { axisTitle, linearTicks, type Ticks } from "../shared/ticks.ts";

export const axisNames = ["x", "y", "z"];

export const rangeOf = ({ low, size }: Bounds, axis: number): Interval => [low[axis], low[axis] + size[axis]];

const tickCount = (length: number, spacing: number) => Math.max(1, Math.min(6, Math.floor(length / spacing)));

/** A line plot has a grid, and may bring its own vertical ticks. */
export function paintFlatAxes(
  pen: Pen,
  projection: Projection,
  names: string[],
  grid = false,
  vertical?: Ticks,
): void {
  const { x, y, width, height } = outlineOf(projection);
  const across = linearTicks(...rangeOf(projection.window, 0), tickCount(width, 72));
  const up = vertical ?? linearTicks(...rangeOf(projection.window, 1), tickCount(height, 32));
  const bottom = y + height;
  const columns = across.marks.map(({ value }) => toScreen(projection, [value, 0, 0])[0]);
  const rows = up.marks.map(({ value }) => toScreen(projection, [0, value, 0])[1]);
  if (grid) {
    pen.stroke(
      rows.map((row) => [
        [x, row],
        [x + width, row],
      ]),
      { colour: "border" },
    );
    pen.stroke(
      [
        [
          [x, bottom],
          [x + width, bottom],
        ],
      ],
      { colour: "control-border" },
    );
  } else {
    pen.stroke(
      rows.map((row) => [
        [x - 7, row],
        [x - 4, row],
      ]),
      { colour: "control-border" },
    );
  }
  pen.stroke(
    columns.map((column) => [
      [column, bottom + (grid ? 0 : 4)],
      [column, bottom + (grid ? 5 : 7)],
    ]),
    { colour: "control-border" },
  );
  across.marks.forEach(({ label }, i) => pen.text(label, [columns[i], bottom + 16]));
  up.marks.forEach(({ label }, i) => pen.text(label, [x - 10, rows[i]], { align: "right" }));
  pen.text(axisTitle(names[0], across), [x + width / 2, bottom + 30]);
  const title = axisTitle(names[1], up);
  const indent = 20 + Math.max(...up.marks.map(({ label }) => pen.measure(label)));
  pen.text(title, [Math.max(7, x - indent), y + height / 2], { upright: title.length > 1 });
}

/** The walls of the box that face the eye from behind, with grid lines, and ticks along three outer edges. */
export function paintTurnedAxes(pen: Pen, projection: Projection, names: string[], vertical: number): void {
  const { window, rows } = projection;
  const screen = (place: Point) => toScreen(projection, toPoint(window, place));
  const lengths = triple((axis) => Math.hypot(rows[0][axis], rows[1][axis]));
  const ticks = lengths.map((length, axis) =>
    linearTicks(...rangeOf(window, axis), tickCount(length, axis === vertical ? 34 : 62)),
  );
  const shareOf = (axis: number, value: number) => (value - window.low[axis]) / window.size[axis];
  const far = triple((axis) => Number(rows[2][axis] < 0));

  const grid: Position[][] = [];
  for (let axis = 0; axis < 3; axis++) {
    for (const share of [0, 1, ...ticks[axis].marks.map(({ value }) => shareOf(axis, value))]) {
      const corner = far.with(axis, share) as Point;
      const [before, after] = [1, 2]
        .map((shift) => (axis + shift) % 3)
        .map((other) => corner.with(other, 1 - far[other]) as Point);
      grid.push([before, corner, after].map(screen));
    }
  }
  pen.stroke(grid, { colour: "border" });

  const [first, second] = [0, 1, 2].filter((axis) => axis !== vertical);
  for (let axis = 0; axis < 3; axis++) {
    if (lengths[axis] < 36) continue;
    // Horizontal axes take their lowest edge on screen; the vertical one takes the leftmost.
    const edge = triple((other) => Number(axis === vertical ? rows[0][other] < 0 : rows[1][other] > 0));
    const along = (share: number) => screen(edge.with(axis, share) as Point);
    const side = axis === first ? second : first;
    const sideways: Position = [rows[0][side], rows[1][side]].map(
      (part) => (part * (2 * edge[side] - 1)) / lengths[side],
    ) as Position;
    const outward: Position = axis === vertical ? [-1, 0] : lengths[side] > 20 ? sideways : [0, 1];
    const beyond = ([x, y]: Position, distance: number, words = ""): Position => [
      x + outward[0] * (distance + pen.measure(words) / 2),
      y + outward[1] * (distance + (words ? 6 : 0)),
    ];
    const marks = ticks[axis].marks.map(({ value, label }) => ({ share: shareOf(axis, value), label }));
    pen.stroke([[along(0), along(1)], ...marks.map(({ share }) => [along(share), beyond(along(share), 5)])], {
      colour: "control-border",
    });
    // The vertical axis starts at the end of a horizontal one, which already has a label there.
    const labelled = marks.filter(
      ({ share }) => axis !== vertical || Math.abs(share - Number(rows[1][axis] > 0)) * lengths[axis] > 6,
    );
    for (const { share, label } of labelled) pen.text(label, beyond(along(share), 9, label));
    const title = axisTitle(names[axis], ticks[axis]);
    const widest = Math.max(...marks.map(({ label }) => pen.measure(label)));
    if (axis === vertical) pen.text(title, beyond(along(0.5), 22 + widest), { upright: title.length > 1 });
    else pen.text(title, beyond(along(0.5), 28 + Math.abs(outward[0]) * widest * 0.6, title));
  }
}
