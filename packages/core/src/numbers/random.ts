import { hashTriple } from '../collections/triple-table.js';

/** Numbers in [0, 1) that depend only on the seed. */
export function seededRandom(seed: number): () => number {
  let calls = 0;
  return () => (hashTriple(seed, calls++, 0x2545f491) >>> 0) / 2 ** 32;
}

/** Puts the values in a random order, in place, and returns them. */
export function shuffle(values: Int32Array, random: () => number): Int32Array {
  for (let n = values.length - 1; n > 0; n--) {
    const other = Math.floor(random() * (n + 1));
    const value = values[n];
    values[n] = values[other];
    values[other] = value;
  }
  return values;
}
