// The parts of the WebAssembly binary format that the build reads and rewrites.

class Reader {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  /** An unsigned LEB128 number. @returns {number} */
  number() {
    const byte = this.bytes[this.at++];
    return byte < 128 ? byte : byte - 128 + 128 * this.number();
  }

  /** Bytes that follow their count. */
  sized() {
    const size = this.number();
    return this.bytes.subarray(this.at, (this.at += size));
  }
}

/** @type {(value: number) => number[]} */
const leb128 = (value) => (value < 128 ? [value] : [128 + (value & 127), ...leb128(value >>> 7)]);

/** @param {Uint8Array} bytes */
const sized = (bytes) => Buffer.concat([Buffer.from(leb128(bytes.length)), bytes]);

const sections = { code: 10, data: 11 };

/**
 * A reader that stands before the size of a section.
 * @param {Uint8Array} wasm
 * @param {number} id
 */
function atSection(wasm, id) {
  const reader = new Reader(wasm);
  for (reader.at = 8; reader.number() !== id;) reader.sized();
  return reader;
}

/**
 * The memory's first contents, as views of the module. Each segment must start at a constant address.
 * @param {Buffer} wasm
 */
export function dataSegments(wasm) {
  const reader = new Reader(atSection(wasm, sections.data).sized());
  return Array.from({ length: reader.number() }, () => {
    const [mode, constant, address] = [reader.number(), reader.number(), reader.number(), reader.number()];
    if (mode !== 0 || constant !== 0x41) throw new Error("A data segment has no constant address.");
    const bytes = reader.sized();
    return { address, bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) };
  });
}

/**
 * The function names in a module's name section, by the functions' indices.
 * @param {WebAssembly.Module} module
 * @returns {Map<number, string>}
 */
export function functionNames(module) {
  const [section] = WebAssembly.Module.customSections(module, "name");
  const functionSubsection = 1;
  for (const reader = new Reader(new Uint8Array(section ?? [])); reader.at < reader.bytes.length;) {
    const [id, names] = [reader.number(), new Reader(reader.sized())];
    if (id !== functionSubsection) continue;
    const entry = () => /** @type {const} */ ([names.number(), Buffer.from(names.sized()).toString()]);
    return new Map(Array.from({ length: names.number() }, entry));
  }
  return new Map();
}

/**
 * A copy of a module in which some functions have other bodies.
 * @param {Uint8Array<ArrayBuffer>} wasm A module with its name section.
 * @param {(name: string) => Uint8Array | undefined} bodyOf
 */
export function replaceBodies(wasm, bodyOf) {
  const module = new WebAssembly.Module(wasm);
  const names = functionNames(module);
  const imported = WebAssembly.Module.imports(module).filter(({ kind }) => kind === "function").length;
  const reader = atSection(wasm, sections.code);
  const before = wasm.subarray(0, reader.at);
  const code = new Reader(reader.sized());
  const bodies = Array.from({ length: code.number() }, (_, index) => {
    const body = code.sized();
    return sized(bodyOf(names.get(imported + index) ?? "") ?? body);
  });
  const section = sized(Buffer.concat([Buffer.from(leb128(bodies.length)), ...bodies]));
  return Buffer.concat([before, section, wasm.subarray(reader.at)]);
}
