// The folder of --out. It never holds files of two runs.

import { accessSync, constants, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { badInput } from "../solver/error";
import { causeOf } from "./file-errors";

const fieldFile = (step: number) => `solution-${String(step).padStart(4, "0")}.vtu`;

const remove = (file: string) => rmSync(file, { force: true });

/** The folder is checked before the run. A write that fails later is recorded in `failure`, and the run goes on. */
export class OutputFolder {
  failure?: string;
  #cleared = false;

  constructor(private readonly path: string) {
    try {
      mkdirSync(path, { recursive: true });
      accessSync(path, constants.W_OK);
    } catch (error) {
      throw badInput(`--out: cannot write to the folder ${path}: ${causeOf(error)}.`);
    }
  }

  /** The first write removes an earlier run's files, so a problem that is refused leaves them alone. */
  readonly write = (name: string, content: Uint8Array | string): void => {
    if (!this.#cleared) for (const old of this.#earlierFiles()) this.#attempt("remove", old, remove);
    this.#cleared = true;
    this.#attempt("write", name, (file) => writeFileSync(file, content));
  };

  /** A run numbers its VTU files from 0 without a gap. Any beyond a gap are not its own. */
  #earlierFiles(): string[] {
    const names = ["result.json", "convergence.csv", "history.csv", "lines.csv", "solution.pvd"];
    for (let step = 0; existsSync(join(this.path, fieldFile(step))); step++) names.push(fieldFile(step));
    return names;
  }

  #attempt(verb: string, name: string, action: (file: string) => void): void {
    const file = join(this.path, name);
    try {
      action(file);
    } catch (error) {
      this.failure ??= `--out: cannot ${verb} ${file}: ${causeOf(error)}.`;
    }
  }
}
