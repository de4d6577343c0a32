import { badFile } from './errors.js';

// The names and constants are those of Igor Pavlov's LZMA specification.
const PROBABILITY_BITS = 11;
const MOVE_BITS = 5;
/** The range is kept at or above this. */
const TOP = 2 ** 24;
const STATES = 12;
/** States below this follow a literal. */
const FIRST_MATCH_STATE = 7;
const MAX_POSITION_STATES = 16;
const LITERAL_CODER_SIZE = 0x300;
const MIN_MATCH = 2;
/** From this slot on, a distance has direct bits and four aligned ones. */
const END_POSITION_MODEL = 14;
const ALIGN_BITS = 4;

export function damaged(reason: string): Error {
  return badFile(`the compressed data is damaged: ${reason}`);
}

/** Adaptive probabilities that a bit is 0, each a half to begin with. */
const probabilities = (count: number): Uint16Array =>
  new Uint16Array(count).fill(1 << (PROBABILITY_BITS - 1));

/** Decodes the bits of one chunk. */
class RangeDecoder {
  private readonly data: Uint8Array;
  private at = 1;
  private range = 2 ** 32 - 1;
  private code = 0;

  constructor(data: Uint8Array) {
    this.data = data;
    while (this.at < 5) this.code = 256 * this.code + data[this.at++];
  }

  get isOverrun(): boolean {
    return this.at > this.data.length;
  }

  private normalize(): void {
    if (this.range >= TOP) return;
    this.range *= 256;
    this.code = 256 * this.code + this.data[this.at++];
  }

  bit(model: Uint16Array, index: number): number {
    const bound = (this.range >>> PROBABILITY_BITS) * model[index];
    const bit = this.code < bound ? 0 : 1;
    if (bit) {
      this.range -= bound;
      this.code -= bound;
      model[index] -= model[index] >> MOVE_BITS;
    } else {
      this.range = bound;
      model[index] += ((1 << PROBABILITY_BITS) - model[index]) >> MOVE_BITS;
    }
    this.normalize();
    return bit;
  }

  /** Bits that are as often 0 as 1, highest first. */
  direct(count: number): number {
    let value = 0;
    for (let left = count; left > 0; left--) {
      this.range >>>= 1;
      const bit = this.code < this.range ? 0 : 1;
      this.code -= bit * this.range;
      value = 2 * value + bit;
      this.normalize();
    }
    return value;
  }

  /** Bits, highest first, each with a probability for those before it. */
  tree(model: Uint16Array, start: number, count: number): number {
    let node = 1;
    for (let left = count; left > 0; left--) node = 2 * node + this.bit(model, start + node);
    return node - (1 << count);
  }

  /** The same, lowest first. */
  reverseTree(model: Uint16Array, start: number, count: number): number {
    const bits = this.tree(model, start, count);
    let value = 0;
    for (let k = 0; k < count; k++) value = 2 * value + ((bits >> k) & 1);
    return value;
  }
}

/** A length is one of 8 short ones, 8 middling ones or 256 long ones. */
class LengthModel {
  private readonly choices = probabilities(2);
  private readonly low = probabilities(8 * MAX_POSITION_STATES);
  private readonly middle = probabilities(8 * MAX_POSITION_STATES);
  private readonly high = probabilities(256);

  decode(bits: RangeDecoder, phase: number): number {
    if (!bits.bit(this.choices, 0)) return MIN_MATCH + bits.tree(this.low, 8 * phase, 3);
    if (!bits.bit(this.choices, 1)) return MIN_MATCH + 8 + bits.tree(this.middle, 8 * phase, 3);
    return MIN_MATCH + 16 + bits.tree(this.high, 0, 8);
  }
}

/** The state of an LZMA stream, which lasts from chunk to chunk. The output so far is its dictionary. */
export class LzmaDecoder {
  private readonly contextBits: number;
  private readonly literalMask: number;
  private readonly phaseMask: number;
  private readonly literals: Uint16Array;
  private readonly isMatch = probabilities(STATES * MAX_POSITION_STATES);
  private readonly isLongRepeat = probabilities(STATES * MAX_POSITION_STATES);
  /** For each state: whether a match repeats a distance, then whether that is beyond the latest, second and third. */
  private readonly isRepeat = probabilities(4 * STATES);
  private readonly slots = probabilities(4 * 64);
  private readonly nearBits = probabilities(128);
  private readonly alignBits = probabilities(1 << ALIGN_BITS);
  private readonly lengths = new LengthModel();
  private readonly repeatLengths = new LengthModel();
  /** The latest four, each less 1. */
  private readonly distances = new Uint32Array(4);
  private state = 0;

