import { parseArgs } from "node:util";
import { badInput } from "../solver/error";

export const help = `Solves a transport problem until one number, the goal, is known to a tolerance.

Usage:
  goalmesh solve PROBLEM [--json] [--set path=value]... [--out FOLDER]
  goalmesh list

PROBLEM is a problem file, - for standard input, or a name from "goalmesh list".

Options:
  --json            print only the result, as JSON
  --set path=value  change a field: --set stop.tolerance=1e-4, --set "velocity=[1, 0]",
                    --set "boundary[0].value=sin(y)"; the value null removes the field
  --out FOLDER      write result.json, CSV tables, and the fields for ParaView
  -h, --help        print this text
  -v, --version     print the version

Ctrl-C ends the run and keeps its finished cycles.
Exit status: 2 for bad input, 1 for a run that failed, otherwise 0.`;

export interface SolveCommand {
  name: "solve";
  problem: string;
  json: boolean;
  settings: string[];
  out?: string;
}

const options = {
  json: { type: "boolean" },
  set: { type: "string", multiple: true },
  out: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const misuse = (message: string) => badInput(`${message} See "goalmesh --help".`);

function parse(args: string[]) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node's first sentence names the option; the rest is about its own conventions.
    throw misuse(`${(error as Error).message.split(/\.\s/)[0]}.`);
  }
}

export function readArguments(args: string[]): SolveCommand | { name: "list" | "help" | "version" } {
  const { values, positionals } = parse(args);
  const [name, problem, ...surplus] = positionals;
  if (values.help || name === "help" || args.length === 0) return { name: "help" };
  if (values.version) return { name: "version" };
  if (name === "list") {
    if (args.length > 1) throw misuse('"list" takes nothing more.');
    return { name };
  }
  if (name !== "solve") throw misuse(`The commands are "solve" and "list"${name ? `, not "${name}"` : ""}.`);
  if (!problem) throw misuse("Name the problem, as in: goalmesh solve hump.");
  if (surplus.length > 0)
    throw misuse(`"${surplus[0]}" is one word too many. Put quotes around text with spaces.`);
  if (values.out === "") throw misuse("--out needs a folder.");
  return { name, problem, json: values.json ?? false, settings: values.set ?? [], out: values.out };
}
