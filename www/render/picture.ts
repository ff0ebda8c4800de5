// Decides what a field view shows and where each part goes. Painting and picking both read this.

import type { Frame, Mesh, Scene } from "./data.ts";
import { fieldLabels, fieldOf, valueOf, type Field, type Range } from "./field.ts";
import { legendOf, legendRows, type LegendEntry } from "./legend.ts";
import { between, boundsOf, firstMesh, toPoint, valueInCell, type Bounds, type Point } from "./mesh.ts";
import type { Plane } from "./pieces.ts";
import { isTurned, outlineOf, project, type Mode, type Projection, type Rect } from "./projection.ts";
import { remembered } from "./remembered.ts";
import { bandsOf, locate, spanInside } from "./search.ts";
import type { View } from "./view.ts";
import { formatNumber } from "../components/numbers.ts";

export interface Subject {
  frame?: Frame;
  scene?: Scene;
  peers?: readonly Frame[];
  view: View;
  width: number;
  height: number;
  /** The picture alone. */
  bare: boolean;
  /** Without WebGL there are no surfaces. */
  lit: boolean;
}

export interface Picture extends Subject {
  mode: Mode;
  title: string;
  mesh: Mesh;
  domain: Bounds;
  /** What the colours show; nothing in a preview. */
  field?: Field;
  /** The nodal field that gives a surface or isosurface its shape: the solution, if `field` is per cell. */
  relief?: Field;
  projection: Projection;
  /** Where pointers land: the cutting plane, or the floor. */
  plane: Plane;
  /** The isosurface's value. */
  level?: number;
  /** The part of the cut line that is in the window; in 1D, the window. */
  line?: [Point, Point];
  colourBar?: Rect;
  profileArea?: Rect;
  legend: { top: number; rows: LegendEntry[][] };
}

export const LEGEND_ROW = 17;

const MARGIN = { top: 40, left: 52, right: 16, bottom: 38 };
const BAR = { thickness: 10, beside: 62, below: 36, longest: 280 };

const meshOf = remembered(firstMesh);
const domainOf = remembered(boundsOf);

/** The vertical axis of a line plot. A logarithmic field is plotted by its exponent. */
export function plotHeights(field: Field | undefined): Range {
  const [low, high] = field?.scale === "log" ? field.heights.map(Math.log10) : (field?.heights ?? [0, 1]);
  return [low - 0.1 * (high - low), high + 0.06 * (high - low)];
}

/** On a signed field the level runs from zero towards the larger extreme. */
function levelOf(relief: Field, share: number): number {
  const towards = Math.sign(relief.heights[0] + relief.heights[1]) || 1;
  return valueOf(relief, relief.map === "diverging" ? 0.5 + 0.5 * towards * share : share);
}

function visibleCut(
  { cut }: View,
  domain: Bounds,
  window: Bounds,
  plane: Plane,
  dimension: number,
): Picture["line"] {
  if (!cut) return undefined;
  const [from, to] = cut.map(
    (place) => toPoint(domain, place).with(plane.axis, dimension === 3 ? plane.coordinate : 0) as Point,
  );
  const span = spanInside(from, to, bandsOf(window, dimension));
  if (!span || String(from) === String(to) || span[0] === span[1]) return undefined;
  return [between(from, to, span[0]), between(from, to, span[1])];
}

/** A point of the domain where it is drawn: on the curve in 1D, and on the surface if there is one. */
export function standingPoint({ mode, mesh, relief, field, projection }: Picture, point: Point): Point {
  if (mode === "flat" || mode === "volume") return point;
  const [axis, values] = mode === "line" ? [1, field] : [2, relief];
  const found = values && locate(mesh, point);
  if (!found) return point.with(axis, projection.window.low[axis]) as Point;
  const value = valueInCell(mesh, values, found.cell, found.at);
  return point.with(axis, values.scale === "log" ? Math.log10(value) : value) as Point;
}

function colourBarBy(plot: Rect, beside: boolean, gap: number): Rect {
  const length = Math.min(BAR.longest, Math.max(90, (beside ? plot.height : plot.width) - 24));
  return beside
    ? {
        x: plot.x + plot.width + gap,
        y: plot.y + (plot.height - length) / 2,
        width: BAR.thickness,
        height: length,
      }
    : {
        x: plot.x + (plot.width - length) / 2,
        y: plot.y + plot.height + MARGIN.bottom + 4,
        width: length,
        height: BAR.thickness,
      };
}

