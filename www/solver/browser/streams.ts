// Sorts the bytes of a WebAssembly module into streams of like fields, and back. LZMA packs the streams a ninth smaller
// than the module, because runs of instructions repeat more often than their operands do.

const [PLAIN, SIZE, LOCAL, CONSTANT, OFFSET, CALL, BRANCH, FLOAT] = [0, 1, 2, 3, 4, 5, 6, 7];
const streamCount = 8;
const headerBytes = 4 * streamCount;
const codeSection = 10;

/**
 * Goes through a module of `length` bytes. `next(stream)` moves one byte to or from that stream, and returns it.
 * An instruction that is not known here costs only size: both directions misread it alike.
 */
function walk(length: number, next: (stream: number) => number): void {
  let at = 0;
  const byte = (stream: number) => (at++ < length ? next(stream) : 0);
  const bytes = (stream: number, count: number) => {
    for (const end = Math.min(length, at + count); at < end;) byte(stream);
  };
  /** A LEB128 number. Only counts are used, which are below 2³⁰. */
  const number = (stream: number) => {
    for (let value = 0, shift = 0; ; shift += 7) {
      const part = byte(stream);
      value |= (part & 127) << shift;
      if (part < 128) return value & 0x3fffffff;
    }
  };
  const numbers = (stream: number, count: number) => {
    while (count-- > 0 && at < length) number(stream);
  };
  const address = () => {
    number(PLAIN);
    number(OFFSET);
  };

  function vectorOperands(code: number): void {
    if (code <= 11 || (code >= 84 && code <= 93)) address();
    if (code === 12 || code === 13) bytes(FLOAT, 16);
    else if ((code >= 21 && code <= 34) || (code >= 84 && code <= 91)) byte(PLAIN);
  }

  function instruction(): void {
    const code = byte(PLAIN);
    if (code >= 0x20 && code <= 0x22) number(LOCAL);
    else if (code === 0x41 || code === 0x42) number(CONSTANT);
    else if (code >= 0x28 && code <= 0x3e) address();
    else if (code === 0x10) number(CALL);
    else if (code === 0x0c || code === 0x0d) number(BRANCH);
    else if (code === 0x0e) numbers(BRANCH, number(BRANCH) + 1);
    else if (code === 0x43 || code === 0x44) bytes(FLOAT, code === 0x43 ? 4 : 8);
    else if (code === 0xfd) vectorOperands(number(PLAIN));
    else if (code === 0xfc) numbers(PLAIN, Math.max(0, [11, 10].indexOf(number(PLAIN)) + 1));
    else if (code === 0x11) numbers(PLAIN, 2);
    else if ((code >= 2 && code <= 4) || (code >= 0x23 && code <= 0x26)) number(PLAIN);
  }

  bytes(PLAIN, 8);
  while (at < length) {
    const [section, size] = [byte(PLAIN), number(SIZE)];
    if (section !== codeSection) bytes(PLAIN, size);
    for (
      let functions = section === codeSection ? number(SIZE) : 0;
      functions > 0 && at < length;
      functions--
    ) {
      const end = Math.min(length, number(SIZE) + at);
      numbers(PLAIN, 2 * number(PLAIN));
      while (at < end) instruction();
    }
  }
}

/** Where each stream starts, and then the streams. */
export function splitStreams(module: Uint8Array): Uint8Array<ArrayBuffer> {
  const streams = Array.from({ length: streamCount }, (): number[] => []);
  let read = 0;
  walk(module.length, (stream) => {
    streams[stream].push(module[read]);
    return module[read++];
  });
  const split = new Uint8Array(headerBytes + module.length);
  let start = headerBytes;
  streams.forEach((bytes, stream) => {
    new DataView(split.buffer).setUint32(4 * stream, start);
    split.set(bytes, start);
    start += bytes.length;
  });
  return split;
}

export function joinStreams(split: Uint8Array): Uint8Array<ArrayBuffer> {
  const header = new DataView(split.buffer, split.byteOffset);
  const positions = Int32Array.from({ length: streamCount }, (_, stream) => header.getUint32(4 * stream));
  const module = new Uint8Array(split.length - headerBytes);
  let written = 0;
  walk(module.length, (stream) => (module[written++] = split[positions[stream]++]));
  return module;
}
