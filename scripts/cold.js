// Code that takes no noticeable time is optimised for size, and the rest for speed. Stable Rust sets this only per
// crate, but LLVM takes a list of functions. Their symbols come from a first, unoptimised build.

/** Prefixes of Rust paths. */
const coldPaths = [
  ...["problem", "output", "wasm", "run", "error"].map((name) => `goalmesh::${name}::`),
  ...["syntax", "print", "derivative", "simplify", "separate", "expr"].map(
    (name) => `goalmesh::formula::${name}::`,
  ),
  ...["gmsh", "outline", "boxes", "named"].map((name) => `goalmesh::mesh::${name}::`),
  "goalmesh::fem::quadrature::Rule::symmetric",
  "goalmesh::fem::quadrature::Rule::collapsed",
  "core::slice::sort::stable::",
  "core::slice::sort::unstable::ipnsort",
  "core::slice::sort::unstable::quicksort::",
  "core::slice::sort::unstable::heapsort::",
  "core::slice::sort::shared::pivot::",
  "core::ptr::drop_in_place",
  "core::str::",
  "alloc::str::",
  "hashbrown::raw::RawTable<T,A>::reserve_rehash",
  "fenris_quadrature::",
  "serde",
  "spade::",
];

/**
 * The path in a mangled symbol. For a method of a trait, that of the type, or else of the trait.
 * @param {string} symbol
 */
function pathsOf(symbol) {
  const parts = [];
  for (let rest = symbol.slice("_ZN".length), length; (length = /^\d+/.exec(rest)?.[0]);) {
    parts.push(rest.slice(length.length, length.length + Number(length)));
    rest = rest.slice(length.length + Number(length));
  }
  const path = parts
    .join("::")
    .replaceAll("..", "::")
    .replaceAll("$LT$", "<")
    .replaceAll("$GT$", ">")
    .replaceAll("$C$", ",");
  return path.replace(/^_?</, "").split("$u20$as$u20$");
}

/**
 * The content of the file for LLVM's `-forceattrs-csv-path`.
 * @param {Buffer} wasm A module with its name section.
 */
export function coldFunctions(wasm) {
  const symbols = new Set(wasm.toString("latin1").match(/_ZN[\w$.]+?17h[0-9a-f]{16}E/g));
  const isCold = (/** @type {string} */ symbol) =>
    pathsOf(symbol).some((path) => coldPaths.some((cold) => path.startsWith(cold)));
  return [...symbols]
    .filter(isCold)
    .map((symbol) => `${symbol},minsize\n`)
    .join("");
}

/** What LLVM says of each listed function that rustc had already inlined. */
export const listedButInlined = /^Function in CSV file at line \d+ does not exist/;
