// The form's sections for the domain and its boundary conditions.

import { html, nothing } from "lit";
import {
  listOf,
  objectOf,
  textOf,
  without,
  withValue,
  type Json,
  type JsonObject,
  type Path,
} from "../../shared/json.ts";
import { formatCount } from "../../shared/numbers.ts";
import { icons } from "../icons.ts";
import type { Choice } from "../method-choices.ts";
import type { Form } from "./form.ts";
import { plainText, points } from "./typed.ts";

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
const conditionKinds: Choice[] = [
  ["value", "Value: u is given"],
  ["flux", "Flux: ε ∂u/∂n is given"],
  ["transfer", "Transfer to the ambient"],
];

const resized = (list: Json | undefined, length: number, filler: Json): Json[] =>
  Array.from({ length }, (_, axis) => listOf(list)[axis] ?? filler);

/** The domain as another kind, with the problem's points and velocity cut or filled to its dimension. */
function withDomainKind(form: Form, kind: string | number): JsonObject {
  const dimension = typeof kind === "number" ? kind : 2;
  const corners = listOf(
    form.value("domain", "box") ?? form.value("domain", "outline", "box") ?? form.description?.bounds,
  );
  const box = [0, 1].map((corner) => resized(corners[corner], dimension, corner));
  let problem = withValue(form.problem, ["domain"], kind === "outline" ? { outline: { box } } : { box });
  const lists: [Path, Json][] = [
    [["velocity"], 0],
    [["goal", "at"], 0.5],
    ...listOf(problem.probes).map((_, index): [Path, Json] => [["probes", index], 0.5]),
  ];
  for (const [path, filler] of lists) {
    if (form.value(...path))
      problem = withValue(problem, path, resized(form.value(...path), dimension, filler));
  }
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
      ...without(given, "box", "circle", "polygon", "radius", "sides"),
    });
  return html`
    <div class="row">
      ${form.pick(`${path.join("-")}-kind`, "Shape", shapeKinds, kind, choose)}
      ${form.field([...path, "name"], "Name of its boundary", { reading: plainText })}
    </div>
    ${kind === "box" ? corners(form, [...path, "box"]) : nothing}
    ${kind === "polygon" ? form.field([...path, "polygon"], "Corners: x, y on each line", { reading: points, rows: 5 }) : nothing}
    ${
      kind === "circle"
        ? html`${form.vector([...path, "circle"], (axis) => `Centre ${axis}`)}
            <div class="row">
              ${form.field([...path, "radius"], "Radius")}
              ${form.field([...path, "sides"], "Sides", { placeholder: "64" })}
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
  const chooseFile = (event: Event) =>
    event.target?.dispatchEvent(new Event("choose-files", { bubbles: true, composed: true }));
  const box = () => [
    corners(form, ["domain", "box"]),
    form.vector(["domain", "cells"], (axis) => `First cells along ${axis}`, { placeholder: "automatic" }),
  ];
  return html`
    ${preview}
    <div class="row ends">
      ${form.pick("domain-kind", "Kind", domainKinds, kind, choose)}
      <button @click=${chooseFile}>${icons.open}Open a Gmsh mesh</button>
    </div>
    ${typeof kind === "number" ? box() : kind === "outline" ? outline(form) : mesh(form)}
  `;
}

function condition(form: Form, entries: Json[], index: number) {
  const path = ["boundary", index];
  const entry = objectOf(entries[index]);
  const kind = String(conditionKinds.find(([key]) => key in entry)?.[0] ?? "value");
  const choose = (next: string | number) =>
    form.set(path, { ...without(entry, kind, "ambient"), [next]: entry[kind] ?? 0 });
  // An emptied field must not change the kind of the condition.
  const set = (value: Json | undefined) => withValue(form.problem, [...path, kind], value ?? "");
  const label = { value: "u =", flux: "ε ∂u/∂n =", transfer: "Transfer coefficient" }[kind];
  const content = html`
    ${form.boundaries([...path, "on"], "On; with none ticked, on all that is left")}
    <div class="row">
      ${form.pick(`boundary-${index}-kind`, "Kind", conditionKinds, kind, choose)}
      ${form.field([...path, "where"], "Only where", { placeholder: "everywhere" })}
    </div>
    <div class="row">
      ${form.field([...path, kind], label, { set })}
      ${kind === "transfer" ? form.field([...path, "ambient"], "Ambient value", { placeholder: "0" }) : nothing}
    </div>
  `;
  const raise = () =>
    form.set(["boundary"], entries.toSpliced(index - 1, 2, entries[index], entries[index - 1]));
  const tools = html`<button
    class="quiet square"
    aria-label="Move condition ${index + 1} up"
    title="Move up"
    @click=${raise}
  >
    ${icons.up}
  </button>`;
  return form.entry(path, `Condition ${index + 1}`, content, index > 0 ? tools : nothing);
}

export function boundarySection(form: Form) {
  const entries = listOf(form.problem.boundary);
  const derived = form.problem.boundary === undefined && form.problem.exact !== undefined;
  return html`
    <p class="hint">
      ${
        derived
          ? "With no conditions, the whole boundary takes its value from the exact solution."
          : "The first condition that matches wins. Where none does, nothing diffuses through the boundary."
      }
    </p>
    ${entries.map((_, index) => condition(form, entries, index))}
    ${form.add("Add a condition", ["boundary", entries.length], { value: 0 })}
  `;
}
