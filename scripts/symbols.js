// The functions of a WebAssembly module, and the Rust paths that their mangled symbols stand for.

import { pathsOfV0 } from "./symbols-v0.js";

/**
 * The function names in a module's name section.
 * @param {Uint8Array<ArrayBuffer>} wasm
 */
export function functionNames(wasm) {
  const [section] = WebAssembly.Module.customSections(new WebAssembly.Module(wasm), "name");
  const bytes = Buffer.from(section ?? []);
  let at = 0;
  /** An unsigned LEB128 number. @returns {number} */
  const number = () => (bytes[at] < 128 ? bytes[at++] : bytes[at++] - 128 + 128 * number());
  const functionSubsection = 1;
  while (at < bytes.length) {
    const [id, size] = [number(), number()];
    if (id === functionSubsection) {
      return Array.from({ length: number() }, () => {
        const [, length] = [number(), number()];
        return bytes.toString("utf8", at, (at += length));
      });
    }
    at += size;
  }
  return [];
}

/** @param {string} symbol In the legacy mangling: `_ZN`, parts with their lengths, a hash, and `E`. */
function pathsOfLegacy(symbol) {
  const parts = [];
  for (let rest = symbol.slice("_ZN".length), length; (length = /^\d+/.exec(rest)?.[0]);) {
    parts.push(rest.slice(length.length, length.length + Number(length)));
    rest = rest.slice(length.length + Number(length));
  }
  return parts
    .join("::")
    .replaceAll("..", "::")
    .replace(/^_?\$LT\$/, "")
    .split("$u20$as$u20$")
    .map((path) => path.replace(/\$LT\$[A-Z](\$C\$[A-Z])*\$GT\$/g, ""));
}

/**
 * How the path of a function starts, such as `crate::module::Type::method`. A method of a trait has two paths, that
 * of the type and that of the trait. A symbol that Rust has not mangled has none.
 * @param {string} symbol
 * @returns {string[]}
 */
export function pathsOf(symbol) {
  if (symbol.startsWith("_ZN")) return pathsOfLegacy(symbol);
  return /^_R[A-Z]/.test(symbol) ? pathsOfV0(symbol) : [];
}
