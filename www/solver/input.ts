// From what a caller passes to the bytes that the solver reads.

import { badInput, messageOf, SolverError } from "./error";
import { builtInProblems } from "./problems";
import type { Files, Input, UncheckedSource } from "./types";

function bytesOf(content: unknown): Uint8Array | undefined {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content))
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  return content instanceof ArrayBuffer ? new Uint8Array(content) : undefined;
}

/** JSON would write NaN as null and leave out a function, and the solver would take the field to be absent. */
function refuseLoss(key: string, value: unknown): unknown {
  const lost = typeof value === "function" || (typeof value === "number" && !Number.isFinite(value));
  if (!lost) return value;
  const kind = typeof value === "function" ? "a function" : String(value);
  throw badInput(`"${key}" is ${kind}. Give a finite number, or a formula as text.`);
}

export function builtInProblem(name: string) {
  const problem = builtInProblems.get(name.toLowerCase());
  if (problem) return problem;
  const names = [...builtInProblems.keys()].join(", ");
  throw badInput(`There is no built-in problem "${name.slice(0, 80)}". There are: ${names}.`);
}

export function problemBytes(problem: UncheckedSource): Uint8Array {
  const source = typeof problem === "string" && /^[\w.-]+$/.test(problem) ? builtInProblem(problem) : problem;
  try {
    return bytesOf(source) ?? new TextEncoder().encode(JSON.stringify(source ?? null, refuseLoss));
  } catch (error) {
    throw error instanceof SolverError ? error : badInput(`The problem is not JSON: ${messageOf(error)}`);
  }
}

export function toInput(problem: UncheckedSource, files: Files = {}): Input {
  const entries = Object.entries(files).map(([name, content]) => {
    const bytes = bytesOf(content);
    if (!bytes) throw badInput(`Give the file "${name}" as a Uint8Array, an ArrayBuffer or text.`);
    return [name, bytes] as const;
  });
  return { bytes: problemBytes(problem), files: Object.fromEntries(entries) };
}
