// The build on other machines: other compilers, and Windows' line ends.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { test } from "node:test";
import { functionNames, replaceBodies } from "../../scripts/binary.js";
import { coldSymbols } from "../../scripts/cold.js";
import { root } from "../../scripts/programs.js";
import { filesIn } from "../../scripts/stamp.js";
import { pathsOf } from "../../scripts/symbols.js";
import { scratchFolder } from "../support/problems.js";

const legacy = (...parts) => `_ZN${parts.map((part) => part.length + part).join("")}17h0123456789abcdefE`;

for (const [what, starts, symbols] of [
  [
    "a function",
    ["goalmesh::problem::read"],
    [legacy("goalmesh", "problem", "read"), "_RNvNtCs1a_8goalmesh7problem4read"],
  ],
  [
    "a method of a generic type",
    ["goalmesh::mesh::Mesh::new"],
    [legacy("goalmesh", "mesh", "Mesh$LT$T$GT$", "new"), "_RNvMNtCs1a_8goalmesh4meshINtB2_4MeshKj2_E3new"],
  ],
  [
    "a method of a trait",
    ["goalmesh::run::Run", "core::fmt::Debug"],
    [
      legacy("_$LT$goalmesh..run..Run$u20$as$u20$core..fmt..Debug$GT$", "fmt"),
      "_RNvXNtCs1a_8goalmesh3runNtB2_3RunNtNtCs2b_4core3fmt5Debug3fmt",
    ],
  ],
  [
    "a method that is written in another module than its type",
    ["goalmesh::output::"],
    [
      legacy("goalmesh", "output", "_$LT$impl$u20$goalmesh..mesh..Mesh$GT$", "vtu"),
      "_RNvMNtCs1a_8goalmesh6outputNtNtB4_4mesh4Mesh3vtu",
    ],
  ],
  [
    "a generic function over tuples, references and function pointers",
    ["core::ptr::drop_in_place"],
    [
      legacy("core", "ptr", "drop_in_place$LT$T$GT$"),
      "_RINvNtCs2b_4core3ptr13drop_in_placeTRSdAhj4_FjEuEEB4_",
    ],
  ],
]) {
  test(`both manglings give the path of ${what}`, () => {
    for (const symbol of symbols) {
      assert.deepEqual(
        pathsOf(symbol).map((path, index) => path.slice(0, starts[index]?.length)),
        starts,
        symbol,
      );
    }
  });
}

test("a listed path of the crate that matches no function stops the build", () => {
  const symbols = [legacy("goalmesh", "problem", "read"), "_RNvNtCs1a_8goalmesh3fem8assemble", "memcpy"];
  assert.deepEqual(coldSymbols(symbols, ["goalmesh::problem::", "unused_crate::"]), [symbols[0]]);
  assert.throws(
    () => coldSymbols(symbols, ["goalmesh::fem::", "goalmesh::gone::"]),
    /js: goalmesh::gone::\./,
  );
  assert.throws(() => coldSymbols(["?unknown@mangling"]), /No function matches/);
  assert.throws(() => pathsOf("_RNvNtCs1a_8goalmesh"), /Cannot read the symbol/);
});

test("function names are read from the name section", () => {
  const sized = (...bytes) => [(bytes.length & 127) | 128, bytes.length >> 7, ...bytes];
  const text = (name) => sized(...Buffer.from(name));
  const names = ["short", "long".repeat(50)];
  const subsections = [
    0,
    ...sized(...text("module")),
    1,
    ...sized(2, 0, ...text(names[0]), 1, ...text(names[1])),
  ];
  const wasm = Uint8Array.from([0, 97, 115, 109, 1, 0, 0, 0, 0, ...sized(...text("name"), ...subsections)]);
  assert.deepEqual([...functionNames(new WebAssembly.Module(wasm)).values()], names);
});

test("a checkout on Windows has the same line ends", { skip: !existsSync(join(root, ".git")) }, () => {
  const copy = scratchFolder();
  execFileSync("git", ["-c", "core.autocrlf=true", "checkout-index", "--all", `--prefix=${copy}${sep}`], {
    cwd: root,
  });
  const sources = filesIn(copy).filter((file) => /\.(ts|js|rs|json|html|yml)$|\.ci.run$/.test(file));
  assert.ok(sources.length > 100);
  const changed = sources.filter((file) => readFileSync(file).includes("\r\n"));
  assert.deepEqual(
    changed.map((file) => relative(copy, file)),
    [],
  );
});

test("a function's body is replaced by its name, and the others stay", () => {
  const section = (id, ...bytes) => [id, bytes.length, ...bytes];
  const returns = (value) => [0, 0x41, value, 0x0b];
  const [a, b] = Buffer.from("ab");
  const wasm = Uint8Array.from([
    ...[0, 97, 115, 109, 1, 0, 0, 0],
    ...section(1, 1, 0x60, 0, 1, 0x7f),
    ...section(3, 2, 0, 0),
    ...section(7, 2, 1, a, 0, 0, 1, b, 0, 1),
    ...section(10, 2, 4, ...returns(1), 4, ...returns(2)),
    ...section(0, 4, ...Buffer.from("name"), ...section(1, 2, 0, 1, a, 1, 1, b)),
  ]);
  const changed = replaceBodies(wasm, (name) => (name === "b" ? Uint8Array.from(returns(7)) : undefined));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(changed));
  assert.deepEqual([exports.a(), exports.b()], [1, 7]);
});
