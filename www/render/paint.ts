// Puts a picture together on a 2D canvas, from the back to the front.

import type { Position } from "../shared/coordinates.ts";
import { paintAnnotations, paintGoalPoint, paintLegend, paintLineAnnotations } from "./annotations.ts";
import { axisNames, paintFlatAxes, paintTurnedAxes } from "./axes.ts";
import { paintColourBar } from "./colour-bar.ts";
import { symbols } from "./field.ts";
import { paintLinePlot, thinned, type LinePlot } from "./line-plot.ts";
import { between, type Point } from "./mesh.ts";
import { cornersOf, type Pen } from "./pen.ts";
import { displayedPoint, type Picture } from "./picture.ts";
import { profileOf } from "./profile.ts";
import { outlineOf, toScreen } from "./projection.ts";

/** How much wider a heading is than the plain text that the pen measures. */
const HEADING_SCALE = 1.25;

function paintCutLine(pen: Pen, picture: Picture, line: [Point, Point]): void {
  const { projection, relief, mesh } = picture;
  const ends = line.map((end) => toScreen(projection, displayedPoint(picture, end)));
  let lines: Position[][] = [ends];
  if (picture.mode === "surface" && relief) {
    const unrolled = thinned(profileOf(mesh, relief, ...line), (share, value) => [1000 * share, value]);
    lines = unrolled.map((part) =>
      part.map(([x, value]) => toScreen(projection, between(...line, x / 1000).with(2, value) as Point)),
    );
  }
  pen.stroke(lines, { colour: "#000000", width: 3.5, opacity: 0.6 }, { colour: "#ffffff", width: 1.75 });
  ends.forEach((end, i) => {
    pen.circle(end, 4, { colour: "text", width: 10 }, { colour: "surface", width: 8 });
    pen.text("AB"[i], [end[0], end[1] + 0.5], { colour: "text" });
  });
}

function paintMap(pen: Pen, picture: Picture, paintImage: () => void): void {
  const { mode, projection, scene, field, relief, bare, view } = picture;
  if (mode === "flat" && !bare) paintFlatAxes(pen, projection, axisNames);
  if (mode === "surface" && !bare)
    paintTurnedAxes(
      pen,
      projection,
      ["x", "y", relief === field ? picture.quantity?.unit || picture.symbol : symbols.solution],
      2,
    );
  if (mode === "volume" && !bare) paintTurnedAxes(pen, projection, axisNames, 1);
  if (scene) paintAnnotations(pen, picture, scene, false);
  paintImage();
  if (mode === "flat" && view.camera.zoom > 1)
    pen.stroke([cornersOf(outlineOf(projection))], { colour: "text", opacity: 0.15 });
  if (scene) paintAnnotations(pen, picture, scene, true);
  if (picture.line) paintCutLine(pen, picture, picture.line);
  if (field && picture.colourBar) paintColourBar(pen, field, picture.colourBar, picture);
}

/** `paintImage` draws the coloured cells; `titleRoom` is the width that the tools leave to the title. */
export function paint(
  pen: Pen,
  picture: Picture,
  plot: LinePlot | undefined,
  paintImage: () => void,
  titleRoom: number,
): void {
  const { mode, scene, bare, profileArea } = picture;
  if (mode === "line") {
    if (scene && picture.view.annotations) paintLineAnnotations(pen, picture, scene);
    if (plot) paintLinePlot(pen, plot, outlineOf(picture.projection), !bare);
  } else {
    paintMap(pen, picture, paintImage);
    if (profileArea && plot) paintLinePlot(pen, plot, profileArea, true);
    else if (profileArea)
      pen.text("The cut line is out of sight.", [picture.width / 2, profileArea.y + profileArea.height / 2]);
  }
  paintGoalPoint(pen, picture);
  paintLegend(pen, picture);
  if (bare) return;
  // A long title loses its explanation, or the unit that the axis or the colour bar has too.
  const title =
    HEADING_SCALE * pen.measure(picture.title) > titleRoom
      ? picture.title.replace(/:.*goal| at the nodes| \([^()]*\)(?= at t|$)/, "")
      : picture.title;
  pen.text(title, [8, 17], { align: "left", colour: "text", heading: true, room: titleRoom });
}
