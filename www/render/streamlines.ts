// Evenly spaced streamlines of a computed plane flow: a line starts clear of the others, and ends near one.

import type { Frame, Scene } from "../shared/data.ts";
import { Memo, memoize } from "./memo.ts";
import { barycentric, boundsOf, cellCount, nodesPerCell, valueInCell } from "./mesh.ts";
import { ROUNDING } from "./search.ts";

/** Shares of the bounding box's sides. */
type Place = [number, number];

/** The box is divided into this many tiles along each side to find cells, and this many to keep lines apart. */
const INDEX_TILES = 64;
const GAP_TILES = 36;
const STEP = 0.005;
const MOST_STEPS = 1200;
const LEAST_STEPS = 16;

const along = (share: number, tiles: number) => Math.min(tiles - 1, Math.max(0, Math.floor(share * tiles)));
const tileOf = ([x, y]: Place, tiles: number) => along(y, tiles) * tiles + along(x, tiles);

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
  const taken = new Set<number>();

  /** By the midpoint rule, until the line leaves, turns back, meets another or closes on its seed. */
  const trace = (seed: Place, step: number): Place[] => {
    const line = [seed];
    for (let here = seed, first = direction(seed); first && line.length < MOST_STEPS;) {
      const middle = direction([here[0] + (step / 2) * first[0], here[1] + (step / 2) * first[1]]);
      if (!middle || middle[0] * first[0] + middle[1] * first[1] < 0.5) break;
      here = [here[0] + step * middle[0], here[1] + step * middle[1]];
      first = direction(here);
      if (!first || taken.has(tileOf(here, GAP_TILES))) break;
      if (line.length > 4 && Math.hypot(here[0] - seed[0], here[1] - seed[1]) < STEP) return [...line, seed];
      line.push(here);
    }
    return line;
  };

  const { low, size } = boundsOf(frame);
  const lines: number[][] = [];
  for (let row = 1; row < GAP_TILES; row += 2) {
    for (let column = 1; column < GAP_TILES; column += 2) {
      const seed: Place = [(column + 0.5) / GAP_TILES, (row + 0.5) / GAP_TILES];
      if (taken.has(tileOf(seed, GAP_TILES))) continue;
      const downstream = trace(seed, STEP);
      const closes = downstream.length > 1 && downstream.at(-1) === seed;
      const line = closes ? downstream : [...trace(seed, -STEP).slice(1).reverse(), ...downstream];
      if (line.length < LEAST_STEPS) continue;
      for (const place of line) taken.add(tileOf(place, GAP_TILES));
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
