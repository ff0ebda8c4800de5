// Code that takes no noticeable time is optimised for size, and the rest for speed. Stable Rust sets this only per
// crate, but LLVM takes a list of functions. Their symbols come from a first, unoptimised build.

import { functionNames } from "./binary.js";
import { pathsOf } from "./symbols.js";

/** Prefixes of Rust paths, without generic arguments. */
const coldPaths = [
  ...["law", "physics", "problem", "output", "wasm", "run", "error"].map((name) => `goalmesh::${name}::`),
  ...["syntax", "print", "derivative", "simplify", "separate", "expr", "unknowns"].map(
    (name) => `goalmesh::formula::${name}::`,
  ),
  ...["gmsh", "outline", "boxes", "named"].map((name) => `goalmesh::mesh::${name}::`),
  ...[
    "assessment",
    "cycle",
    "goals",
    "primal",
    "rescue",
    "stopping",
    "timeline",
    "watch",
    "readings",
    "slab",
  ].map((name) => `goalmesh::adapt::${name}::`),
  ...["model", "group", "build_up", "growth", "relaxation", "units", "newton", "features"].map(
    (name) => `goalmesh::solve::${name}::`,
  ),
  ...["curve", "flow", "mean", "reference", "request", "target", "point", "reaction"].map(
    (name) => `goalmesh::goal::${name}::`,
  ),
  ...["features", "graph", "extent"].map((name) => `goalmesh::formula::${name}::`),
  ...["variants", "enriched", "sweep"].map((name) => `goalmesh::estimate::${name}::`),
  ...["collocation", "lagrange::Lagrange::new"].map((name) => `goalmesh::fem::${name}`),
  "base64::",
  "core::num::",
  "core::iter::adapters::GenericShunt",
  "core::iter::adapters::try_process",
  "core::fmt::",
  "robust::",
  "goalmesh::fem::quadrature::Rule::symmetric",
  "goalmesh::fem::quadrature::Rule::collapsed",
  "core::slice::sort::stable::",
  "core::slice::sort::unstable::ipnsort",
  "core::slice::sort::unstable::quicksort::",
  "core::slice::sort::unstable::heapsort::",
  "core::slice::sort::shared::pivot::",
  "core::ptr::drop_in_place",
  "core::ptr::drop_glue",
  "core::str::",
  "alloc::str::",
  "hashbrown::raw::RawTable::reserve_rehash",
  "fenris_quadrature::",
  "serde",
  "spade::",
];

/**
 * The symbols whose paths start with one of the prefixes. Throws if a prefix in this crate matches none, since the
 * module would otherwise grow without notice.
 * @param {string[]} symbols
 * @param {string[]} prefixes
 */
export function coldSymbols(symbols, prefixes = coldPaths) {
  const unmatched = new Set(prefixes.filter((prefix) => prefix.startsWith("goalmesh::")));
  const cold = symbols.filter((symbol) => {
    const paths = pathsOf(symbol);
    const matching = prefixes.filter((prefix) => paths.some((path) => path.startsWith(prefix)));
    for (const prefix of matching) unmatched.delete(prefix);
    return matching.length > 0;
  });
  if (unmatched.size > 0) {
    throw new Error(
      `No function matches these paths in scripts/cold.js: ${[...unmatched].join(", ")}. ` +
        "If a module was renamed or removed, change the list. Otherwise scripts/symbols.js cannot read this compiler's symbols.",
    );
  }
  return cold;
}

/**
 * The content of the file for LLVM's `-forceattrs-csv-path`.
 * @param {Uint8Array<ArrayBuffer>} wasm A module with its name section.
 */
export function coldFunctions(wasm) {
  // LLVM adds suffixes such as `.llvm.123` to symbols, which the next build will not repeat.
  const symbols = new Set(
    [...functionNames(new WebAssembly.Module(wasm)).values()].map((name) =>
      name.replace(/(\.llvm)?\.\d+$/, ""),
    ),
  );
  return coldSymbols([...symbols])
    .map((symbol) => `${symbol},minsize\n`)
    .join("");
}

/** What LLVM says of each listed function that rustc had already inlined. */
export const listedButInlined = /^Function in CSV file at line \d+ does not exist/;
