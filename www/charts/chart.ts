// Draws a plot as SVG. Elements are made through the DOM, so labels stay text.

import { scaleLinear, scaleLog } from "d3-scale";
import type { Interval, Position } from "../shared/coordinates.ts";
import { formatCount, formatNumber } from "../shared/numbers.ts";
import { axisTitle, linearTicks, logTicks, type Ticks } from "../shared/ticks.ts";
import type { Mark, Plot, Series } from "./plots.ts";

/** From the name of a theme colour, such as "muted", to a CSS colour. */
export type Colours = (name: string) => string;

type Attributes = Record<string, string | number>;

const FONT_SIZE = 12;
const LETTER_WIDTH = 6.6;
const LEGEND_ROW = 18;

/** XML allows neither control characters nor half a surrogate pair. */
const forXml = (text: string) => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

function element(name: string, attributes: Attributes, ...children: (Node | string)[]): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) {
    made.setAttribute(key, typeof value === "number" ? String(Math.round(value * 100) / 100) : forXml(value));
  }
  made.append(...children.map((child) => (typeof child === "string" ? forXml(child) : child)));
  return made;
}

const colourOf = ({ run }: Pick<Series, "run">, colours: Colours) =>
  colours(run === undefined ? "muted" : `series-${(run % 4) + 1}`);

const pointList = (positions: Position[]) =>
  positions.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");

/** Shades all from a curve down to `floor`. It reaches a little past both ends, so that a single point shows too. */
function band(positions: Position[], fill: string, floor: number): SVGElement[] {
  const [[left, first], [right, last]] = [positions[0], positions[positions.length - 1]];
  const top: Position[] = [[left - 4, first], ...positions, [right + 4, last]];
  return [
    element("polygon", {
      points: pointList([[left - 4, floor], ...top, [right + 4, floor]]),
      fill,
      opacity: 0.14,
    }),
    element("polyline", { points: pointList(top), stroke: fill, fill: "none", opacity: 0.6 }),
  ];
}

function line(mark: Mark, positions: Position[], stroke: string, floor: number): SVGElement[] {
  if (mark === "published") return [];
  if (mark === "band") return band(positions, stroke, floor);
  const points = pointList(positions);
  const weight: Attributes =
    mark === "dashed" ? { "stroke-width": 1.25, "stroke-dasharray": "4 3" } : { "stroke-width": 1.75 };
  return [element("polyline", { points, stroke, fill: "none", "stroke-linejoin": "round", ...weight })];
}

function dot(mark: Mark, [x, y]: Position, stroke: string, colours: Colours, ...tip: Node[]): SVGElement[] {
  if (mark === "stairs" || mark === "band") return [];
  if (mark === "published") {
    return [
      element(
        "path",
        { d: `M${x.toFixed(1)} ${(y - 4).toFixed(1)}l4 4-4 4-4-4z`, fill: stroke, opacity: 0.6 },
        ...tip,
      ),
    ];
  }
  const [fill, r] = mark === "solid" ? [stroke, 2] : [colours("surface"), 3.25];
  return [element("circle", { cx: x, cy: y, r, fill, stroke, "stroke-width": 1.25 }, ...tip)];
}

function legend(plot: Plot, width: number, top: number, colours: Colours) {
  const parts: SVGElement[] = [];
  const room = Math.floor((width - 30) / LETTER_WIDTH);
  let [x, y] = [0, top];
  for (const entry of plot.legend) {
    const label = entry.label.length > room ? `${entry.label.slice(0, room - 1)}…` : entry.label;
    const length = 24 + label.length * LETTER_WIDTH;
    if (x > 0 && x + length > width) [x, y] = [0, y + LEGEND_ROW];
    const colour = colourOf(entry, colours);
    const [inset, level] = entry.mark === "band" ? [5, y + 4] : [1, y + 9];
    parts.push(
      ...line(
        entry.mark,
        [
          [x + inset, level],
          [x + 20 - inset, level],
        ],
        colour,
        y + 14,
      ),
      ...dot(entry.mark, [x + 10, y + 9], colour, colours),
      element("text", { x: x + 24, y: y + 13 }, label),
    );
    x += length + 10;
  }
  return { parts, bottom: parts.length ? y + LEGEND_ROW : top };
}

