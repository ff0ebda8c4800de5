// The triangles to draw for a picture, kept while only the camera turns or moves a little.

import type { Mesh } from "../shared/data.ts";
import { bendsOf } from "./curved.ts";
import { isosurface } from "./isosurface.ts";
import { Memo } from "./memo.ts";
import { triple, type Bounds } from "./mesh.ts";
import type { Picture } from "./picture.ts";
import { clipCells, FLATNESS, slice } from "./pieces.ts";
import { bandsOf, cellsMeeting } from "./search.ts";

export interface Geometry {
  /** Coordinates are fractions of this box. */
  box: Bounds;
  /** Absent if every cell of a 2D mesh is drawn as it is. */
  pieces?: Float32Array;
  isosurface?: Float32Array;
}

/** From this zoom on, f32 across the whole domain would be off by a tenth of a pixel. */
const DEEP_ZOOM = 1000;

/** From this zoom on, cells are cut out if they are few: the rest need not be drawn, and curved ones get more facets. */
const CLOSE_ZOOM = 6;
const FEW_CELLS = 4000;

function covers(box: Bounds, window: Bounds, dimension: number): boolean {
  return window.low.slice(0, dimension).every((low, axis) => {
    const [start, share] = [(low - box.low[axis]) / box.size[axis], window.size[axis] / box.size[axis]];
    return start >= 0 && start + share <= 1 && share > 0.15;
  });
}

/** Whether any cell is curved enough for that to show. */
const showsCurves = (mesh: Mesh, { size }: Bounds) =>
  bendsOf(mesh)?.some((bend) => bend > 10 * FLATNESS * Math.min(size[0], size[1]));

function closeUp(mesh: Mesh, box: Bounds, deep: boolean): Float32Array | undefined {
  const cells = cellsMeeting(mesh, bandsOf(box, 2));
  return deep || cells.length <= FEW_CELLS || showsCurves(mesh, box)
    ? clipCells(mesh, cells, box)
    : undefined;
}

export class GeometryCache {
  private box?: Bounds;
  private readonly pieces = new Memo<Float32Array | undefined>();
  private readonly isosurface = new Memo<Promise<Float32Array>>();

  async of({ mesh, domain, projection: { window }, view, plane, relief, level }: Picture): Promise<Geometry> {
    const { dimension } = mesh;
    const { zoom } = view.camera;
    if (dimension === 2 && zoom < CLOSE_ZOOM && !showsCurves(mesh, domain)) return { box: domain };
    if (!this.box || !covers(this.box, window, dimension)) {
      const size = triple((axis) => (axis < dimension ? 2 * window.size[axis] : 1));
      this.box = { low: triple((axis) => (axis < dimension ? window.low[axis] - size[axis] / 4 : 0)), size };
    }
    const { box } = this;
    if (dimension === 2) {
      const deep = zoom >= DEEP_ZOOM;
      const pieces = this.pieces.get([mesh, box, deep], () => closeUp(mesh, box, deep));
      return { box: pieces ? box : domain, pieces };
    }
    const side = view.plane.position > 0.5 ? -1 : 1;
    return {
      box,
      pieces: this.pieces.get([mesh, box, plane.axis, plane.coordinate], () => slice(mesh, plane, box, side)),
      isosurface:
        relief && level !== undefined
          ? await this.isosurface.get([relief.values, box, level], () =>
              isosurface(mesh, relief.values, level, box),
            )
          : undefined,
    };
  }
}
