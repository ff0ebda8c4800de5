// The form's sections for the domain and its boundary conditions.

import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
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
import { goalPaths } from "../../shared/goals.ts";
import { formatCount } from "../../shared/numbers.ts";
import { icons } from "../icons.ts";
import type { Choice } from "../method-choices.ts";
import { axisNames, type Form } from "./form.ts";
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
const symmetryKinds: Choice[] = [
  ["", "None"],
  ["axial", "Axial: x is the radius"],
  ["spherical", "Spherical: x is the radius"],
];
const SYMMETRY = ["domain", "symmetry"];
const conditionKinds: Choice[] = [
  ["value", "Value: u is given"],
  ["flux", "Flux: ε ∂u/∂n is given"],
  ["transfer", "Transfer to the ambient"],
  ["inflow", "Inlet: the flow carries a value in"],
  ["totalFlux", "Total flux; zero is a closed wall"],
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
  // In the same dimension, the regions and what the domain stands for still apply.
  const old = dimension === form.dimension ? objectOf(form.problem.domain) : {};
  const kept = without(old, "box", "cells", "periodic", "outline", "holes", "size", "gmsh");
  let problem = withValue(form.problem, ["domain"], {
    ...(kind === "outline" ? { outline: { box } } : { box }),
    ...kept,
  });
  const lists: [Path, Json][] = [
    [["velocity"], 0],
    ...goalPaths(problem).map((goal): [Path, Json] => [[...goal, "at"], 0.5]),
    ...listOf(problem.pointSources).map((_, index): [Path, Json] => [["pointSources", index, "at"], 0.5]),
    ...listOf(problem.lines).flatMap((_, index) =>
      ["from", "to"].map((end): [Path, Json] => [["lines", index, end], 0.5]),
    ),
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

function shape(form: Form, path: Path, share: number, nameLabel = "Name of its boundary") {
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
      ${form.field([...path, "name"], nameLabel, { reading: plainText })}
    </div>
    ${kind === "box" ? corners(form, [...path, "box"]) : nothing}
    ${kind === "polygon" ? form.field([...path, "polygon"], "Corners: x, y on each line", { reading: points, rows: 5 }) : nothing}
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
    return form.entry(path, `Region ${index + 1}`, shape(form, path, 0.5, "Name, for inside(…)"));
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
  const check = (label: string, checked: boolean, change: () => void) =>
    html`<label class="check"
      ><input type="checkbox" .checked=${live(checked)} @change=${change} />${label}</label
    >`;
  const wraps = (axis: string) =>
    check(`Periodic in ${axis}`, periodic.includes(axis), () => {
      const axes = axisNames.filter((other) => periodic.includes(other) !== (other === axis));
      form.set(["domain", "periodic"], axes.length ? axes : undefined);
    });
  const curved = form.value("domain", "curved") === true;
  const symmetries = symmetryKinds.slice(0, 4 - form.dimension);
  return html`
    ${form.dimension < 3 ? form.pick("domain.symmetry", "Symmetry", symmetries, form.value(...SYMMETRY) ?? "", (kind) => form.set(SYMMETRY, kind || undefined), form.message(SYMMETRY)) : nothing}
    <fieldset class="names">
      <legend>Sides</legend>
      ${form.dimension === 2 ? check("True curves", curved, () => form.set(["domain", "curved"], curved ? undefined : true)) : nothing}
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
    ${kind === "Gmsh mesh" ? nothing : regions(form)} ${body(form, typeof kind === "number")}
  `;
}

function condition(form: Form, list: Path, index: number, whose: string) {
  const [path, entries] = [[...list, index], listOf(form.value(...list))];
  const entry = objectOf(entries[index]);
  const kind = String(conditionKinds.find(([key]) => key in entry)?.[0] ?? "value");
  const choose = (next: string | number) =>
    form.set(path, { ...without(entry, kind, "ambient"), [next]: entry[kind] ?? 0 });
  // An emptied field must not change the kind of the condition.
  const set = (value: Json | undefined) => withValue(form.problem, [...path, kind], value ?? "");
  const label = {
    value: "u =",
    flux: "ε ∂u/∂n =",
    transfer: "Transfer coefficient",
    inflow: "u in the entering flow",
    totalFlux: "All that enters, (ε∇u − bu)·n =",
  }[kind];
  const content = html`
    ${form.boundaries([...path, "on"], "Where it holds; with none ticked, wherever no earlier condition does")}
    <div class="row">
      ${form.pick(`${path.join("-")}-kind`, "Kind", conditionKinds, kind, choose)}
      ${form.field([...path, "where"], "Only where", { placeholder: "everywhere" })}
    </div>
    <div class="row">
      ${form.field([...path, kind], label, { set })}
      ${kind === "transfer" ? form.field([...path, "ambient"], "Ambient value", { placeholder: "0" }) : nothing}
    </div>
  `;
  const raise = () => form.set(list, entries.toSpliced(index - 1, 2, entries[index], entries[index - 1]));
  const tools = html`<button
    class="quiet square"
    aria-label="Move condition ${index + 1}${whose} up"
    title="Move up"
    @click=${raise}
  >
    ${icons.up}
  </button>`;
  return form.entry(path, `Condition ${index + 1}${whose}`, content, index > 0 ? tools : nothing);
}

/** The entries of a list of conditions. `whose` follows their names, as in " for oxygen". */
export function conditions(form: Form, list: Path, whose = "") {
  const { length } = listOf(form.value(...list));
  return [
    Array.from({ length }, (_, index) => condition(form, list, index, whose)),
    form.add(`Add a condition${whose}`, [...list, length], { value: 0 }),
  ];
}

export function boundarySection(form: Form) {
  const derived = form.problem.boundary === undefined && form.problem.exact !== undefined;
  return html`
    <p class="hint">
      ${
        derived
          ? "With no conditions, the whole boundary takes its value from the exact solution."
          : "The first condition that matches wins. Where none does, nothing diffuses through the boundary."
      }
    </p>
    ${conditions(form, ["boundary"])}
  `;
}
