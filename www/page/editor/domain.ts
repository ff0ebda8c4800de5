// The form's section for the domain.

import { html, nothing } from "lit";
import {
  listOf,
  objectOf,
  textOf,
  valueAt,
  without,
  withValue,
  type Json,
  type JsonObject,
  type Path,
} from "../../shared/json.ts";
import { goalPaths } from "../../shared/goals.ts";
import { formatCount } from "../../shared/numbers.ts";
import { withoutLostEdges } from "../edges.ts";
import { icons } from "../icons.ts";
import type { Choice } from "../method-choices.ts";
import { axisNames, chooseFiles, type Form } from "./form.ts";
import { shapeName, sideNames } from "./names.ts";
import { reshaped } from "./tensor.ts";
import { points } from "./typed.ts";

const domainKinds: Choice[] = [
  [1, "Interval, 1D"],
  [2, "Rectangle, 2D"],
  ["outline", "Outline with holes, 2D"],
  [3, "Box, 3D"],
];
const shapeKinds: Choice[] = [
  ["box", "Rectangle"],
  ["circle", "Circle"],
  ["polygon", "Polygon"],
];
const symmetryKinds: Choice[] = [
  ["", "None"],
  ["axial", "Axial: x is the radius"],
  ["spherical", "Spherical: x is the radius"],
];
const SYMMETRY = ["domain", "symmetry"];

const resized = (list: Json | undefined, length: number, filler: Json): Json[] =>
  Array.from({ length }, (_, axis) => listOf(list)[axis] ?? filler);

/** The domain as another kind, with the problem's points and velocity cut or filled to its dimension. */
function withDomainKind(form: Form, kind: string | number): JsonObject {
  const dimension = typeof kind === "number" ? kind : 2;
  const corners = listOf(
    form.value("domain", "box") ?? form.value("domain", "outline", "box") ?? form.description?.bounds,
  );
  const box = [0, 1].map((corner) => resized(corners[corner], dimension, corner));
  // In the same dimension, the regions and what the domain stands for still apply.
  const old = dimension === form.dimension ? objectOf(form.problem.domain) : {};
  const kept = without(old, "box", "cells", "periodic", "outline", "holes", "size", "gmsh");
  let problem = withValue(form.problem, ["domain"], {
    ...(kind === "outline" ? { outline: { box } } : { box }),
    ...kept,
  });
  problem = withoutLostEdges(problem, form.problem, form.description?.boundaryNames);
  if (dimension === form.dimension) return problem;

  const owners: Path[] = [[], ...Object.keys(objectOf(problem.species)).map((name) => ["species", name])];
  const entries = (list: Path) => listOf(valueAt(problem, list)).map((_, index) => [...list, index]);
  const under = (paths: Path[], ...keys: string[]) =>
    paths.flatMap((path) => keys.map((key) => [...path, key]));
  const middle = box[0].map((low, axis) => (Number(low) + Number(box[1][axis])) / 2 || 0);
  const change = (paths: Path[], changed: (value: Json) => Json) => {
    for (const path of paths) {
      const value = valueAt(problem, path);
      if (Array.isArray(value)) problem = withValue(problem, path, changed(value));
    }
  };
  change(under(owners, "velocity"), (value) => resized(value, dimension, 0));
  change([...under(owners, "diffusion"), ["flow", "conductivity"]], (value) => reshaped(value, dimension));
  const places = [
    ...under([...goalPaths(problem), ...under(owners, "pointSources").flatMap(entries)], "at"),
    ...under(entries(["lines"]), "from", "to"),
    ...entries(["probes"]),
  ];
  change(places, (value) => middle.map((filler, axis) => listOf(value)[axis] ?? filler));
  return problem;
}

/** A shape in the middle of the domain, `share` as large. */
function newShape(form: Form, kind: string | number, share: number): JsonObject {
  const [[left, bottom = 0], [right, top = 1]] = form.description?.bounds ?? [[0], [1]];
  const tidy = (number: number) => Number(number.toPrecision(6));
  const [x, y] = [(left + right) / 2, (bottom + top) / 2];
  const [across, up] = [(share * (right - left)) / 2, (share * (top - bottom)) / 2];
  const at = (i: number, j: number) => [tidy(x + i * across), tidy(y + j * up)];
  if (kind === "circle") return { circle: at(0, 0), radius: tidy(Math.min(across, up)) };
  return kind === "box"
    ? { box: [at(-1, -1), at(1, 1)] }
    : { polygon: [at(-1, -1), at(1, -1), at(1, 1), at(-1, 1)] };
}

const corners = (form: Form, path: Path) => [
  form.vector([...path, 0], (axis) => `${axis} from`),
  form.vector([...path, 1], (axis) => `${axis} to`),
  form.message(path),
];

