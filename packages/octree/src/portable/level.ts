import { lowestBit, slotOfTriple } from '@tetkit/core/internal';

/** The octants of one level, in the order that they were added, and what is being added to them. */
export interface Level {
  /** i, j, k of each. */
  keys: Int32Array;
  /** Its one entry is their count. */
  count: Int32Array;
  /** Open addressing; an entry is an octant plus one. */
  slots: Int32Array;
  /** One less than the count of slots, which is a power of two. */
  mask: number;
  /** The box of the roots, in this level's widths. */
  box: Int32Array;
  /** i, j, k of the octants that are being added, or whose parents are. */
  source: Int32Array;
  /** For each parent, a bit for each octant round it that its children need. */
  needs: Int32Array;
}

/** The 3×3×3 cubes round an octant are numbered x fastest, so this is the octant itself. */
const MIDDLE = 13;

/** A bit for each cube round its parent that an octant needs: the three across a face and the three across an edge, on its own side. */
function neededNeighbours(i: number, j: number, k: number): number {
  const alongX = 2 * (i & 1) - 1;
  const alongY = 6 * (j & 1) - 3;
  const alongZ = 18 * (k & 1) - 9;
  return (
    (1 << (MIDDLE + alongX)) |
    (1 << (MIDDLE + alongY)) |
    (1 << (MIDDLE + alongZ)) |
    (1 << (MIDDLE + alongX + alongY)) |
    (1 << (MIDDLE + alongY + alongZ)) |
    (1 << (MIDDLE + alongZ + alongX))
  );
}

/** The number of an octant, which is added if it is new; -1 if it lies outside the roots. */
function addOctant(level: Level, i: number, j: number, k: number): number {
  const { keys, slots, mask, box, count } = level;
  if (i < box[0] || j < box[1] || k < box[2] || i >= box[3] || j >= box[4] || k >= box[5]) {
    return -1;
  }
  const slot = slotOfTriple(keys, slots, mask, i, j, k);
  if (slots[slot] !== 0) return slots[slot] - 1;
  const octant = count[0];
  keys[3 * octant] = i;
  keys[3 * octant + 1] = j;
  keys[3 * octant + 2] = k;
  slots[slot] = octant + 1;
  count[0] = octant + 1;
  return octant;
}

/** Adds those of the 27 octants round one whose bits are set. */
function addAround(level: Level, octant: number, bits: number): void {
  const i = level.keys[3 * octant] - 1;
  const j = level.keys[3 * octant + 1] - 1;
  const k = level.keys[3 * octant + 2] - 1;
  for (let left = bits; left !== 0; left &= left - 1) {
    const n = lowestBit(left);
    addOctant(level, i + (n % 3), j + (((n / 3) | 0) % 3), k + ((n / 9) | 0));
  }
}

export function addListed(level: Level, from: number, to: number): number {
  const { source } = level;
  for (let at = 3 * from; at < 3 * to; at += 3) {
    addOctant(level, source[at], source[at + 1], source[at + 2]);
  }
  return 0;
}

export function addParents(level: Level, from: number, to: number): number {
  const { source, needs } = level;
  for (let at = 3 * from; at < 3 * to; at += 3) {
    const parent = addOctant(level, source[at] >> 1, source[at + 1] >> 1, source[at + 2] >> 1);
    needs[parent] |= neededNeighbours(source[at], source[at + 1], source[at + 2]);
  }
  return 0;
}

export function addNeeded(level: Level, from: number, to: number): number {
  for (let parent = from; parent < to; parent++) addAround(level, parent, level.needs[parent]);
  return 0;
}

export function addAllAround(level: Level, from: number, to: number): number {
  for (let octant = from; octant < to; octant++) addAround(level, octant, (1 << 27) - 1);
  return 0;
}
