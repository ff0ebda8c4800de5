// The build puts this in the place of bytes-small.ts for the full page. It is larger, but the browser unpacks it itself.

import payload from "../../generated/payload-gzip";
import { fromBase64 } from "./base64";

export async function moduleBytes(): Promise<Uint8Array<ArrayBuffer>> {
  const packed = fromBase64(payload);
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  // The reader reports a failure.
  Promise.all([writer.write(packed), writer.close()]).catch(() => undefined);
  // A gzip file ends with its unpacked size. A Response would collect the parts too, but only after the page is drawn.
  const bytes = new Uint8Array(new DataView(packed.buffer).getUint32(packed.length - 4, true));
  for (let filled = 0, part = await reader.read(); !part.done; part = await reader.read()) {
    bytes.set(part.value, filled);
    filled += part.value.length;
  }
  return bytes;
}
