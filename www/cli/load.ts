// From the PROBLEM argument to a problem with the files that it names.

import { createReadStream, existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { namedFiles } from "../shared/files";
import { objectOf, pathText } from "../shared/json";
import { instantiate } from "../generated/bindings";
import { isErrorData, SolverError, toSolverError } from "../solver/error";
import { problemBytes } from "../solver/input";
import { compiledModule } from "../solver/node/start";
import { builtInProblems } from "../solver/problems";
import type { Input } from "../solver/types";
import { causeOf } from "./file-errors";
import { applySettings } from "./settings";

/** The solver's limit for a Gmsh file, the largest that it reads. It also ends an endless stream. */
const mostBytes = 500e6;

function checkSize(bytes: number): void {
  if (bytes > mostBytes) throw new Error(`it is larger than ${mostBytes / 1e6} MB`);
}

/** Reads a file, or standard input if `path` is null. */
async function readAll(path: string | null, field: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (path !== null) checkSize(statSync(path).size);
    for await (const chunk of path === null ? process.stdin : createReadStream(path)) {
      checkSize((size += chunk.length));
      chunks.push(chunk);
    }
  } catch (error) {
    throw new SolverError(`Cannot read ${path ?? "standard input"}: ${causeOf(error)}.`, field);
  }
  return Buffer.concat(chunks);
}

/** A file wins over a built-in problem of its name; a folder, such as an earlier --out, does not. */
async function readProblem(name: string): Promise<Uint8Array> {
  if (name === "-") return readAll(null, "");
  const isFile = existsSync(name) && !statSync(name).isDirectory();
  if (!isFile && builtInProblems.has(name.toLowerCase())) return problemBytes(name);
  if (!existsSync(name))
    throw new SolverError(`${name} is neither a file nor a problem from "goalmesh list".`, "");
  return readAll(name, "");
}

export async function loadProblem(name: string, settings: string[]): Promise<Input> {
  let bytes = await readProblem(name);
  const { normalize } = await instantiate(compiledModule());
  try {
    let problem = objectOf(JSON.parse(normalize(bytes)));
    if (settings.length > 0) bytes = problemBytes((problem = applySettings(problem, settings)));
    const files: [string, Uint8Array][] = [];
    for (const [file, field] of namedFiles(problem))
      files.push([file, await readAll(resolve(dirname(name), file), pathText(field))]);
    return { bytes, files: Object.fromEntries(files) };
  } catch (error) {
    throw isErrorData(error) ? toSolverError(error) : error;
  }
}
