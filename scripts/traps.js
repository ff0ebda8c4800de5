// Each of Rust's thousands of checks, such as those of an index, has its own message and place in the source. They
// make a twelfth of the packed module. A release build keeps every check, but a failed one traps without a message.
// A quick build and a native one name the line.

import { dataSegments, replaceBodies } from "./binary.js";

/** Prefixes of the names that wasm-bindgen writes, less the crate's hash. */
const reporters = [
  "core::panicking::",
  "core::slice::index::slice_index_fail",
  "core::slice::copy_from_slice_impl::len_mismatch_fail",
  "core::str::slice_error_fail",
  "core::option::unwrap_failed",
  "core::option::expect_failed",
  "core::result::unwrap_failed",
  "core::cell::panic_already_",
  "alloc::raw_vec::handle_error",
];

/** No locals; unreachable; end. */
const trap = Uint8Array.from([0, 0, 0x0b]);

/**
 * Blanks each `core::panic::Location`: the address and length of a name that ends in ".rs" and a zero, a line and a
 * column. Only the reporters read them.
 * @param {{ address: number, bytes: Buffer }} segment
 */
function blankLocations({ address, bytes }) {
  /** @type {[number, number][]} */
  const ranges = [];
  for (let at = -address & 3; at + 16 <= bytes.length; at += 4) {
    const [start, length] = [bytes.readUInt32LE(at) - address, bytes.readUInt32LE(at + 4)];
    if (start < 0 || length > 300) continue;
    if (/^[!-~]+\.rs\0$/.test(bytes.toString("latin1", start, start + length + 1))) {
      ranges.push([at, at + 16], [start, start + length]);
    }
  }
  for (const [start, end] of ranges) bytes.fill(0, start, end);
}

/** @param {Uint8Array<ArrayBuffer>} wasm */
export function withBareTraps(wasm) {
  let found = 0;
  const result = replaceBodies(wasm, (name) => {
    if (!reporters.some((prefix) => name.replace(/\[\w+\]/, "").startsWith(prefix))) return undefined;
    found++;
    return trap;
  });
  if (found === 0)
    throw new Error("No function has one of the names in scripts/traps.js; bring them up to date.");
  dataSegments(result).forEach(blankLocations);
  return result;
}
