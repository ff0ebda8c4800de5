// One field of a frame, with the scale on which it is coloured.

import type { Interval } from "../shared/coordinates.ts";
import type { Frame, Mesh, Numbers, Scene } from "../shared/data.ts";
import { boundsOf, leastHeights } from "./mesh.ts";
import { profileOf } from "./profile.ts";
import { memoize } from "./memo.ts";
import { fieldNames, type ColourScale, type FieldName, type View } from "./view.ts";

export const fieldLabels: Record<FieldName, string> = {
  solution: "Solution",
  dual: "Dual: what matters for the goal",
  indicators: "Error indicators",
  size: "Cell size",
  error: "True error at the nodes",
};

export const symbols: Record<FieldName, string> = {
  solution: "u",
  dual: "z",
  indicators: "η",
  size: "h",
  error: "u − uₕ",
};

export interface Field {
  name: FieldName;
  values: Numbers;
  perCell: boolean;
  /** The least and the greatest value. */
  extremes: Interval;
  /** What a plot's vertical axis spans. */
  heights: Interval;
  /** The ends of the colour bar. */
  range: Interval;
  /** `root` is the signed square root, which keeps a plume visible beside a peak. */
  scale: "linear" | "root" | "log";
  /** Whether a line plot of it has a logarithmic axis. */
  logAxis?: boolean;
  map: "sequential" | "diverging" | "size";
  /** Whether values below and above `range` are marked. */
  marks: [boolean, boolean];
}

/** Excess over the data's range, as a share of that range, at which marking starts and at which it is full. */
export const EXCESS: Interval = [0.005, 0.04];

export function fieldsOf(frame: Frame | undefined): FieldName[] {
  return fieldNames.filter((name) => name !== "error" || frame?.error);
}

/** The indices of the least and the greatest value. */
export const whereExtreme = memoize((values: Numbers) => {
  let low = values[0];
  let high = low;
  const indices = [0, 0];
  for (let i = 1, count = values.length; i < count; i++) {
    const value = values[i];
    if (value < low) {
      low = value;
      indices[0] = i;
    } else if (value > high) {
      high = value;
      indices[1] = i;
    }
  }
  return indices;
});

const curveExtremes = new WeakMap<Numbers, Interval>();

/** A line plot must hold the whole curve, which in higher degree can peak between the nodes. */
function extremesOf(mesh: Mesh, values: Numbers, perCell = false): Interval {
  const ends = (values: Numbers) => whereExtreme(values).map((index) => values[index]) as Interval;
  if (perCell || mesh.degree === 1 || mesh.dimension > 1) return ends(values);
  if (!curveExtremes.has(values)) {
    const { low, size } = boundsOf(mesh);
    const curve = profileOf(mesh, { values, perCell }, low, [low[0] + size[0], 0, 0]).values;
    curveExtremes.set(values, hull([ends(values), ends(curve)]));
  }
  return curveExtremes.get(values)!;
}

const exactExtremes = memoize(({ solution, error }: Frame): Interval => {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; error && i < error.length; i++) {
    const value = solution[i] + error[i];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
});

/** A high percentile of the magnitudes, from a sample, so that one singular cell does not set the colour scale. */
const typicalPeak = memoize((values: Numbers) => {
  const sizes = new Float64Array(Math.min(values.length, 1000));
  for (let i = 0; i < sizes.length; i++)
    sizes[i] = Math.abs(values[Math.floor((i * values.length) / sizes.length)]);
  return sizes.sort()[Math.floor(0.992 * sizes.length)];
});

const sizesOf = memoize(leastHeights);

const hull = (ranges: Interval[]) => ranges.reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);

/** A constant, or rounding noise on one, gets a range around it. */
function spread([low, high]: Interval): Interval {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 1e-11 * size) return [low, high];
  return size > 0 ? [low - size / 2, high + size / 2] : [0, 1];
}

