// The fields of a problem that name or carry another file: a mesh, and tables.

import { objectOf, valueAt, type JsonObject, type Path } from "./json.ts";

/** Each holds a file's name, or the file as `{ base64 }`. */
export function fileFields(problem: JsonObject): Path[] {
  const tables = Object.keys(objectOf(problem.tables)).map((name) => ["tables", name, "csv"]);
  return [["domain", "gmsh"], ...tables].filter((path) => valueAt(problem, path));
}

/** The files that must come with the problem, each with a field that names it. */
export function namedFiles(problem: JsonObject): Map<string, Path> {
  const named = new Map<string, Path>();
  for (const path of fileFields(problem)) {
    const name = valueAt(problem, path);
    if (typeof name === "string" && !named.has(name)) named.set(name, path);
  }
  return named;
}
