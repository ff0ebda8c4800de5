// The fields of a diffusion or a conductivity, which may depend on the direction.

import { html, nothing } from "lit";
import { listOf, pathText, type Json, type Path } from "../../shared/json.ts";
import type { Choice } from "../method-choices.ts";
import { fieldsByRegion } from "./by-region.ts";
import { axisNames, type Form } from "./form.ts";

const shapes: Choice[] = [
  [0, "The same in all"],
  [1, "One for each axis"],
  [2, "A full tensor"],
];

/** 0 for one formula, 1 for the diagonal, and 2 for a list of rows. */
const rankOf = (tensor: Json | undefined) =>
  Array.isArray(tensor) ? 1 + Number(tensor.some(Array.isArray)) : 0;

/** The same diagonal in another rank or dimension. */
export function reshaped(tensor: Json, dimension: number, rank = rankOf(tensor)): Json {
  const given = Array.isArray(tensor)
    ? tensor.map((row, i) => (Array.isArray(row) ? listOf(row)[i] : row))
    : [tensor];
  const diagonal = Array.from({ length: dimension }, (_, axis) => given[axis] ?? given[0] ?? 1);
  if (rank === 0) return diagonal[0];
  return rank === 1
    ? diagonal
    : diagonal.map((value, row) => diagonal.map((_, column) => (column === row ? value : 0)));
}

export function tensorFields(form: Form, path: Path, name: string, symbol: string, placeholder = "") {
  const given = form.value(...path);
  const rank = rankOf(given);
  const choose = (next: string | number) =>
    form.set(path, reshaped(given ?? 1, form.dimension, Number(next)));
  const shape =
    form.dimension > 1 || rank > 0
      ? form.pick(`${pathText(path)}-shape`, "Directions", shapes, rank, choose)
      : nothing;
  if (rank === 0)
    return html`<div class="row">
      ${fieldsByRegion(form, path, `${name} ${symbol}`, form.value(path[path.length - 1]) ?? 0, { placeholder })}
      ${shape}
    </div>`;
  if (rank === 1) return [form.vector(path, (axis) => `${name} ${symbol} along ${axis}`), shape];
  return [
    listOf(given).map((_, row) =>
      form.vector([...path, row], (axis) => `${name} ${symbol} ${axisNames[row] ?? row}${axis}`),
    ),
    shape,
  ];
}