/** The range of some positive values with a margin, spanning a factor of at least `leastRatio`. */
function logDomain(values: number[], leastRatio: number): Interval {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const margin = Math.max((high / low) ** 0.06, Math.sqrt((leastRatio * low) / high));
  return [low / margin, high * margin];
}

/** The range of some values, with room above it for a peak's label. A constant gets a range around it. */
function linearDomain(values: number[]): Interval {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const size = Math.max(Math.abs(low), Math.abs(high)) || 1;
  if (high - low < 1e-9 * size) return [low - size / 2, high + size / 2];
  return [low - 0.04 * (high - low), high + 0.2 * (high - low)];
}

/** The labels along the foot of a chart, moved inside its width. One that would touch the one before is left out. */
export function footLabels({ marks }: Ticks, place: (value: number) => number, width: number) {
  let taken = -Infinity;
  return marks.flatMap(({ value, label }) => {
    const half = (label.length * LETTER_WIDTH) / 2;
    const middle = Math.min(place(value), width - half - 3);
    if (middle - half < taken + LETTER_WIDTH) return [];
    taken = middle + half;
    return [{ middle, label }];
  });
}

const curveNames: Partial<Record<Mark, string>> = { dashed: ", true error", band: ", error bar" };

/** The chart in words: where each curve starts and ends. */
export function describe(plot: Plot): string {
  const curves = plot.series.map(({ label, mark, points }) => {
    const ends = [points[0], points.at(-1)].map(
      (point) => `${formatNumber(point?.y ?? 0)} at ${formatNumber(point?.x ?? 0, 6)}`,
    );
    return `${label}${curveNames[mark] ?? ""}: from ${ends.join(" to ")}.`;
  });
  return [`${plot.title}, over ${plot.x.title}.`, ...curves, plot.highlight?.label ?? []].flat().join(" ");
}

