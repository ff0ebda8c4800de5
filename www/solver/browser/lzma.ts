// Unpacks a .lzma file of known size, in short slices. The module is smaller in LZMA than in gzip.
// The decoder is our own because DecompressionStream has no LZMA, and this one yields to the page between slices.

import { nextTask } from "../tasks";

const sliceBytes = 1 << 17;

/** Where each family of probabilities starts. A length has 2 choices, 16 × 8 low, 16 × 8 middle and 256 high ones. */
const IS_MATCH = 0;
const IS_LONG_REPEAT = 192;
const IS_REPEAT = 384;
const IS_OLDER = 396;
const SLOT = 432;
const NEAR = 688;
const ALIGN = 816;
const MATCH_LENGTH = 832;
const REPEAT_LENGTH = 1346;
const LITERAL = 1860;

/** Bits from an arithmetic code, each under an adaptive probability. Range and code are unsigned, kept as int32. */
class RangeDecoder {
  private range = -1;
  private code: number;
  private next = 18;

  constructor(
    private readonly input: Uint8Array,
    private readonly probabilities: Uint16Array,
  ) {
    this.code = (input[14] << 24) | (input[15] << 16) | (input[16] << 8) | input[17];
  }

  /** Whether the code lies at or above `bound`; the interval shrinks to that side. */
  private split(bound: number, upper: number): number {
    const bit = this.code >>> 0 >= bound >>> 0 ? 1 : 0;
    if (bit) this.code = (this.code - bound) | 0;
    this.range = bit ? upper : bound;
    if (this.range >>> 24 === 0) {
      this.range <<= 8;
      this.code = (this.code << 8) | this.input[this.next++];
    }
    return bit;
  }

  bit(index: number): number {
    const zero = this.probabilities[index];
    const bound = Math.imul(this.range >>> 11, zero);
    const bit = this.split(bound, (this.range - bound) | 0);
    this.probabilities[index] = bit ? zero - (zero >> 5) : zero + ((2048 - zero) >> 5);
    return bit;
  }

  /** Equally likely bits. */
  plain(count: number): number {
    let value = 0;
    while (count-- > 0) value = 2 * value + this.split(this.range >>> 1, this.range >>> 1);
    return value;
  }

  /** Highest bit first, each under the probability that the earlier ones pick. */
  tree(base: number, bits: number, node = 1): number {
    while (node >> bits === 0) node = 2 * node + this.bit(base + node);
    return node - (1 << bits);
  }

  reversedTree(base: number, bits: number): number {
    const forward = this.tree(base, bits);
    let value = 0;
    for (let place = 0; place < bits; place++) value = 2 * value + ((forward >> place) & 1);
    return value;
  }

  /** A byte after a match: while it agrees with the byte that would have continued the match, that is its context. */
  unmatched(base: number, expected: number): number {
    let node = 1;
    for (let place = 7; place >= 0; place--) {
      const guess = (expected >> place) & 1;
      node = 2 * node + this.bit(base + 256 * (1 + guess) + node);
      if ((node & 1) !== guess) break;
    }
    return this.tree(base, 8, node);
  }

  length(base: number, phase: number): number {
    if (!this.bit(base)) return 2 + this.tree(base + 2 + 8 * phase, 3);
    return this.bit(base + 1) ? 18 + this.tree(base + 258, 8) : 10 + this.tree(base + 130 + 8 * phase, 3);
  }

  distance(length: number): number {
    const slot = this.tree(SLOT + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return 1 + slot;
    const bits = (slot >> 1) - 1;
    const least = (2 | (slot & 1)) << bits;
    if (slot < 14) return 1 + least + this.reversedTree(NEAR + least - slot, bits);
    return 1 + least + 16 * this.plain(bits - 4) + this.reversedTree(ALIGN, 4);
  }
}

/** For the usual settings: three bits of context for literals, and positions modulo 4. */
class Unpacker {
  readonly output: Uint8Array<ArrayBuffer>;
  written = 0;
  /** The kinds of the last few packets; below 7, the last was a literal. */
  private state = 0;
  /** The last four distances, newest first. */
  private readonly distances = new Int32Array(4).fill(1);
  private readonly decoder: RangeDecoder;

  constructor(input: Uint8Array) {
    this.output = new Uint8Array(new DataView(input.buffer, input.byteOffset).getUint32(5, true));
    this.decoder = new RangeDecoder(input, new Uint16Array(LITERAL + 8 * 768).fill(1024));
  }

  advanceTo(end: number): void {
    const { decoder, output, distances } = this;
    while (this.written < end) {
      const { state, written } = this;
      if (decoder.bit(IS_MATCH + 16 * state + (written & 3))) {
        const stop = (this.written += this.match(state, written & 3));
        for (let index = written; index < stop; index++) output[index] = output[index - distances[0]];
      } else {
        const base = LITERAL + 768 * (written > 0 ? output[written - 1] >> 5 : 0);
        output[this.written++] =
          state < 7 ? decoder.tree(base, 8) : decoder.unmatched(base, output[written - distances[0]]);
        this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
      }
    }
  }

  /** Returns a match's length, and puts its distance first. */
  private match(state: number, phase: number): number {
    const { decoder, distances } = this;
    const fresh = !decoder.bit(IS_REPEAT + state);
    let age = fresh ? 3 : 0;
    while (age < 3 && decoder.bit(IS_OLDER + 12 * age + state)) age++;
    if (age === 0 && !decoder.bit(IS_LONG_REPEAT + 16 * state + phase)) {
      this.state = state < 7 ? 9 : 11;
      return 1;
    }
    this.state = (state < 7 ? 7 : 10) + (fresh ? 0 : 1);
    const length = decoder.length(fresh ? MATCH_LENGTH : REPEAT_LENGTH, phase);
    const distance = fresh ? decoder.distance(length) : distances[age];
    for (; age > 0; age--) distances[age] = distances[age - 1];
    distances[0] = distance;
    return length;
  }
}

export async function unpack(input: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const unpacker = new Unpacker(input);
  const { output } = unpacker;
  while (unpacker.written < output.length) {
    await nextTask();
    unpacker.advanceTo(Math.min(output.length, unpacker.written + sliceBytes));
  }
  return output;
}
