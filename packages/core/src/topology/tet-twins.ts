import { groupBy } from '../collections/growable.js';
import { hashTriple } from '../collections/triple-table.js';

/** The lowest corner of each half-face. Undefined if a tet names a point twice. */
function lowestCorners(tets: Int32Array): Int32Array | undefined {
  const lowest = new Int32Array(tets.length);
  for (let h = 0; h < tets.length; h += 4) {
    const a = tets[h];
    const b = tets[h + 1];
    const c = tets[h + 2];
    const d = tets[h + 3];
    if (a === b || a === c || a === d || b === c || b === d || c === d) return undefined;
    lowest[h] = Math.min(b, c, d);
    lowest[h + 1] = Math.min(a, c, d);
    lowest[h + 2] = Math.min(a, b, d);
    lowest[h + 3] = Math.min(a, b, c);
  }
  return lowest;
}

/** Pairs half-faces that have the same lowest corner, in a table that fits the cache. */
class GroupMatcher {
  readonly opposite: Int32Array;
  private readonly tets: Int32Array;
  /** A slot holds a half-face plus one, its highest corner, and the exclusive or of all three. */
  private slots = new Int32Array(3 * 256);

  constructor(tets: Int32Array) {
    this.tets = tets;
    this.opposite = new Int32Array(tets.length).fill(-1);
  }

  /** False if three of them are on one face. */
  match(members: Int32Array, start: number, end: number): boolean {
    let mask = 7;
    while (mask < 2 * (end - start)) mask = 2 * mask + 1;
    if (this.slots.length <= 3 * mask) this.slots = new Int32Array(3 * (mask + 1));
    const { tets, opposite, slots } = this;
    for (let slot = 0; slot <= mask; slot++) slots[3 * slot] = 0;
    for (let m = start; m < end; m++) {
      const h = members[m];
      const high = Math.max(tets[h ^ 1], tets[h ^ 2], tets[h ^ 3]);
      const all = tets[h ^ 1] ^ tets[h ^ 2] ^ tets[h ^ 3];
      let slot = hashTriple(high, all, 0) & mask;
      while (slots[3 * slot] > 0 && (slots[3 * slot + 1] !== high || slots[3 * slot + 2] !== all)) {
        slot = (slot + 1) & mask;
      }
      const twin = slots[3 * slot] - 1;
      if (twin < 0) {
        slots[3 * slot] = h + 1;
        slots[3 * slot + 1] = high;
        slots[3 * slot + 2] = all;
        continue;
      }
      if (opposite[twin] >= 0) return false;
      opposite[twin] = h;
      opposite[h] = twin;
    }
    return true;
  }
}

/**
 * The twin of each half-face of some tets, or -1, several times as fast as `matchFaces` finds them. Undefined if a tet
 * is collapsed or three share a face, which are left to that.
 */
export function tetTwins(tets: Int32Array, pointCount: number): Int32Array | undefined {
  const lowest = lowestCorners(tets);
  if (!lowest) return undefined;
  const { starts, members } = groupBy(lowest, pointCount);
  const matcher = new GroupMatcher(tets);
  for (let v = 0; v < pointCount; v++) {
    if (!matcher.match(members, starts[v], starts[v + 1])) return undefined;
  }
  return matcher.opposite;
}
