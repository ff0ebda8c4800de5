// From the PROBLEM argument to a problem with its mesh file.

import { createReadStream, existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Readable } from "node:stream";
import { objectOf } from "../shared/json";
import { instantiate } from "../generated/bindings";
import { isErrorData, SolverError, toSolverError } from "../solver/error";
import { problemBytes } from "../solver/input";
import { compiledModule } from "../solver/node/start";
import { builtInProblems } from "../solver/problems";
import type { Input } from "../solver/types";
import { applySettings } from "./settings";

/** Above the solver's own limits, which have the better messages. This one ends an endless stream. */
const mostBytes = 300e6;

const causes: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EEXIST: "a file has that name",
};

export const causeOf = (error: unknown) =>
  causes[(error as NodeJS.ErrnoException).code ?? ""] ?? (error as Error).message;

async function readAll(open: () => Readable, name: string, field: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of open()) {
      size += chunk.length;
      if (size > mostBytes) throw new Error(`it is larger than ${mostBytes / 1e6} MB`);
      chunks.push(chunk);
    }
  } catch (error) {
    throw new SolverError(`Cannot read ${name}: ${causeOf(error)}.`, field);
  }
  return Buffer.concat(chunks);
}

/** A file wins over a built-in problem of its name; a folder, such as an earlier --out, does not. */
async function readProblem(name: string): Promise<Uint8Array> {
  if (name === "-") return readAll(() => process.stdin, "standard input", "");
  const isFile = existsSync(name) && !statSync(name).isDirectory();
  if (!isFile && builtInProblems.has(name.toLowerCase())) return problemBytes(name);
  if (!existsSync(name))
    throw new SolverError(`${name} is neither a file nor a problem from "goalmesh list".`, "");
  return readAll(() => createReadStream(name), name, "");
}

export async function loadProblem(name: string, settings: string[]): Promise<Input> {
  let bytes = await readProblem(name);
  const { normalize, neededFile } = await instantiate(compiledModule());
  try {
    if (settings.length > 0)
      bytes = problemBytes(applySettings(objectOf(JSON.parse(normalize(bytes))), settings));
    const mesh = neededFile(bytes);
    if (!mesh) return { bytes, files: {} };
    const path = resolve(dirname(name), mesh);
    return { bytes, files: { [mesh]: await readAll(() => createReadStream(path), path, "domain.gmsh") } };
  } catch (error) {
    throw isErrorData(error) ? toSolverError(error) : error;
  }
}
