/* A portable kernel: see `Engine`. */

/**
 * Where a triple is, or belongs, in a hash table with open addressing. An entry of `slots` is one more than the number of
 * a triple in `keys`, and `mask` is one less than the count of slots, a power of two. The eight triples of a cube start in one cache line.
 */
export function slotOfTriple(
  keys: Int32Array,
  slots: Int32Array,
  mask: number,
  i: number,
  j: number,
  k: number,
): number {
  const cube =
    Math.imul(i >> 1, 0x1e3779b1) + Math.imul(j >> 1, 0x45ebca6b) + Math.imul(k >> 1, 0x42b2ae35);
  let slot = (((cube ^ (cube >> 16)) << 3) | (i & 1) | ((j & 1) << 1) | ((k & 1) << 2)) & mask;
  for (; slots[slot] !== 0; slot = (slot + 9) & mask) {
    const at = 3 * (slots[slot] - 1);
    if (keys[at] === i && keys[at + 1] === j && keys[at + 2] === k) break;
  }
  return slot;
}
