// The curves of a finished run, over time and along lines, and their plots.

import type { Report } from "../shared/data.ts";
import { formatNumber } from "../shared/numbers.ts";
import type { Plot, Series } from "./plots.ts";

export type CurveData = Pick<Report, "history" | "lines">;

/** Some lists of values over one abscissa. Null is a gap. */
export interface Curves {
  title: string;
  /** Names the values. */
  quantity: string;
  over: "time" | "distance";
  abscissae: readonly number[];
  columns: { label: string; values: readonly (number | null)[] }[];
  /** The peak as the solver found it, between the points of the curve. */
  peak?: { x: number; y: number };
}

export function goalCurve({ history }: CurveData, title: string, quantity: string): Curves[] {
  if (!history?.goal.some((value) => value !== null)) return [];
  return [
    {
      title,
      quantity,
      over: "time",
      abscissae: history.times,
      columns: [{ label: quantity, values: history.goal }],
    },
  ];
}

/** One unknown at the probes, which `places` name, and along each line. */
export function fieldCurves({ history, lines }: CurveData, quantity: string, places: string[]): Curves[] {
  const columns = history?.probes.map((values, index) => ({ label: `at ${places[index]}`, values })) ?? [];
  const atProbes: Curves[] =
    history && columns.length > 0
      ? [{ title: `${quantity} at the probes`, quantity, over: "time", abscissae: history.times, columns }]
      : [];
  const alongLines = lines.map(({ distance, values }, index): Curves => ({
    title: `${quantity} along line ${index + 1}`,
    quantity,
    over: "distance",
    abscissae: distance,
    columns: [{ label: quantity, values }],
  }));
  return [...atProbes, ...alongLines];
}

/** A line is broken where it has no values, as in a hole. */
function unbrokenParts(abscissae: readonly number[], values: readonly (number | null)[]): Series["points"][] {
  const parts: Series["points"][] = [[]];
  values.forEach((y, index) =>
    y === null ? parts.push([]) : parts[parts.length - 1].push({ x: abscissae[index], y }),
  );
  return parts.filter((part) => part.length > 0);
}

/** A greatest value counts as a peak only if the curve falls on both sides by more than its own accuracy, 1%. */
function peakOf(points: Series["points"]) {
  const top = points.reduce((a, b) => (b.y > a.y ? b : a));
  const range = top.y - points.reduce((least, { y }) => Math.min(least, y), top.y);
  const fall = top.y - Math.max(points[0].y, points[points.length - 1].y);
  return fall > 0.01 * range && range > 1e-9 * Math.abs(top.y) ? top : undefined;
}

/** Nothing if no curve has a value. The highest peak is marked. */
export function plotOfCurves({
  title,
  quantity,
  over,
  abscissae,
  columns,
  peak: known,
}: Curves): Plot | undefined {
  const legend = columns.map(({ label }, run) => ({ label, mark: "stairs" as const, run }));
  const series = legend.flatMap((entry) =>
    unbrokenParts(abscissae, columns[entry.run].values).map((points) => ({ ...entry, points })),
  );
  if (series.length === 0) return undefined;
  const [highest] = series.flatMap(({ points }) => peakOf(points) ?? []).sort((a, b) => b.y - a.y);
  const peak = highest && (known ?? highest);
  const place = over === "time" ? "t = " : "";
  return {
    title,
    x: { title: over, log: false },
    y: quantity,
    linear: true,
    series,
    highlight: peak && { ...peak, label: `peak ${formatNumber(peak.y)} at ${place}${formatNumber(peak.x)}` },
    legend: legend.length > 1 ? legend : [],
  };
}
