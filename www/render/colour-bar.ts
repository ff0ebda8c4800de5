// The colour bar, upright or lying, with a pointed end where values run past it.

import type { Position } from "../shared/coordinates.ts";
import { formatNumber } from "../shared/numbers.ts";
import { markColours, RAMP_SIZE, rampOf } from "./colours.ts";
import { nearestContour } from "./contours.ts";
import { shareOf, type Field } from "./field.ts";
import { cornersOf, type Pen } from "./pen.ts";
import type { Picture } from "./picture.ts";
import type { Rect } from "./projection.ts";
import { linearTicks, logTicks, scientific, type Ticks } from "../shared/ticks.ts";

const TIP = 10;

/** The width that an upright bar leaves to the notes above it. */
const NOTE_ROOM = 60;

/** On a square-root scale, round values near the ends and near a quarter of them lie about evenly. */
function rootTicks(reach: number, count: number): Ticks {
  const roundDown = (limit: number) => {
    const power = Math.floor(Math.log10(limit));
    return (
      [8, 5, 4, 3, 2, 1].map((digit) => Number(`${digit}e${power}`)).find((value) => value <= limit) ?? limit
    );
  };
  const outer = roundDown(reach);
  const sizes = count > 3 ? [roundDown(outer / 3.9), outer] : [outer];
  const { unit } = linearTicks(-outer, outer, 2);
  const values = [...sizes.map((size) => -size).reverse(), 0, ...sizes];
  return { marks: values.map((value) => ({ value, label: formatNumber(value / unit) })), offset: 0, unit };
}

function barTicks({ scale, range }: Field, count: number): Ticks {
  if (scale === "root") return rootTicks(range[1], count);
  if (scale === "log") return logTicks(...range, count);
  // A bar that ends at 0.997 still gets its 1.
  const slack = 0.005 * (range[1] - range[0]);
  return linearTicks(range[0] - slack, range[1] + slack, count);
}

export function paintColourBar(
  pen: Pen,
  field: Field,
  bar: Rect,
  { level, contours, quantity }: Picture,
): void {
  const upright = bar.height > bar.width;
  const [length, thickness] = upright ? [bar.height, bar.width] : [bar.width, bar.height];
  const at = (along: number, across: number): Position =>
    upright ? [bar.x + across, bar.y + length - along] : [bar.x + along, bar.y + across];

  const ramp = rampOf(field.map, pen.dark);
  const colourAt = (share: number) => {
    const entry = 4 * Math.round(share * (RAMP_SIZE - 1));
    return `rgb(${ramp.subarray(entry, entry + 3).join()})`;
  };
  const gradient = pen.context.createLinearGradient(...at(0, 0), ...at(length, 0));
  for (let stop = 0; stop <= 32; stop++) gradient.addColorStop(stop / 32, colourAt(stop / 32));
  pen.context.fillStyle = gradient;
  pen.context.fillRect(bar.x, bar.y, bar.width, bar.height);
  pen.stroke([cornersOf(bar)], { colour: "text", opacity: 0.15 });

  for (let share = 0; contours && share < 1 + contours.step; share += contours.step) {
    const along = nearestContour(contours, share);
    if (along !== undefined)
      pen.stroke([[at(along * length, 0), at(along * length, thickness)]], {
        colour: along < 0.5 && field.map !== "diverging" ? "#ffffff" : "#000000",
      });
  }

  const ticks = barTicks(field, Math.min(6, Math.floor(length / (upright ? 36 : 56))));
  for (const { value, label } of ticks.marks) {
    const along = shareOf(field, value) * length;
    pen.stroke([[at(along, thickness), at(along, thickness + 3)]], { colour: "control-border" });
    pen.text(label, at(along, thickness + (upright ? 6 : 12)), { align: upright ? "left" : "center" });
  }
  const tips = [markColours.under, markColours.over].map((mark, end) => {
    const saturated = (shareOf(field, field.extremes[end]) - 0.5) * (end ? 1 : -1) > 0.505;
    return field.marks[end] ? mark : saturated && colourAt(end);
  });
  const notes = [
    ticks.unit === 1 ? "" : `× ${scientific(ticks.unit)}`,
    ticks.offset ? `${ticks.offset > 0 ? "+" : "−"} ${formatNumber(Math.abs(ticks.offset), 15)}` : "",
    quantity?.unit ?? "",
  ].filter(Boolean);
  const clearance = (tips[1] ? TIP : 0) + (upright ? 14 : 6);
  if (upright)
    notes
      .reverse()
      .forEach((note, i) =>
        pen.text(note, at(length + clearance + 13 * i, 0), { align: "left", room: NOTE_ROOM }),
      );
  else pen.text(notes.join(" "), at(length + clearance, thickness / 2), { align: "left" });

  tips.forEach((colour, end) => {
    const [base, tip] = end ? [length + 1, length + 1 + TIP] : [-1, -1 - TIP];
    if (colour) pen.fill([at(base, 0), at(base, thickness), at(tip, thickness / 2)], colour);
  });
  if (level !== undefined && !field.perCell) {
    const along = shareOf(field, level) * length;
    pen.fill([at(along, -1), at(along - 4, -7), at(along + 4, -7)], "text");
  }
}
