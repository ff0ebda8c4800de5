// Boundary conditions, flow lines and the goal, drawn on the domain, and their legend.

import type { Position } from "../shared/coordinates.ts";
import { markColours } from "./colours.ts";
import type { ConditionKind, Numbers, Scene } from "../shared/data.ts";
import { LEGEND_ROW } from "./layout.ts";
import { entryWidth, type LegendSymbol } from "./legend.ts";
import { between, pointAt, triple, type Point } from "./mesh.ts";
import { cornersOf, type Pen, type Stroke } from "./pen.ts";
import { displayedPoint, type Picture } from "./picture.ts";
import { isCramped, outlineOf, toScreen } from "./projection.ts";
import { bandsOf, spanInside, type Band } from "./search.ts";

/** Kinds differ in pattern as well as in colour. */
const conditionStrokes: Record<ConditionKind, Stroke> = {
  value: { colour: "text", width: 4 },
  flux: { colour: "series-1", width: 4, dash: [9, 4] },
  transfer: { colour: "series-2", width: 4, dash: [3, 3] },
  insulated: { colour: "control-border", width: 1.5 },
};

const GOAL = "#ff8a1f";

const goalStrokes: Stroke[] = [
  { colour: "#000000", width: 4.5, opacity: 0.55 },
  { colour: GOAL, width: 2.5 },
];

const interfaceStrokes: Stroke[] = [
  { colour: "#ffffff", width: 3, opacity: 0.6 },
  { colour: "#000000", width: 1.2, opacity: 0.85 },
];

/** Light with a dark rim, or the reverse, to show on every colour. */
const flowStrokes = (onDark: boolean): Stroke[] => [
  { colour: onDark ? "#000000" : "#ffffff", width: 3, opacity: 0.2 },
  { colour: onDark ? "#ffffff" : "#14505c", width: 1.2, opacity: 0.85 },
];

const ARROW_SPACING = 150;

/** The parts inside all bands, on screen. `step` is 2 for separate segments and 1 for a line. */
function visibleLines(picture: Picture, points: Numbers, step: number, bands: Band[]): Position[][] {
  const { dimension } = picture.mesh;
  const onScreen = (point: Point) =>
    toScreen(picture.projection, dimension === 2 ? [point[0], point[1], picture.plane.coordinate] : point);
  const lines: Position[][] = [];
  for (let i = 0; (i + 1) * dimension < points.length; i += step) {
    const [from, to] = [pointAt(points, i, dimension), pointAt(points, i + 1, dimension)];
    const span = spanInside(from, to, bands);
    if (!span || span[0] === span[1]) continue;
    const [start, end] = span.map((share) => onScreen(between(from, to, share)));
    const last = lines.at(-1)?.at(-1);
    if (last && Math.hypot(last[0] - start[0], last[1] - start[1]) < 0.01) lines[lines.length - 1].push(end);
    else lines.push([start, end]);
  }
  return lines;
}

function arrowHead([x, y]: Position, dx: number, dy: number): Position[] {
  return [
    [x - 5 * dx - 3.2 * dy, y - 5 * dy + 3.2 * dx],
    [x, y],
    [x - 5 * dx + 3.2 * dy, y - 5 * dy - 3.2 * dx],
  ];
}

function arrowHeads(line: Position[]): Position[][] {
  const lengths = line.slice(1).map(([x, y], i) => Math.hypot(x - line[i][0], y - line[i][1]));
  const total = lengths.reduce((sum, length) => sum + length, 0);
  if (total < 24) return [];
  const spacing = total / Math.ceil(total / ARROW_SPACING);
  const heads: Position[][] = [];
  let ahead = spacing / 2;
  lengths.forEach((length, i) => {
    const [dx, dy] = [(line[i + 1][0] - line[i][0]) / length, (line[i + 1][1] - line[i][1]) / length];
    for (; ahead < length; ahead += spacing)
      heads.push(arrowHead([line[i][0] + ahead * dx, line[i][1] + ahead * dy], dx, dy));
    ahead -= length;
  });
  return heads;
}

