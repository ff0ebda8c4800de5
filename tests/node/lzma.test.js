import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { compress } from "lzma1";
import payload from "../../www/generated/payload.js";
import { importSource } from "../support/source.js";

const { unpack } = await importSource("www/solver/browser/lzma.ts");

test("the browser's copy of the module unpacks to the one that Node runs", async () => {
  const wasm = readFileSync(new URL("../../lib/goalmesh.wasm", import.meta.url));
  assert.ok(wasm.equals(await unpack(Buffer.from(payload, "base64"))));
});

test("noise, long runs and distant repeats unpack to what was packed", async () => {
  const noise = createHash("shake256", { outputLength: 70_000 }).update("seed").digest();
  for (const bytes of [Buffer.from("a"), Buffer.concat([noise, Buffer.alloc(140_000, 255), noise])]) {
    assert.ok(bytes.equals(await unpack(Buffer.from(compress(bytes, 7)))));
  }
});
