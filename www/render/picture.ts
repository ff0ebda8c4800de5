// Decides what a field view shows and where each part goes. Painting and picking both read this.

import type { Interval } from "../shared/coordinates.ts";
import { formatNumber } from "../shared/numbers.ts";
import type { Frame, Mesh, Scene } from "../shared/data.ts";
import { withUnit, type NamedQuantity } from "../shared/quantities.ts";
import { contoursOf, type Contours } from "./contours.ts";
import { fieldLabels, fieldOf, symbols, valueOf, type Field } from "./field.ts";
import { placeBarAndLegend, layOut } from "./layout.ts";
import { legendOf, legendRows, type LegendEntry } from "./legend.ts";
import { between, boundsOf, firstMesh, toPoint, valueInCell, type Bounds, type Point } from "./mesh.ts";
import type { Plane } from "./pieces.ts";
import { isTurned, outlineOf, project, type Mode, type Projection, type Rect } from "./projection.ts";
import { memoize } from "./memo.ts";
import { bandsOf, locate, spanInside } from "./search.ts";
import { withStreamlines } from "./streamlines.ts";
import { defaultCamera, type View } from "./view.ts";

export interface PictureInput {
  frame?: Frame;
  scene?: Scene;
  peers?: readonly Frame[];
  view: View;
  /** What the solution stands for. */
  quantity?: NamedQuantity;
  width: number;
  height: number;
  /** The picture alone. */
  bare: boolean;
  /** Without WebGL there are no surfaces. */
  lit: boolean;
}

export interface Picture extends PictureInput {
  mode: Mode;
  title: string;
  /** Names the values on an axis and in a reading. */
  symbol: string;
  contours?: Contours;
  mesh: Mesh;
  domain: Bounds;
  /** What the colours show; nothing in a preview. */
  field?: Field;
  /** The nodal field that shapes a surface or isosurface: `field`, or the solution if `field` has one value per cell. */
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

const meshOf = memoize(firstMesh);
const domainOf = memoize(boundsOf);

/** The vertical axis of a line plot. A logarithmic field is plotted by its exponent. */
export function plotHeights(field: Field | undefined): Interval {
  const [low, high] = field?.logAxis ? field.heights.map(Math.log10) : (field?.heights ?? [0, 1]);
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
export function displayedPoint({ mode, mesh, relief, field, projection }: Picture, point: Point): Point {
  if (mode === "flat" || mode === "volume") return point;
  const [axis, values] = mode === "line" ? [1, field] : [2, relief];
  const found = values && locate(mesh, point);
  if (!found) return point.with(axis, projection.window.low[axis]) as Point;
  const value = valueInCell(mesh, values, found.cell, found.at);
  return point.with(axis, values.logAxis ? Math.log10(value) : value) as Point;
}

/** The part of its area that a turning box and its labels can reach. */
function rotationBounds(mode: Mode, { rows, centre }: Projection, area: Rect): Rect {
  const level = [0, mode === "volume" ? 2 : 1];
  const diameter = Math.hypot(...level.flatMap((axis) => rows.map((row) => row[axis])));
  const width = Math.min(area.width, diameter + 60);
  return { ...area, x: centre[0] - width / 2, width };
}

export function compose(input: PictureInput): Picture | undefined {
  const { frame, view, width, height, bare } = input;
  const mesh = frame ?? (input.scene && meshOf(input.scene));
  if (!mesh || width < 1 || height < 1) return undefined;
  const { dimension } = mesh;
  // While a new problem starts, its scene may arrive beside the old problem's frame.
  const scene = input.scene?.dimension === dimension ? withStreamlines(input.scene, frame) : undefined;
  const raised = frame && view.style === "surface" && input.lit;
  const mode = dimension === 1 ? "line" : dimension === 3 ? "volume" : raised ? "surface" : "flat";
  const field = frame && fieldOf(frame, view, scene, input.peers);
  const relief =
    field?.perCell && isTurned(mode)
      ? fieldOf(frame!, { ...view, field: "solution" }, scene, input.peers)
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
  const hasColourBar = field !== undefined && mode !== "line" && !bare;
  const layoutInput = {
    width,
    height,
    legendRows: Math.max(rows.length, reserved),
    colourBar: hasColourBar,
    profile: hasColourBar && view.cut !== null,
  };
  // The layout is chosen for the default camera, so that it does not change while the reader moves theirs.
  const layout = layOut(
    layoutInput,
    (area) => outlineOf(project(mode, domain, defaultCamera, heights, area)).width,
  );
  // Only the corners of a turned box reach up and down, where the title and the legend leave room.
  const spare = isTurned(mode) ? 14 : 0;
  const area = bare
    ? { x: 0, y: 0, width, height }
    : { ...layout.area, y: layout.area.y - spare, height: layout.area.height + 2 * spare };
  const projection = project(mode, domain, camera, heights, area);
  const { window } = projection;
  const placement = placeBarAndLegend(
    isTurned(mode) ? rotationBounds(mode, projection, layout.area) : outlineOf(projection),
    layout,
  );

  const plane =
    mode === "volume"
      ? { axis, coordinate: domain.low[axis] + position * domain.size[axis] }
      : { axis: 2, coordinate: window.low[2] };
  const quantity = field?.name === "solution" ? input.quantity : undefined;
  const when = frame && (scene?.unsteady ?? frame.time > 0) ? ` at t = ${formatNumber(frame.time, 4)}` : "";
  return {
    ...input,
    ...{ scene, mode, mesh, domain, field, relief, projection, plane },
    quantity,
    title: field ? (quantity ? withUnit(quantity) : fieldLabels[field.name]) + when : "Domain and first mesh",
    symbol:
      quantity && quantity.name !== fieldLabels.solution ? quantity.name : field ? symbols[field.name] : "",
    contours: contoursOf(field, view),
    level:
      mode === "volume" && relief && input.lit && view.isosurface !== null
        ? levelOf(relief, view.isosurface)
        : undefined,
    line:
      mode === "line"
        ? [
            [window.low[0], 0, 0],
            [window.low[0] + window.size[0], 0, 0],
          ]
        : field && visibleCut(view, domain, window, plane, dimension),
    colourBar: hasColourBar ? placement.bar : undefined,
    profileArea: layout.profileArea,
    legend: { top: placement.legendTop, rows },
  };
}
