// Evenly spaced streamlines of a computed plane flow: a line starts clear of the others, and ends near one.

import type { Frame, Scene } from "../shared/data.ts";
import { Memo, memoize } from "./memo.ts";
import { barycentric, boundsOf, cellCount, nodesPerCell, valueInCell } from "./mesh.ts";
import { ROUNDING } from "./search.ts";
import { clamp } from "./view.ts";

/** Shares of the bounding box's sides. */
type Place = [number, number];

/** The box is divided into this many tiles along each side to find cells. */
const INDEX_TILES = 64;
/** About this many square tiles keep the lines apart. */
const GAP_TILES = 700;
const STEP = 0.005;
const MOST_STEPS = 1200;
const LEAST_STEPS = 30;

const along = (share: number, tiles: number) => Math.min(tiles - 1, Math.max(0, Math.floor(share * tiles)));
const tileOf = ([x, y]: Place, columns: number, rows = columns) =>
  along(y, rows) * columns + along(x, columns);

/** The flow's direction at a place, or nothing outside the domain and where it rests. Cells count as straight. */
function directionsOf(frame: Frame, velocity: Float64Array): (place: Place) => Place | undefined {
  const { low, size } = boundsOf(frame);
  const nodes = nodesPerCell(frame);
  const index = Array.from({ length: INDEX_TILES ** 2 }, (): number[] => []);
  for (let cell = 0; cell < cellCount(frame); cell++) {
    const [columns, rows] = [0, 1].map((axis) =>
      [0, 1, 2].map((corner) => {
        const coordinate = frame.points[2 * frame.cells[cell * nodes + corner] + axis];
        return along((coordinate - low[axis]) / size[axis], INDEX_TILES);
      }),
    );
    for (let row = Math.min(...rows); row <= Math.max(...rows); row++)
      for (let column = Math.min(...columns); column <= Math.max(...columns); column++)
        index[row * INDEX_TILES + column].push(cell);
  }
  const components = [0, 1].map((axis) => velocity.filter((_, i) => i % 2 === axis));
  return (place) => {
    for (const cell of index[tileOf(place, INDEX_TILES)]) {
      const at = barycentric(frame, cell, [low[0] + place[0] * size[0], low[1] + place[1] * size[1], 0]);
      if (at.some((weight) => weight < -ROUNDING)) continue;
      const [x, y] = components.map(
        (values, axis) => valueInCell(frame, { values, perCell: false }, cell, at) / size[axis],
      );
      const speed = Math.hypot(x, y);
      return speed > 0 ? [x / speed, y / speed] : undefined;
    }
    return undefined;
  };
}

/** Points along each line, downstream. */
export function streamlinesOf(frame: Frame): number[][] {
  if (frame.dimension !== 2 || !frame.velocity) return [];
  const direction = directionsOf(frame, frame.velocity);
  const { low, size } = boundsOf(frame);
  const [columns, rows] = [size[0] / size[1], size[1] / size[0]].map((ratio) =>
    clamp(Math.round(Math.sqrt(GAP_TILES * ratio)), 14, 60),
  );
  const gapTile = (place: Place) => tileOf(place, columns, rows);
  const taken = new Set<number>();

  /** By the midpoint rule, until the line leaves, turns back, meets another, closes on its seed or spirals into itself. */
  const trace = (seed: Place, step: number): Place[] => {
    const line = [seed];
    const entered = new Map<number, number>();
    for (let here = seed, first = direction(seed); first && line.length < MOST_STEPS;) {
      const middle = direction([here[0] + (step / 2) * first[0], here[1] + (step / 2) * first[1]]);
      if (!middle || middle[0] * first[0] + middle[1] * first[1] < 0.5) break;
      here = [here[0] + step * middle[0], here[1] + step * middle[1]];
      first = direction(here);
      if (!first || taken.has(gapTile(here))) break;
      if (line.length > 4 && Math.hypot(here[0] - seed[0], here[1] - seed[1]) < STEP) return [...line, seed];
      const since = entered.get(gapTile(here)) ?? line.length;
      if (line.length - since > LEAST_STEPS && gapTile(here) !== gapTile(seed)) break;
      entered.set(gapTile(here), since);
      line.push(here);
    }
    return line;
  };

  const lines: number[][] = [];
  for (let row = 1; row < rows; row += 2) {
    for (let column = 1; column < columns; column += 2) {
      const seed: Place = [(column + 0.5) / columns, (row + 0.5) / rows];
      if (taken.has(gapTile(seed))) continue;
      const downstream = trace(seed, STEP);
      // A line that has come round once must not go round again upstream.
      const circles = downstream
        .slice(LEAST_STEPS)
        .some(([x, y]) => Math.hypot((x - seed[0]) * columns, (y - seed[1]) * rows) < 1);
      const line = circles ? downstream : [...trace(seed, -STEP).slice(1).reverse(), ...downstream];
      if (line.length < LEAST_STEPS) continue;
      for (const place of line) taken.add(gapTile(place));
      lines.push(line.flatMap(([x, y]) => [low[0] + x * size[0], low[1] + y * size[1]]));
    }
  }
  return lines;
}

const memoOf = memoize<Frame, Memo<Scene>>(() => new Memo());

/** The scene with the streamlines of a frame's computed flow, if it has one. */
export function withStreamlines(scene: Scene, frame: Frame | undefined): Scene {
  if (!frame?.velocity) return scene;
  return memoOf(frame).get([scene], () => ({ ...scene, flowLines: streamlinesOf(frame) }));
}
