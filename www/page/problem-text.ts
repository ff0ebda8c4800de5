// A problem as the text of its file.

import { fileFields } from "../shared/files.ts";
import { isObject, pathText, valueAt, withValue, type Json, type JsonObject } from "../shared/json.ts";

const LINE_LENGTH = 72;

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

/** The files that a problem carries. A stand-in names its field, so that it survives the renaming of a table. */
const carriedFiles = (problem: JsonObject) =>
  fileFields(problem)
    .map((field) => ({
      path: [...field, "base64"],
      content: valueAt(problem, [...field, "base64"]),
      standIn: `(the file of ${pathText(field)}, left out here)`,
    }))
    .filter(({ content }) => content);

/** The text to edit: megabytes of base64 would only be in the way. */
export const editableText = (problem: JsonObject) =>
  problemText(
    carriedFiles(problem).reduce((shown, { path, standIn }) => withValue(shown, path, standIn), problem),
  );

/** Puts back each file that `editableText` left out, from the first of `earlier` that has it. */
export function withFilesOf(edited: JsonObject, earlier: readonly JsonObject[]): JsonObject {
  const known = earlier.flatMap(carriedFiles).filter(({ content, standIn }) => content !== standIn);
  return carriedFiles(edited).reduce(
    (whole, { path, content }) =>
      withValue(whole, path, known.find(({ standIn }) => standIn === content)?.content ?? content),
    edited,
  );
}
