import { allocate, enlarged, isShared } from './storage.js';

/** Mixes three 32-bit integers into one. */
export function hashTriple(a: number, b: number, c: number): number {
  let h = Math.imul(a, 0x9e3779b1);
  h = Math.imul(h ^ (h >>> 15) ^ b, 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13) ^ c, 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** Numbers triples of 32-bit integers 0, 1, 2, … in the order they are added, without allocation. */
export class TripleTable {
  /** The triples, in the order of their numbers. It is replaced when the table grows. */
  keys: Int32Array;
  size = 0;
  /** Open addressing; an entry is a number plus one, so that fresh memory means empty. */
  private slots: Int32Array;

  /** @param shared - Whether to keep the table in memory that other threads can see. */
  constructor(expected = 16, shared = false) {
    let capacity = 16;
    while (capacity < expected) capacity *= 2;
    this.keys = allocate(Int32Array, 3 * capacity, shared);
    this.slots = allocate(Int32Array, 2 * capacity, shared);
  }

  /** The number of the triple, or -1. */
  find(a: number, b: number, c: number): number {
    return this.slots[this.slotOf(a, b, c)] - 1;
  }

  /** The number of the triple, which is added if it is new. */
  add(a: number, b: number, c: number): number {
    if (3 * this.size === this.keys.length) this.grow();
    const slot = this.slotOf(a, b, c);
    if (this.slots[slot] === 0) {
      const at = 3 * this.size;
      this.keys[at] = a;
      this.keys[at + 1] = b;
      this.keys[at + 2] = c;
      this.slots[slot] = ++this.size;
    }
    return this.slots[slot] - 1;
  }

  private slotOf(a: number, b: number, c: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    for (let slot = hashTriple(a, b, c) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (at < 0 || (keys[at] === a && keys[at + 1] === b && keys[at + 2] === c)) return slot;
    }
  }

  private grow(): void {
    const keys = enlarged(this.keys, 2 * this.keys.length);
    this.keys = keys;
    this.slots = allocate(Int32Array, 2 * this.slots.length, isShared(keys));
    for (let n = 0; n < this.size; n++) {
      this.slots[this.slotOf(keys[3 * n], keys[3 * n + 1], keys[3 * n + 2])] = n + 1;
    }
  }
}

/** The number of a triangle in a table, whatever the order of its vertices. */
export function sortedFace(
  table: TripleTable,
  a: number,
  b: number,
  c: number,
  add: boolean,
): number {
  const low = Math.min(a, b, c);
  const high = Math.max(a, b, c);
  const middle = a + b + c - low - high;
  return add ? table.add(low, middle, high) : table.find(low, middle, high);
}
