import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { compress } from "lzma1";
import payload from "../../www/generated/payload.js";
import { importSource } from "../support/source.js";

const { unpack } = await importSource("www/solver/browser/lzma.ts");
const { joinStreams, splitStreams } = await importSource("www/solver/browser/streams.ts");

test("the browser's copy of the module unpacks to the one that Node runs", async () => {
  const wasm = readFileSync(new URL("../../lib/goalmesh.wasm", import.meta.url));
  assert.ok(wasm.equals(joinStreams(await unpack(Buffer.from(payload, "base64")))));
});

test("noise, long runs and distant repeats unpack to what was packed", async () => {
  const noise = createHash("shake256", { outputLength: 70_000 }).update("seed").digest();
  for (const bytes of [Buffer.from("a"), Buffer.concat([noise, Buffer.alloc(140_000, 255), noise])]) {
    assert.ok(bytes.equals(await unpack(Buffer.from(compress(bytes, 7)))));
  }
});

test("any bytes come back from their streams, even as a broken code section", () => {
  for (let seed = 0; seed < 50; seed++) {
    const noise = createHash("shake256", { outputLength: 40 * seed })
      .update(String(seed))
      .digest();
    const bytes = Buffer.concat([Buffer.from([0, 97, 115, 109, 1, 0, 0, 0, 10]), noise]);
    assert.ok(bytes.equals(joinStreams(splitStreams(bytes))));
  }
});