  constructor(properties: number) {
    const literalBits = Math.floor(properties / 9) % 5;
    this.contextBits = properties % 9;
    if (properties >= 9 * 5 * 5 || this.contextBits + literalBits > 4) {
      throw damaged('its properties are out of range');
    }
    this.literalMask = (1 << literalBits) - 1;
    this.phaseMask = (1 << Math.floor(properties / 45)) - 1;
    this.literals = probabilities(LITERAL_CODER_SIZE << (this.contextBits + literalBits));
  }

  /** Expands a chunk into `out`, from `start` to its end. */
  decode(data: Uint8Array, out: Uint8Array, start: number): void {
    const bits = new RangeDecoder(data);
    let at = start;
    while (at < out.length && !bits.isOverrun) {
      const phase = at & this.phaseMask;
      if (!bits.bit(this.isMatch, MAX_POSITION_STATES * this.state + phase)) {
        out[at] = this.literal(bits, out, at);
        at++;
        continue;
      }
      const isRepeat = bits.bit(this.isRepeat, 4 * this.state);
      const end = at + (isRepeat ? this.repeat(bits, phase) : this.match(bits, phase));
      const back = this.distances[0] + 1;
      if (back > at || end > out.length) throw damaged('a match is out of range');
      for (; at < end; at++) out[at] = out[at - back];
    }
    if (bits.isOverrun) throw damaged('it is shorter than declared');
  }

  /** After a match, the byte that the match would have gone on with predicts the bits, until one differs. */
  private literal(bits: RangeDecoder, out: Uint8Array, at: number): number {
    const { contextBits, literals, state } = this;
    const context =
      ((at & this.literalMask) << contextBits) + ((out[at - 1] ?? 0) >> (8 - contextBits));
    const start = LITERAL_CODER_SIZE * context;
    let isPredicted = state >= FIRST_MATCH_STATE;
    const predicted = isPredicted ? out[at - this.distances[0] - 1] : 0;
    let node = 1;
    for (let shift = 7; shift >= 0; shift--) {
      const guess = (predicted >> shift) & 1;
      const bit = bits.bit(literals, start + node + (isPredicted ? 256 * (1 + guess) : 0));
      isPredicted &&= bit === guess;
      node = 2 * node + bit;
    }
    this.state = Math.max(0, state - (state < 10 ? 3 : 6));
    return node - 256;
  }

  /** Reads a match with a new distance, and returns its length. */
  private match(bits: RangeDecoder, phase: number): number {
    const length = this.lengths.decode(bits, phase);
    const slot = bits.tree(this.slots, 64 * Math.min(length - MIN_MATCH, 3), 6);
    const count = (slot >> 1) - 1;
    let distance = slot < 4 ? slot : (2 + (slot & 1)) * 2 ** count;
    if (slot >= END_POSITION_MODEL) {
      distance += bits.direct(count - ALIGN_BITS) * 2 ** ALIGN_BITS;
      distance += bits.reverseTree(this.alignBits, 0, ALIGN_BITS);
    } else if (slot >= 4) distance += bits.reverseTree(this.nearBits, distance - slot, count);
    this.distances.copyWithin(1, 0);
    this.distances[0] = distance;
    this.state = this.state < FIRST_MATCH_STATE ? 7 : 10;
    return length;
  }

  /** Reads a match with one of the latest distances, and returns its length. */
  private repeat(bits: RangeDecoder, phase: number): number {
    const { distances, state } = this;
    let which = 0;
    while (which < 3 && bits.bit(this.isRepeat, 4 * state + 1 + which)) which++;
    const isOneByte =
      which === 0 && !bits.bit(this.isLongRepeat, MAX_POSITION_STATES * state + phase);
    const distance = distances[which];
    distances.copyWithin(1, 0, which);
    distances[0] = distance;
    const afterLiteral = isOneByte ? 9 : 8;
    this.state = state < FIRST_MATCH_STATE ? afterLiteral : 11;
    return isOneByte ? 1 : this.repeatLengths.decode(bits, phase);
  }
}
