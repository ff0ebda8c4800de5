import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { importSource } from "../support/source.js";

const { readLink, sharedHash } = await importSource("www/page/link.ts");
const stored = JSON.parse(readFileSync(new URL("../fixtures/link-v1.json", import.meta.url), "utf8"));
const packed = (text) => `#v1=${deflateSync(text).toString("base64url")}`;

test("a link of version 1 keeps opening", async () => {
  assert.deepEqual((await readLink(stored.hash)).shared, stored.holds);
  assert.deepEqual((await readLink(`${stored.hash}).`)).shared, stored.holds);
});

test("a link gives back what it was made from", async () => {
  assert.deepEqual((await readLink(await sharedHash(stored.holds))).shared, stored.holds);
});

test("a built-in problem in its own view has a short link", async () => {
  const { shared } = await readLink("#problem=u-turn");
  assert.equal(await sharedHash(shared), "#problem=u-turn");
  assert.match(await sharedHash({ ...shared, view: { ...shared.view, mesh: false } }), /^#v1=/);
});

test("a link that is cut or changed anywhere says so", async () => {
  for (let place = 4; place < stored.hash.length - 1; place += 17) {
    const [before, after] = [stored.hash.slice(0, place), stored.hash.slice(place + 1)];
    for (const hash of [before, before + after, before + (stored.hash[place] === "A" ? "B" : "A") + after]) {
      assert.match((await readLink(hash)).errorMessage, /damaged/, hash);
    }
  }
});

test("a link that holds no problem, or unpacks without end, is damaged", async () => {
  const endless = JSON.stringify({ problem: { notes: " ".repeat(5e6) } });
  const deep = `{"problem": {"a": ${"[".repeat(9000)}${"]".repeat(9000)}}}`;
  for (const hash of [
    "#v1",
    "#what",
    packed(deep),
    packed("null"),
    packed('{"problem": 3}'),
    packed(endless),
  ]) {
    assert.match((await readLink(hash)).errorMessage, /damaged/);
  }
});

test("a later version and an unknown name each get their own message", async () => {
  assert.match((await readLink("#v2=abc")).errorMessage, /later version/);
  assert.match((await readLink("#problem=bump")).errorMessage, /No built-in problem is called “bump”/);
});

test("a problem that is too large gets no link", async () => {
  const problem = { domain: { gmsh: { base64: randomBytes(9000).toString("base64") } } };
  assert.equal(await sharedHash({ ...stored.holds, problem }), undefined);
});
