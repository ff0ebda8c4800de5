// Shares a field view's room among the plot, the colour bar, the cut's profile and the legend.

import type { Rect } from "./projection.ts";

export const LEGEND_ROW = 17;

const MARGIN = { top: 40, left: 52, right: 16, bottom: 40 };
const BAR = { thickness: 10, gap: 16, beside: 62, below: 36, longest: 280 };

export interface LayoutInput {
  width: number;
  height: number;
  legendRows: number;
  colourBar: boolean;
  profile: boolean;
}

export interface Layout {
  area: Rect;
  barBeside: boolean;
  profileArea?: Rect;
  legendTop: number;
}

function inside({ x, y, width, height }: Rect, top = MARGIN.top): Rect {
  return {
    x: x + MARGIN.left,
    y: y + top,
    width: Math.max(20, width - MARGIN.left - MARGIN.right),
    height: Math.max(20, height - top - MARGIN.bottom),
  };
}

/** Puts the colour bar and the profile beside or below the plot, whichever makes the plot largest by `sizeIn`. */
export function layOut(
  { width, height, legendRows, colourBar, profile }: LayoutInput,
  sizeIn: (area: Rect) => number,
): Layout {
  const legendTop = height - LEGEND_ROW * legendRows - 4;
  const room = { x: 0, y: 0, width, height: legendTop };
  let splits: [Rect, Rect?][] = [[room]];
  if (profile) {
    const [below, beside] = [Math.max(120, 0.34 * legendTop), Math.max(260, 0.4 * width)];
    splits = [
      [{ ...room, height: legendTop - below }, inside({ ...room, y: legendTop - below, height: below }, 10)],
    ];
    const tall = Math.min(legendTop, 1.1 * beside);
    splits.push([
      { ...room, width: width - beside },
      inside({ x: width - beside, y: (legendTop - tall) / 2, width: beside, height: tall }, 54),
    ]);
  }
  const layouts = splits.flatMap(([plot, profileArea]) =>
    [true, false].map((barBeside) => {
      const [right, bottom] = !colourBar ? [0, 0] : barBeside ? [BAR.beside, 0] : [0, BAR.below];
      const area = inside({ ...plot, width: plot.width - right, height: plot.height - bottom });
      return { area, barBeside, profileArea, legendTop };
    }),
  );
  return layouts.reduce((best, next) => (sizeIn(next.area) > sizeIn(best.area) ? next : best));
}

/** The bar and the legend keep close to a plot that does not fill its area. */
export function placeBarAndLegend(
  plot: Rect,
  { barBeside, profileArea, legendTop }: Layout,
): { bar: Rect; legendTop: number } {
  const length = Math.min(BAR.longest, Math.max(90, barBeside ? plot.height - 50 : plot.width - 70));
  const under = plot.y + plot.height + MARGIN.bottom + 4;
  return {
    bar: barBeside
      ? {
          x: plot.x + plot.width + BAR.gap,
          y: plot.y + (plot.height - length) / 2,
          width: BAR.thickness,
          height: length,
        }
      : { x: plot.x + (plot.width - length) / 2, y: under, width: length, height: BAR.thickness },
    legendTop: profileArea ? legendTop : Math.min(legendTop, under + (barBeside ? 0 : BAR.below)),
  };
}
