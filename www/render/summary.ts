// A picture in words, for readers who cannot see it.

import { formatCount, formatNumber } from "../shared/numbers.ts";
import { axisNames, rangeOf } from "./axes.ts";
import type { Numbers } from "../shared/data.ts";
import { whereExtreme, type Field } from "./field.ts";
import { conditionLabels } from "./legend.ts";
import { cellCount, nodesPerCell, pointAt } from "./mesh.ts";
import type { Picture } from "./picture.ts";

const tuple = (point: Numbers) => `(${Array.from(point, (part) => formatNumber(part, 4)).join(", ")})`;

function fieldSentences({ mesh }: Picture, field: Field): string[] {
  const [least, greatest] = field.extremes.map((value) => formatNumber(value, 4));
  const index = whereExtreme(field.values)[Number(field.extremes[1] >= -field.extremes[0])];
  const peak = pointAt(
    mesh.points,
    field.perCell ? mesh.cells[index * nodesPerCell(mesh)] : index,
    mesh.dimension,
  );
  return [
    `Values run from ${least} to ${greatest}, and are largest in size near ${tuple(peak.slice(0, mesh.dimension))}.`,
    ...["undershoots", "overshoots"].flatMap((verb, end) =>
      field.marks[end] ? `The solution ${verb} ${formatNumber(field.range[end], 4)}.` : [],
    ),
  ];
}

export function summaryOf(picture: Picture): string {
  const { mesh, mode, field, scene, view, projection, plane, level } = picture;
  const form = {
    line: "a line plot",
    flat: "a flat map",
    surface: "a surface",
    volume: `a cut at ${axisNames[plane.axis]} = ${formatNumber(plane.coordinate, 4)}`,
  }[mode];
  const cells = ["intervals", "triangles", "tetrahedra"][mesh.dimension - 1];
  const spans = axisNames.slice(0, mesh.dimension).map((name, axis) => {
    const digits = 3 + Math.ceil(Math.log10(view.camera.zoom));
    return `${name} from ${rangeOf(projection.window, axis)
      .map((end) => formatNumber(end, digits))
      .join(" to ")}`;
  });
  const goal = scene?.goal;
  return [
    `${picture.title}, as ${form}, on ${formatCount(cellCount(mesh))} ${cells}.`,
    `It shows ${spans.join(", ")}.`,
    ...(field ? fieldSentences(picture, field) : []),
    ...(level === undefined ? [] : [`The isosurface is at ${formatNumber(level)}.`]),
    ...(scene ? [`Boundary: ${scene.boundary.map(({ kind }) => conditionLabels[kind]).join(", ")}.`] : []),
    ...(goal?.type === "point" ? [`The goal is at ${tuple(goal.at)}.`] : []),
  ].join(" ");
}
