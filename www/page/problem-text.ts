// A problem as the text of its file.

import { isObject, valueAt, withValue, type Json, type JsonObject } from "../shared/json.ts";

const LINE_LENGTH = 72;
const MESH = ["domain", "gmsh", "base64"];
const MESH_STAND_IN = "(the mesh, left out here)";

/** 1e-6 rather than 0.000001. */
export const numberText = (number: number) =>
  number !== 0 && Math.abs(number) < 1e-3 ? number.toExponential() : String(number);

function print(value: Json, indent: string, room: number): string {
  if (typeof value === "number") return numberText(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const object = isObject(value);
  const inner = `${indent}  `;
  const parts = Object.entries(value).map(([key, part]) => {
    const name = object ? `${JSON.stringify(key)}: ` : "";
    return name + print(part, inner, LINE_LENGTH - inner.length - name.length);
  });
  if (parts.length === 0) return object ? "{}" : "[]";
  const line = object ? `{ ${parts.join(", ")} }` : `[${parts.join(", ")}]`;
  if (line.length <= room && !line.includes("\n")) return line;
  return `${object ? "{" : "["}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${object ? "}" : "]"}`;
}

/** JSON with what fits on one line on one line. */
export const problemText = (problem: JsonObject) => `${print(problem, "", 0)}\n`;

/** The text to edit: megabytes of mesh would only be in the way. */
export const editableText = (problem: JsonObject) =>
  problemText(valueAt(problem, MESH) ? withValue(problem, MESH, MESH_STAND_IN) : problem);

/** Puts back the mesh that `editableText` left out, from the first of `earlier` that has one. */
export function withMeshOf(edited: JsonObject, earlier: readonly JsonObject[]): JsonObject {
  if (valueAt(edited, MESH) !== MESH_STAND_IN) return edited;
  const mesh = earlier.map((problem) => valueAt(problem, MESH)).find((one) => one && one !== MESH_STAND_IN);
  return withValue(edited, MESH, mesh ?? MESH_STAND_IN);
}
