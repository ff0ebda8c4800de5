// The WebAssembly module, from the packed copy inside the script. Nothing is fetched, so no server can get it wrong.

import { messageOf, SolverError } from "../error";
import { moduleBytes } from "./bytes-small";

const emptyModule = [0, 97, 115, 109, 1, 0, 0, 0];

/** A module that declares one function type, () → v128. */
const simdModule = [...emptyModule, 1, 5, 1, 96, 0, 1, 123];

const browsers = "Use Chrome or Edge 111, Firefox 121, Safari 16.4, or a later version.";

function checkSupport(): void {
  if (typeof WebAssembly !== "object") {
    throw new SolverError(
      "WebAssembly is turned off in this browser. Turn it on for this site, or use another browser.",
    );
  }
  try {
    new WebAssembly.Module(new Uint8Array(emptyModule));
  } catch {
    throw new SolverError(
      "This page's content security policy forbids WebAssembly. Its owner can add 'wasm-unsafe-eval' to script-src, or show embed.html in an iframe.",
    );
  }
  if (!WebAssembly.validate(new Uint8Array(simdModule))) {
    throw new SolverError(`This browser has no WebAssembly SIMD. ${browsers}`);
  }
}

async function compile(): Promise<WebAssembly.Module> {
  checkSupport();
  try {
    return await WebAssembly.compile(await moduleBytes());
  } catch (error) {
    throw new SolverError(`This browser cannot load the solver (${messageOf(error)}). ${browsers}`);
  }
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiled once: all workers share its machine code, and what the browser has optimised in it. */
export const compiledModule = () => (compiled ??= compile());