/** Four ticks that point at a place and leave it free, so that the colour there can be read. */
function paintTarget(pen: Pen, [x, y]: Position, reach = 14): void {
  const ticks = [-1, 1].flatMap((i) =>
    [-1, 1].map((j) => [0.36, 0.72].map((share): Position => [x + i * share * reach, y + j * share * reach])),
  );
  pen.stroke(ticks, ...goalStrokes);
}

/** Where the goal's point is drawn, if it is in sight. */
export function goalPoint(picture: Picture): Point | undefined {
  const goal = picture.view.annotations ? picture.scene?.goal : undefined;
  const { dimension } = picture.mesh;
  if (goal?.type !== "point") return undefined;
  const at = pointAt(goal.at, 0, dimension);
  return spanInside(at, at, bandsOf(picture.projection.window, dimension)) && displayedPoint(picture, at);
}

export function paintGoalPoint(pen: Pen, picture: Picture): void {
  const [at, goal] = [goalPoint(picture), picture.scene?.goal];
  if (!at || goal?.type !== "point") return;
  const { projection, plane, mode } = picture;
  if (mode === "volume") {
    const foot = at.with(plane.axis, plane.coordinate) as Point;
    pen.stroke([[at, foot].map((end) => toScreen(projection, end))], {
      colour: GOAL,
      width: 1.5,
      dash: [3, 2],
    });
  }
  const radius =
    Math.hypot(...[0, 1].map((row) => projection.rows[row][0])) * (goal.radius / projection.window.size[0]);
  if (mode !== "line" && radius > 9) {
    const [i, j] = [(plane.axis + 1) % 3, (plane.axis + 2) % 3];
    const ring = Array.from({ length: 97 }, (_, k) => {
      const angle = (k * Math.PI) / 48;
      return at
        .with(i, at[i] + goal.radius * Math.cos(angle))
        .with(j, at[j] + goal.radius * Math.sin(angle)) as Point;
    });
    const lines = ring.map((point) => toScreen(projection, point));
    pen.clipped(outlineOf(projection), () => pen.stroke([lines], { colour: GOAL, width: 1.5 }));
  }
  paintTarget(pen, toScreen(projection, at));
}

/** What goes under the field's image, or over it: in 3D, what is behind the cutting plane or before it. */
export function paintAnnotations(pen: Pen, picture: Picture, scene: Scene, over: boolean): void {
  const { mode, projection, plane, view, field } = picture;
  // An outline along the boundary may lie outside it by rounding.
  const { low, size } = projection.window;
  const window = {
    low: triple((axis) => low[axis] - 1e-6 * size[axis]),
    size: triple((axis) => size[axis] * (1 + 2e-6)),
  };
  const bands = bandsOf(window, scene.dimension);
  if (mode === "volume") {
    const towardsEye = projection.rows[2][plane.axis] > 0;
    bands.push({ ...bands[plane.axis], [over === towardsEye ? "low" : "high"]: plane.coordinate });
  }
  const segments = (points: Numbers) => visibleLines(picture, points, 2, bands);
  if (!view.annotations) {
    if (mode === "volume")
      pen.stroke(
        scene.boundary.flatMap((part) => segments(part.segments)),
        { colour: "control-border" },
      );
    return;
  }
  // In 2D the image hides the inner half of the boundary's line, and so no boundary layer is covered.
  if (mode === "volume" || !over) {
    const { goal } = scene;
    if (goal.type === "boundary")
      pen.stroke(segments(goal.segments), { colour: GOAL, width: mode === "flat" ? 10 : 5 });
    for (const { kind, segments: points } of [...scene.boundary].reverse()) {
      const stroke = conditionStrokes[kind];
      pen.stroke(segments(points), { ...stroke, width: stroke.width! * (mode === "flat" ? 1.3 : 0.42) });
    }
  }
  if (mode === "volume" || (over && mode === "flat")) {
    const flowLines = scene.flowLines.filter(
      (_, i) => i % 2 === 0 || scene.flowLines.length < 5 || !isCramped(projection),
    );
    const lines = flowLines.flatMap((line) => visibleLines(picture, line, 1, bands));
    const strokes =
      mode === "volume"
        ? [{ colour: "accent", opacity: 0.55 }]
        : flowStrokes(pen.dark || (field !== undefined && field.map !== "diverging"));
    pen.stroke([...lines, ...lines.flatMap(arrowHeads)], ...strokes);
  }
  if (over && mode === "flat") pen.stroke(segments(scene.interfaces ?? []), ...interfaceStrokes);
  if (scene.goal.type === "region" && (over || mode === "volume")) {
    pen.stroke(segments(scene.goal.segments), ...goalStrokes);
  }
}