export function compose(subject: Subject): Picture | undefined {
  const { frame, view, width, height, bare } = subject;
  const mesh = frame ?? (subject.scene && meshOf(subject.scene));
  if (!mesh || width < 1 || height < 1) return undefined;
  const { dimension } = mesh;
  // While a new problem starts, its scene may arrive beside the old problem's frame.
  const scene = subject.scene?.dimension === dimension ? subject.scene : undefined;
  const raised = frame && view.style === "surface" && subject.lit;
  const mode = dimension === 1 ? "line" : dimension === 3 ? "volume" : raised ? "surface" : "flat";
  const field = frame && fieldOf(frame, view, scene, subject.peers);
  const relief = field?.perCell
    ? fieldOf(frame!, { ...view, field: "solution" }, scene, subject.peers)
    : field;
  const domain = domainOf(mesh);
  const { axis, position } = view.plane;
  const camera =
    mode === "volume"
      ? { ...view.camera, centre: view.camera.centre.with(axis, position) as Point }
      : view.camera;
  const heights = mode === "line" ? plotHeights(field) : (relief?.heights ?? [0, 1]);

  const rows = bare ? [] : legendRows(legendOf(mode, view, scene, field), width);
  // Room for the marks' entries is kept while they come and go, so that the picture does not jump.
  const reserved = bare ? 0 : legendRows(legendOf(mode, view, scene, field, true), width).length;
  const legendTop = height - LEGEND_ROW * Math.max(rows.length, reserved) - 4;
  let bottom = legendTop;
  let profileArea: Rect | undefined;
  if (view.cut && field && mode !== "line" && !bare) {
    bottom -= Math.max(110, 0.3 * height);
    profileArea = {
      x: MARGIN.left,
      y: bottom + 6,
      width: width - MARGIN.left - MARGIN.right,
      height: legendTop - bottom - 6 - MARGIN.bottom,
    };
  }
  const fit = (right: number, below: number) => {
    const area = bare
      ? { x: 0, y: 0, width, height }
      : {
          x: MARGIN.left,
          y: MARGIN.top,
          width: Math.max(20, width - MARGIN.left - MARGIN.right - right),
          height: Math.max(20, bottom - MARGIN.top - MARGIN.bottom - below),
        };
    const whole = outlineOf(
      project(mode, domain, { ...camera, zoom: 1, azimuth: 0, elevation: 30 }, heights, area),
    );
    return { area, size: whole.width };
  };
  const hasBar = field && mode !== "line" && !bare;
  const [beside, below] = [fit(hasBar ? BAR.beside : 0, 0), fit(0, hasBar ? BAR.below : 0)];
  const { area } = beside.size >= below.size ? beside : below;
  const projection = project(mode, domain, camera, heights, area);
  const { window } = projection;
  const plot = isTurned(mode) ? area : outlineOf(projection);

  const plane =
    mode === "volume"
      ? { axis, coordinate: domain.low[axis] + position * domain.size[axis] }
      : { axis: 2, coordinate: window.low[2] };
  const underPlot = plot.y + plot.height + MARGIN.bottom + (area === beside.area ? 0 : BAR.below) + 4;
  const when = frame && (scene?.unsteady ?? frame.time > 0) ? ` at t = ${formatNumber(frame.time, 4)}` : "";
  return {
    ...subject,
    ...{ scene, mode, mesh, domain, field, relief, projection, plane, profileArea },
    title: field ? fieldLabels[field.name] + when : "Domain and first mesh",
    level:
      mode === "volume" && relief && subject.lit && view.isosurface !== null
        ? levelOf(relief, view.isosurface)
        : undefined,
    line:
      mode === "line"
        ? [
            [window.low[0], 0, 0],
            [window.low[0] + window.size[0], 0, 0],
          ]
        : field && visibleCut(view, domain, window, plane, dimension),
    colourBar: hasBar ? colourBarBy(plot, area === beside.area, 16) : undefined,
    legend: { top: profileArea ? legendTop : Math.min(legendTop, underPlot), rows },
  };
}
