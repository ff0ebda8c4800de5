// The Rust paths that mangled symbols stand for.

import { pathsOfV0 } from "./symbols-v0.js";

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
