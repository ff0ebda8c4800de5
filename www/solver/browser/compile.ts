// The WebAssembly module, from the packed copy inside the script. Nothing is fetched, so no server can get it wrong.

import payload from "../../generated/payload";
import { messageOf, SolverError } from "../error";
import { unpack } from "./lzma";

const emptyModule = [0, 97, 115, 109, 1, 0, 0, 0];

/** A module that declares one function type, () → v128. */
const simdModule = [...emptyModule, 1, 5, 1, 96, 0, 1, 123];

const browsers = "Use Chrome or Edge 99, Firefox 114, Safari 16.4, or a later version.";

async function checkSupport(): Promise<void> {
  if (typeof WebAssembly !== "object") {
    throw new SolverError(
      "WebAssembly is turned off in this browser. Turn it on for this site, or use another browser.",
    );
  }
  await WebAssembly.compile(new Uint8Array(emptyModule)).catch(() => {
    throw new SolverError(
      "This page's content security policy forbids WebAssembly. Its owner can add 'wasm-unsafe-eval' to script-src, or show embed.html in an iframe.",
    );
  });
  if (!WebAssembly.validate(new Uint8Array(simdModule))) {
    throw new SolverError(`This browser has no WebAssembly SIMD. ${browsers}`);
  }
}

async function compile(): Promise<WebAssembly.Module> {
  await checkSupport();
  const text = atob(payload);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  try {
    return await WebAssembly.compile(await unpack(packed));
  } catch (error) {
    throw new SolverError(`This browser cannot load the solver (${messageOf(error)}). ${browsers}`);
  }
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiled once: all workers share its machine code, and what the browser has optimised in it. */
export const compiledModule = () => (compiled ??= compile());
