// --set path=value

import {
  isObject,
  pathText,
  valueAt,
  withValue,
  type Json,
  type JsonObject,
  type Path,
} from "../shared/json";
import { withoutStaleReference } from "../shared/reference";
import { badInput } from "../solver/error";

/** The key as the file has it, in whatever letter case; a number counts as an index where the file has a list. */
function resolveKey(parent: Json | undefined, key: string, path: Path): string | number {
  if (/^\d+$/.test(key)) {
    const length = Array.isArray(parent) ? parent.length : 0;
    if (Number(key) <= length && (parent === undefined || Array.isArray(parent))) return Number(key);
    throw badInput(`--set: ${pathText(path)} has no entry ${key}. It has ${length}, counted from 0.`);
  }
  if (Array.isArray(parent))
    throw badInput(`--set: ${pathText(path)} is a list. Pick an entry, as in ${pathText(path)}[0].`);
  if (!isObject(parent) || Object.hasOwn(parent, key)) return key;
  return Object.keys(parent).find((known) => known.toLowerCase() === key.toLowerCase()) ?? key;
}

function readPath(problem: JsonObject, text: string): Path {
  if (!/^[^.[\]]+(\.[^.[\]]+|\[\d+\]){0,16}$/.test(text)) {
    throw badInput(`--set: "${text}" is not a path such as stop.tolerance or boundary[0].value.`);
  }
  const path: (string | number)[] = [];
  for (const key of text.split(/[.[\]]+/).filter(Boolean))
    path.push(resolveKey(valueAt(problem, path), key, path));
  return path;
}

/** JSON where it is JSON, and otherwise text such as a formula. */
function readValue(text: string, path: Path): Json | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    if (/^[[{]/.test(text))
      throw badInput(`--set: the value of ${pathText(path)} is not JSON. Quote it for your shell.`);
    return /^[+-]?(\d+\.?|\.\d)\d*(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
  }
}

/** A new parameter that nothing uses is a misspelt old one, and would silently change nothing. */
function refuseUnusedParameter(before: JsonObject, after: JsonObject): void {
  const names = (problem: JsonObject) => Object.keys(valueAt(problem, ["parameters"]) ?? {});
  for (const name of names(after).filter((name) => !names(before).includes(name))) {
    const rest = { ...withValue(after, ["parameters", name], undefined), title: null, notes: null };
    if (JSON.stringify(rest).toLowerCase().includes(name.toLowerCase())) continue;
    throw badInput(
      `--set: no formula uses a parameter "${name}". The problem has: ${names(before).join(", ") || "none"}.`,
    );
  }
}

export function applySettings(problem: JsonObject, settings: string[]): JsonObject {
  let changed = problem;
  for (const setting of settings) {
    const [, left, right] = /^([^=]*)=(.+)$/s.exec(setting) ?? [];
    if (!right) throw badInput(`--set needs path=value, as in stop.tolerance=1e-4, not "${setting}".`);
    const path = readPath(changed, left.trim());
    const value = readValue(right.trim(), path);
    const slider = path.length === 2 && path[0] === "parameters" && isObject(valueAt(changed, path));
    changed = withValue(
      changed,
      slider && value !== undefined && !isObject(value) ? [...path, "value"] : path,
      value,
    );
  }
  refuseUnusedParameter(problem, changed);
  return withoutStaleReference(changed, problem);
}
