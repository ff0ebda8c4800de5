// Reading and changing a problem file that has not been checked. Changes make copies.

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

/** Keys and indices from the top of a file down to a field. */
export type Path = readonly (string | number)[];

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export const objectOf = (value: unknown): JsonObject => (isObject(value) ? value : {});

export const listOf = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);

/** A field as it would be typed: strings bare, and nothing for what is absent. */
export function textOf(value: Json | undefined): string {
  if (value === undefined || value === null) return "";
  return typeof value === "string" ? value : JSON.stringify(value);
}

export function valueAt(root: unknown, path: Path): Json | undefined {
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as JsonObject)[key];
  }
  return value as Json | undefined;
}

function replaced(parent: Json | undefined, path: Path, value: Json | undefined): Json | undefined {
  const [key, ...rest] = path;
  if (key === undefined) return value;
  const old = valueAt(parent, [key]);
  if (old === undefined && value === undefined) return parent;
  const child = replaced(old, rest, value);
  if (typeof key === "number") {
    const list = [...listOf(parent)];
    if (child === undefined) list.splice(key, 1);
    else list[key] = child;
    return list;
  }
  const entries = Object.entries({ ...objectOf(parent), [key]: child });
  return Object.fromEntries(entries.filter(([, kept]) => kept !== undefined)) as JsonObject;
}

/** A copy with one field set, or removed if `value` is undefined. All else stays, in its order. */
export function withValue(root: JsonObject, path: Path, value: Json | undefined): JsonObject {
  return objectOf(replaced(root, path, value));
}

/** A copy without some of its top-level fields. */
export const without = (root: JsonObject, ...keys: string[]): JsonObject =>
  Object.fromEntries(Object.entries(root).filter(([key]) => !keys.includes(key)));

/** A path as the solver's messages write it: `boundary[0].value`. */
export function pathText(path: Path): string {
  return path
    .map((key, index) => (typeof key === "number" ? `[${key}]` : index > 0 ? `.${key}` : key))
    .join("");
}

/** Whether two values hold the same, whatever the order of their keys. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => same(valueAt(a, [key]), valueAt(b, [key])));
}

/** JSON that is safe inside a script element. */
export const scriptJson = (value: unknown) => JSON.stringify(value).replaceAll("<", "\\u003c");
