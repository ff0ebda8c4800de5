#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { version } from "../../package.json";
import { messageOf, SolverError } from "../solver/error";
import { builtInProblems } from "../solver/problems";
import { help, readArguments } from "./arguments";
import { solveCommand } from "./solve";
import { print, tell } from "./terminal";

function list(): void {
  const width = Math.max(...[...builtInProblems.keys()].map((name) => name.length));
  for (const [name, { title }] of builtInProblems) print(`${name.padEnd(width)}  ${title ?? ""}`);
}

// By default V8 optimises every function that is at all warm, which costs a short run more than it gains.
setFlagsFromString("--wasm-tiering-budget=30000000");
// It also compiles each function at its first call. All at once, that is shared among the cores while the worker boots.
setFlagsFromString("--no-wasm-lazy-compilation");

try {
  const command = readArguments(process.argv.slice(2));
  if (command.name === "solve") {
    const status = await solveCommand(command);
    process.exitCode ||= status;
  } else if (command.name === "list") list();
  else print(command.name === "version" ? version : help);
} catch (error) {
  tell(`goalmesh: ${messageOf(error)}`);
  process.exitCode = error instanceof SolverError && error.field !== null ? 2 : 1;
}