function shape(form: Form, path: Path, share: number) {
  const given = objectOf(form.value(...path));
  const kind = shapeKinds.find(([key]) => key in given)?.[0] ?? "polygon";
  const choose = (next: string | number) =>
    form.set(path, {
      ...newShape(form, next, share),
      ...without(given, "box", "circle", "polygon", "radius", "sides", "names"),
    });
  return html`
    <div class="row">
      ${form.dimension === 2 ? form.pick(`${path.join("-")}-kind`, "Shape", shapeKinds, kind, choose) : nothing}
      ${shapeName(form, path)}
    </div>
    ${kind === "box" ? corners(form, [...path, "box"]) : nothing}
    ${kind === "polygon" ? form.field([...path, "polygon"], "Corners: x, y on each line", { reading: points, rows: 5 }) : nothing}
    ${kind === "polygon" && path[1] !== "regions" ? sideNames(form, path) : nothing}
    ${
      kind === "circle"
        ? html`${form.vector([...path, "circle"], (axis) => `Centre ${axis}`)}
            <div class="row">
              ${form.field([...path, "radius"], "Radius")}
              ${form.field([...path, "sides"], "Sides", { placeholder: form.value("domain", "curved") ? "a true circle" : "64" })}
            </div>`
        : nothing
    }
  `;
}

function outline(form: Form) {
  const holes = listOf(form.value("domain", "holes"));
  const hole = (index: number) =>
    form.entry(
      ["domain", "holes", index],
      `Hole ${index + 1}`,
      shape(form, ["domain", "holes", index], 0.25),
    );
  return [
    shape(form, ["domain", "outline"], 1),
    form.message(["domain", "outline"]),
    [...holes.keys()].map(hole),
    form.add("Add a hole", ["domain", "holes", holes.length], {
      ...newShape(form, "circle", 0.25),
      name: `hole${holes.length + 1}`,
    }),
    form.field(["domain", "size"], "Size of the first cells", { placeholder: "automatic" }),
  ];
}

function regions(form: Form) {
  const count = listOf(form.value("domain", "regions")).length;
  const region = (index: number) => {
    const path = ["domain", "regions", index];
    return form.entry(path, `Region ${index + 1}`, shape(form, path, 0.5));
  };
  const [low, high] = form.description?.bounds ?? [[0], [1]];
  const lowerHalf = [low, high.with(0, (low[0] + high[0]) / 2)];
  return [
    Array.from({ length: count }, (_, index) => region(index)),
    form.add("Add a region", ["domain", "regions", count], { box: lowerHalf, name: `region${count + 1}` }),
  ];
}

/** What the domain stands for: a body with symmetry, true curves, and a box that wraps round. */
function body(form: Form, isBox: boolean) {
  const periodic = [form.value("domain", "periodic") ?? []].flat().map(textOf);
  const wraps = (axis: string) =>
    form.check(`Periodic in ${axis}`, periodic.includes(axis), () => {
      const axes = axisNames.filter((other) => periodic.includes(other) !== (other === axis));
      form.set(["domain", "periodic"], axes.length ? axes : undefined);
    });
  const curved = form.value("domain", "curved") === true;
  const symmetries = symmetryKinds.slice(0, 4 - form.dimension);
  return html`
    ${form.dimension < 3 ? form.pick("domain.symmetry", "Symmetry", symmetries, form.value(...SYMMETRY) ?? "", (kind) => form.set(SYMMETRY, kind || undefined), form.message(SYMMETRY)) : nothing}
    <fieldset class="names">
      <legend>Sides</legend>
      ${form.dimension === 2 ? form.check("True curves", curved, () => form.set(["domain", "curved"], curved ? undefined : true)) : nothing}
      ${isBox ? axisNames.slice(0, form.dimension).map(wraps) : nothing}
    </fieldset>
  `;
}

function mesh(form: Form) {
  const source = form.value("domain", "gmsh");
  const kilobytes = formatCount(Math.ceil(0.00075 * textOf(objectOf(source).base64).length));
  return html`<p class="hint">
    ${typeof source === "string" ? `The mesh is in the file ${source}.` : `The mesh is kept inside the problem: ${kilobytes} kB.`}
  </p>`;
}

export function domainSection(form: Form, preview: unknown) {
  const domain = objectOf(form.problem.domain);
  const kind = "gmsh" in domain ? "Gmsh mesh" : "outline" in domain ? "outline" : form.dimension;
  const choose = (next: string | number) => form.store.edit(withDomainKind(form, next));
  const box = () => [
    corners(form, ["domain", "box"]),
    form.vector(["domain", "cells"], (axis) => `First cells along ${axis}`, { placeholder: "automatic" }),
  ];
  return html`
    ${preview}
    <div class="row ends">
      ${form.pick("domain-kind", "Kind", domainKinds, kind, choose)}
      <button @click=${chooseFiles}>${icons.open}Open a Gmsh mesh</button>
    </div>
    ${typeof kind === "number" ? box() : kind === "outline" ? outline(form) : mesh(form)}
    ${kind === "Gmsh mesh" ? nothing : regions(form)} ${body(form, typeof kind === "number")}
  `;
}
