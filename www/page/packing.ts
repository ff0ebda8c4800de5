// Text to and from the letters that a URL can carry: zlib, whose checksum shows damage, then base64url.

import { fromBase64 } from "../solver/browser/base64.ts";

/** Far above any problem that fits a link; a crafted link could otherwise unpack to gigabytes. */
const MAX_UNPACKED_BYTES = 4e6;

export function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += 0x4000) {
    pieces.push(String.fromCharCode(...bytes.subarray(start, start + 0x4000)));
  }
  return btoa(pieces.join(""));
}

export async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Rejects if the letters were cut or changed. */
export async function unpack(letters: string): Promise<string> {
  const bytes = fromBase64(letters.replaceAll("-", "+").replaceAll("_", "/"));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > MAX_UNPACKED_BYTES) {
      await reader.cancel();
      throw new RangeError("too large");
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text;
}