export function drawChart(
  plot: Plot,
  width: number,
  colours: Colours,
): { chart: SVGElement; height: number } {
  const points = plot.series.flatMap((series) => series.points);
  const [top, bottom] = [28, 28 + Math.min(210, Math.max(140, 0.45 * width))];
  const heights = points.map((point) => point.y).concat(plot.level?.value ?? []);
  const yDomain = plot.linear ? linearDomain(heights) : logDomain(heights, 1.6);
  const yTicks = plot.linear ? linearTicks(...yDomain, 4) : logTicks(...yDomain, 6);
  const left = Math.max(30, 10 + LETTER_WIDTH * Math.max(...yTicks.marks.map(({ label }) => label.length)));
  const right = width - 14;
  const along = points.map((point) => point.x);
  const xDomain: Interval = plot.x.log ? logDomain(along, 3) : [0, along.reduce((a, b) => Math.max(a, b))];
  const xTicks = (plot.x.log ? logTicks : linearTicks)(
    ...xDomain,
    Math.max(2, Math.floor((right - left) / (plot.x.log ? 72 : 60))),
  );
  const x = (plot.x.log ? scaleLog : scaleLinear)(xDomain, [left, right]);
  const y = (plot.linear ? scaleLinear : scaleLog)(yDomain, [bottom, top]);

  const rule = (x1: number, y1: number, x2: number, y2: number, colour = "border") =>
    element("line", { x1, y1, x2, y2, stroke: colours(colour) });
  const text = (x: number, y: number, anchor: string, words: string) =>
    element("text", { x, y, "text-anchor": anchor }, words);
  const scaled = yTicks.unit !== 1 || yTicks.offset !== 0;
  const title = scaled ? `${plot.title}, as ${axisTitle(plot.y, yTicks)}` : plot.title;
  const parts = [
    element("text", { y: 14, fill: colours("text"), "font-weight": 600, "font-size": FONT_SIZE + 1 }, title),
    ...yTicks.marks.flatMap(({ value, label }) => [
      rule(left, y(value), right, y(value)),
      text(left - 6, y(value) + 4, "end", label),
    ]),
    ...xTicks.marks.map(({ value }) => rule(x(value), top, x(value), bottom + 4)),
    ...footLabels(xTicks, x, width).map(({ middle, label }) => text(middle, bottom + 17, "middle", label)),
    rule(left, bottom, right, bottom, "control-border"),
    text((left + right) / 2, bottom + 33, "middle", axisTitle(plot.x.title, xTicks)),
  ];
  if (plot.level) {
    const level = y(plot.level.value);
    parts.push(
      rule(left, level, right, level, "muted"),
      // A run that meets the level ends below it, which leaves the place above its end free.
      text(right, level - 4, "end", plot.level.label),
    );
  }
  // True errors go underneath: their rings then enclose a good estimate's dots.
  const order = (series: Series) => Number(series.mark === "solid");
  for (const series of [...plot.series].sort((a, b) => order(a) - order(b))) {
    const colour = colourOf(series, colours);
    parts.push(
      ...line(
        series.mark,
        series.points.map((point) => [x(point.x), y(point.y)]),
        colour,
        bottom,
      ),
    );
    if (series.mark === "stairs") continue;
    for (const point of series.points) {
      const [cx, cy] = [x(point.x), y(point.y)];
      if (point.selected && series.mark === "solid")
        parts.push(element("circle", { cx, cy, r: 7.5, fill: colour, opacity: 0.22 }));
      const tip = element(
        "title",
        {},
        `${series.label}: ${formatNumber(point.y, 4)} with ${formatCount(point.x)} unknowns`,
      );
      parts.push(...dot(series.mark, [cx, cy], colour, colours, tip));
    }
  }
  if (plot.highlight) {
    const { label } = plot.highlight;
    const [cx, cy, half] = [x(plot.highlight.x), y(plot.highlight.y), (label.length * LETTER_WIDTH) / 2];
    const place = {
      x: Math.min(Math.max(cx, left + half), width - half),
      y: cy - 10,
      "text-anchor": "middle",
    };
    const halo = { stroke: colours("surface"), "stroke-width": 4, "paint-order": "stroke" };
    parts.push(
      element("circle", {
        cx,
        cy,
        r: 4,
        fill: colours("surface"),
        stroke: colours("text"),
        "stroke-width": 1.5,
      }),
      element("text", { ...place, ...halo, fill: colours("text") }, label),
    );
  }
  const key = legend(plot, width, bottom + 40, colours);
  const attributes = {
    width,
    height: key.bottom,
    viewBox: `0 0 ${width} ${Math.round(key.bottom)}`,
    role: "img",
    "aria-label": describe(plot),
  };
  const group = element("g", { fill: colours("muted"), "font-size": FONT_SIZE }, ...parts, ...key.parts);
  return { chart: element("svg", attributes, group), height: key.bottom };
}

/** A standalone SVG file with the plots one below the other. */
export function chartFile(plots: Plot[], colours: Colours): string {
  const [width, margin] = [520, 16];
  let y = margin;
  const charts = plots.map((plot) => {
    const { chart, height } = drawChart(plot, width, colours);
    const placed = element("g", { transform: `translate(${margin} ${y})` }, chart);
    y += height + margin;
    return placed;
  });
  const size = { width: width + 2 * margin, height: y };
  const ground = element("rect", { ...size, fill: colours("surface") });
  const file = element(
    "svg",
    { ...size, viewBox: `0 0 ${size.width} ${y}`, "font-family": "sans-serif" },
    ground,
    ...charts,
  );
  return new XMLSerializer().serializeToString(file);
}