function solutionField(frame: Frame, peers: readonly Frame[], scene: Scene | undefined): Field {
  const frames = [frame, ...peers];
  const extremes = extremesOf(frame, frame.solution);
  const heights = spread(hull(frames.map((one) => extremesOf(one, one.solution))));
  // The scene only sampled the exact solution: the nodal values may have a higher peak.
  const [least, greatest] = hull([
    [scene?.least ?? -Infinity, scene?.greatest ?? Infinity],
    ...frames.map(exactExtremes),
  ]);
  const allowed: Interval = [Math.max(least, heights[0]), Math.min(greatest, heights[1])];
  const range = allowed[1] - allowed[0] > 1e-6 * (heights[1] - heights[0]) ? allowed : heights;
  const slack = EXCESS[0] * (range[1] - range[0]);
  const marks: Field["marks"] = [extremes[0] < range[0] - slack, extremes[1] > range[1] + slack];
  const map =
    Math.min(-range[0], range[1]) > 0.25 * (range[1] - range[0]) && !marks.includes(true)
      ? "diverging"
      : "sequential";
  const reach = Math.max(-range[0], range[1]);
  const common = { name: "solution", values: frame.solution, perCell: false, scale: "linear" } as const;
  return { ...common, extremes, heights, range: map === "diverging" ? [-reach, reach] : range, map, marks };
}

/** A logarithmic scale spans this factor, unless its lower end is given or the values span less. */
const LOG_SPAN = 1e4;

/** The solution on a scale that the reader chose. Its ends then say nothing of overshoots, so none are marked. */
function onScale(field: Field, scale: ColourScale): Field {
  const [least, greatest] = field.heights;
  const given = [scale.low, scale.high].map((end) =>
    end !== null && (end > 0 || !scale.log) ? end : undefined,
  );
  const [from, to] = (given[0] ?? -Infinity) < (given[1] ?? Infinity) ? given : [];
  // A lone end that lies beyond all values still gets a bar of some length.
  const width = greatest - least;
  const lower = from ?? (scale.log ? 0 : -Infinity);
  const high = to ?? (greatest > lower ? greatest : scale.log ? 10 * lower || 1 : lower + width);
  const floor = scale.log ? high / LOG_SPAN : high - width;
  const low = from ?? (least < high && (!scale.log || least > floor) ? least : floor);
  return {
    ...field,
    range: [low, high],
    scale: scale.log ? "log" : "linear",
    map: "sequential",
    marks: [false, false],
  };
}

/** The view's field, or the solution if the frame lacks it. `peers` share the solution's scale. */
export function fieldOf(frame: Frame, view: View, scene?: Scene, peers: readonly Frame[] = []): Field {
  const name = view.field;
  if (name === "solution" || (name === "error" && !frame.error)) {
    const field = solutionField(frame, peers, view.overshoots ? scene : undefined);
    return view.colours && frame.dimension > 1 ? onScale(field, view.colours) : field;
  }
  const values = name === "size" ? sizesOf(frame) : frame[name]!;
  const perCell = name === "size" || name === "indicators";
  const extremes = extremesOf(frame, values, perCell);
  const common = { name, values, perCell, extremes, marks: [false, false] as Field["marks"] };
  if (name === "size") {
    const margin = Math.max(1, Math.sqrt((4 * extremes[0]) / extremes[1]));
    const range: Interval = [extremes[0] / margin, extremes[1] * margin];
    return { ...common, heights: range, range, scale: "log", logAxis: true, map: "size" };
  }
  const peak = Math.max(-extremes[0], extremes[1]) || 1;
  const reach = name === "error" ? peak : Math.max(typicalPeak(values), peak / 100);
  const heights = spread(hull([extremes, [0, 0]]));
  const scale = name === "error" ? "linear" : "root";
  return {
    ...common,

    heights,
    range: [-reach, reach],
    scale,
    map: "diverging",
  };
}

/** Where a value lies on the colour bar, from 0 to 1. */
export function shareOf({ range, scale }: Field, value: number): number {
  if (scale === "log") return Math.log(Math.max(value / range[0], 1e-30)) / Math.log(range[1] / range[0]);
  if (scale === "root") return 0.5 + 0.5 * Math.sign(value) * Math.sqrt(Math.abs(value) / range[1]);
  return (value - range[0]) / (range[1] - range[0]);
}

export function valueOf({ range: [low, high], scale }: Field, share: number): number {
  if (scale === "log") return low * (high / low) ** share;
  if (scale === "root") return (2 * share - 1) * Math.abs(2 * share - 1) * high;
  return low + share * (high - low);
}