/** In 1D: conditions as posts at the ends, the goal as a band, and the flow as arrows along the top. */
export function paintLineAnnotations(pen: Pen, picture: Picture, scene: Scene): void {
  const area = outlineOf(picture.projection);
  const column = (x: number) => toScreen(picture.projection, [x, 0, 0])[0];
  const limited = (x: number) => Math.min(area.x + area.width, Math.max(area.x, column(x)));
  const posts = (points: Numbers) =>
    Array.from(points, column)
      .filter((x) => Math.abs(x - area.x - area.width / 2) <= area.width / 2 + 0.5)
      .map((x): Position[] => [
        [x, area.y],
        [x, area.y + area.height],
      ]);
  const band = (from: number, to: number) =>
    pen.fill(cornersOf({ ...area, x: limited(from), width: limited(to) - limited(from) }), GOAL, 0.16);
  const { goal } = scene;
  if (goal.type === "boundary") pen.stroke(posts(goal.segments), { colour: GOAL, width: 8 });
  if (goal.type === "point") band(goal.at[0] - goal.radius, goal.at[0] + goal.radius);
  for (let i = 0; goal.type === "region" && i < goal.segments.length; i += 2)
    band(goal.segments[i], goal.segments[i + 1]);
  for (const { kind, segments } of scene.boundary)
    pen.stroke(posts(segments), { ...conditionStrokes[kind], width: conditionStrokes[kind].width! * 0.6 });
  const lines = scene.flowLines.map((line) =>
    [line[0], line[line.length - 1]].map((x): Position => [limited(x), area.y + area.height - 14]),
  );
  pen.stroke(lines.flatMap(arrowHeads), { colour: "muted", width: 1.2 });
}

function paintSymbol(pen: Pen, sign: LegendSymbol, [x, y]: Position): void {
  const line: Position[] = [
    [x, y],
    [x + 16, y],
  ];
  if (sign === "goal-point") paintTarget(pen, [x + 8, y], 8);
  else if (sign === "goal") pen.stroke([line], { colour: GOAL, width: 4 });
  else if (sign === "flow") pen.stroke([line, arrowHead([x + 11, y], 1, 0)], { colour: "muted", width: 1.2 });
  else if (sign === "under" || sign === "over")
    pen.fill(cornersOf({ x: x + 5, y: y - 5, width: 10, height: 10 }), markColours[sign]);
  else pen.stroke([line], { ...conditionStrokes[sign], width: conditionStrokes[sign].width! * 0.75 });
}

export function paintLegend(pen: Pen, { legend, width }: Picture): void {
  legend.rows.forEach((row, index) => {
    const y = legend.top + (index + 0.5) * LEGEND_ROW;
    let x = (width - row.reduce((sum, entry) => sum + entryWidth(entry), -12)) / 2;
    for (const entry of row) {
      paintSymbol(pen, entry.sign, [x, y]);
      pen.text(entry.label, [x + 22, y], { align: "left", room: entryWidth(entry) - 26 });
      x += entryWidth(entry);
    }
  });
}
