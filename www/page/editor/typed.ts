// Between what is typed in a field and what stands in the problem.

import { noChange } from "lit";
import { Directive, directive, type PropertyPart } from "lit/directive.js";
import { listOf, same, textOf, type Json } from "../../shared/json.ts";
import { numberText } from "../problem-text.ts";

/** How a kind of field is read and written. An empty field is absent from the problem. */
export interface FieldCodec {
  read(text: string): Json | undefined;
  write(value: Json | undefined): string;
}

const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

export const plainText: FieldCodec = { read: (text) => text || undefined, write: textOf };

/** A plain number is stored as one. All else stays as typed, for the solver to read or to refuse. */
export const formula: FieldCodec = {
  read: (text) =>
    NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : text.trim() ? text : undefined,
  write: (value) => (typeof value === "number" ? numberText(value) : textOf(value)),
};

/** Cuts at semicolons if there are any, else at commas outside brackets, else at spaces between numbers. */
function coordinatesOf(line: string): string[] {
  if (line.includes(";")) return line.split(";");
  const parts = [""];
  let depth = 0;
  for (const character of line) {
    depth += Number(character === "(") - Number(character === ")");
    if (character === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  const words = line.trim().split(/\s+/);
  return parts.length === 1 && words.every((word) => NUMBER.test(word)) ? words : parts;
}

/** One point on each line. */
export const points: FieldCodec = {
  read(text) {
    const lines = text.split("\n").filter((line) => line.trim());
    const list = lines.map((line) => coordinatesOf(line).map((part) => formula.read(part.trim()) ?? ""));
    return list.length > 0 ? list : undefined;
  },
  write: (value) =>
    listOf(value)
      .map((point) => (Array.isArray(point) ? point : [point]).map(formula.write))
      .map((parts) => parts.join(parts.some((part) => part.includes(",")) ? "; " : ", "))
      .join("\n"),
};

/** Names with commas between them. */
export const words: FieldCodec = {
  read: (text) => (text.trim() ? text.split(",").map((word) => word.trim()) : undefined),
  write: (value) => listOf(value).map(textOf).join(", "),
};

class TypedDirective extends Directive {
  render(value: Json | undefined, codec: FieldCodec): string {
    return codec.write(value);
  }

  override update(part: PropertyPart, [value, codec]: [Json | undefined, FieldCodec]) {
    const field = part.element as HTMLInputElement;
    if (!same(codec.read(field.value), value)) field.value = this.render(value, codec);
    return noChange;
  }
}

/** Binds a field's `.value`, but leaves what is typed alone while it means the same: "1e-" may go on to "1e-6". */
export const typed = directive(TypedDirective);
