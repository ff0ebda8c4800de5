// What each chart plots, from the cycles and slabs of some runs.

import type { Cycle, SlabSummary } from "../shared/data.ts";
import { published, publishedCredit, type PublishedSet } from "./published.ts";

export interface ChartRun {
  label: string;
  cycles: readonly Cycle[];
  /** The time slabs of one cycle. */
  slabs?: readonly SlabSummary[];
  /** The number of the cycle to mark. */
  selected?: number;
}

export const chartKinds = ["convergence", "effectivity", "variation", "steps", "sizes"] as const;
export type ChartKind = (typeof chartKinds)[number];

export type Mark = "solid" | "dashed" | "stairs" | "band" | "published";

export interface Series {
  label: string;
  mark: Mark;
  /** Which run's colour it takes; none for published points. */
  run?: number;
  points: { x: number; y: number; selected?: boolean }[];
}

export interface Plot {
  title: string;
  x: { title: string; log: boolean };
  /** Names the quantity on the vertical axis. */
  y: string;
  /** The vertical axis is logarithmic without this. */
  linear?: boolean;
  /** A point to ring and to name, such as a peak. */
  highlight?: { x: number; y: number; label: string };
  series: Series[];
  /** A horizontal line, which the axis takes in. */
  level?: { value: number; label: string };
  legend: Omit<Series, "points">[];
}

export interface PlotOptions {
  published?: PublishedSet;
  tolerance?: number;
}

const drawable = (series: Series[]) =>
  series
    .map((one) => ({ ...one, points: one.points.filter(({ y }) => y > 0 && Number.isFinite(y)) }))
    .filter(({ points }) => points.length > 0);

/**
 * `work` sums the unknowns of all time steps and all cycles so far. It always grows, whereas a mesh may shrink while
 * its cells stretch, and a curve over its size would double back.
 */
function overCycles(
  runs: readonly ChartRun[],
  mark: Mark,
  x: "dofs" | "work",
  y: (cycle: Cycle) => number | null,
) {
  return runs.map(({ label, cycles, selected }, run): Series => {
    let work = 0;
    const point = (cycle: Cycle) => ({
      x: x === "work" ? (work += cycle.totalDofs) : cycle.dofs,
      y: Math.abs(y(cycle) ?? 0),
      selected: cycle.cycle === selected,
    });
    return { label, mark, run, points: cycles.map(point).sort((a, b) => a.x - b.x) };
  });
}

function overTime(runs: readonly ChartRun[], kind: "steps" | "sizes") {
  return runs.map(({ label, slabs = [] }, run): Series => {
    const points = slabs
      .filter(({ start, end }) => end > start)
      .flatMap(({ start, end, dofs }) =>
        [start, end].map((x) => ({ x, y: kind === "steps" ? end - start : dofs })),
      );
    return { label, mark: "stairs", run, points };
  });
}

function fromPaper(set: PublishedSet | undefined, column: "effectivity" | "variation"): Series[] {
  const table = set && published[set];
  const points = table?.[column]?.map((y, i) => ({ x: table.dofs[i] ?? 0, y })) ?? [];
  return [{ label: publishedCredit, mark: "published", points }];
}

function contents(kind: ChartKind, runs: readonly ChartRun[], options: PlotOptions): Omit<Plot, "legend"> {
  const unsteady = runs.some(({ cycles }) => cycles.some(({ steps }) => steps > 0));
  const work = { title: `unknowns, summed over ${unsteady ? "steps and " : ""}cycles`, log: true };
  // The paper's tables are by the size of the last mesh.
  const size = options.published ? "dofs" : "work";
  const unknowns =
    size === "work" ? work : { title: unsteady ? "unknowns at the end time" : "unknowns", log: true };
  const time = { title: "time", log: false };
  switch (kind) {
    case "convergence":
      return {
        title: "Error in the goal",
        x: work,
        y: "error",
        series: [
          ...overCycles(runs.slice(0, 1), "band", "work", (cycle) => cycle.errorBar),
          ...overCycles(runs, "solid", "work", (cycle) => cycle.estimate),
          ...overCycles(runs, "dashed", "work", (cycle) => cycle.error),
        ],
        level: options.tolerance ? { value: options.tolerance, label: "tolerance" } : undefined,
      };
    case "effectivity":
      return {
        title: "Effectivity: estimate ÷ true error",
        x: unknowns,
        y: "effectivity",
        series: [
          ...fromPaper(options.published, kind),
          ...overCycles(runs, "solid", size, (cycle) => cycle.effectivity),
        ],
        level: { value: 1, label: "" },
      };
    case "variation":
      return {
        title: runs.some(({ cycles }) => cycles[0]?.steps)
          ? "Max − min at the end time"
          : "Variation: max − min",
        x: unknowns,
        y: "variation",
        series: [
          ...fromPaper(options.published, kind),
          ...overCycles(runs, "solid", size, ({ min, max }) => max - min),
        ],
      };
    case "steps":
      return { title: "Length of the time step", x: time, y: "step", series: overTime(runs, kind) };
    case "sizes":
      return { title: "Unknowns in each time step", x: time, y: "unknowns", series: overTime(runs, kind) };
  }
}

/** Nothing if no run has data for this kind of chart. Zeros have no place on its logarithmic axis and are left out. */
export function plotOf(
  kind: ChartKind,
  runs: readonly ChartRun[],
  options: PlotOptions = {},
): Plot | undefined {
  const plot = contents(kind, runs, options);
  const series = drawable(plot.series);
  if (series.every(({ mark }) => mark === "published")) return undefined;
  const legend: Plot["legend"] =
    runs.length > 1 ? runs.map(({ label }, run) => ({ label, mark: "stairs", run })) : [];
  const has = (wanted: Mark) => series.some(({ mark }) => mark === wanted);
  const run = runs.length > 1 ? undefined : 0;
  if (has("band")) legend.push({ label: "error bar", mark: "band", run: 0 });
  if (kind === "convergence" && has("solid")) legend.push({ label: "estimate", mark: "solid", run });
  if (has("dashed")) legend.push({ label: "true error", mark: "dashed", run });
  if (has("published")) legend.push({ label: publishedCredit, mark: "published" });
  return { ...plot, series, legend };
}
