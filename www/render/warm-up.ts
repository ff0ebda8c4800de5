// A driver's first drawing takes as long as loading the solver, so the page starts both at once.

import type { Scene } from "../shared/data.ts";
import { GpuLayer } from "./gpu-layer.ts";
import { graphics, withContextLock } from "./graphics.ts";
import { compose } from "./picture.ts";
import { defaultView } from "./view.ts";

const SIZE = 16;

const triangle: Scene = {
  dimension: 2,
  points: [0, 0, 1, 0, 0, 1],
  cells: [0, 1, 2],
  boundary: [],
  goal: { type: "domain" },
  flowLines: [],
  unsteady: false,
};

/** Draws one triangle out of sight, with the shaders of a first mesh. */
export function warmUp(): Promise<void> {
  return withContextLock(async () => {
    const shared = graphics();
    const picture = compose({
      scene: triangle,
      view: defaultView,
      width: SIZE,
      height: SIZE,
      bare: true,
      lit: true,
    });
    if (!shared || !picture) return;
    const layer = new GpuLayer(shared);
    await layer.draw(
      picture,
      { box: picture.domain },
      { x: 0, y: 0, width: SIZE, height: SIZE, ratio: 1, dark: false },
    );
    layer.release();
  });
}
