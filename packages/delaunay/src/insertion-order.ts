import { groupBy, hashTriple, sequence } from '@tetkit/core/internal';

/** Bits for each axis of a place on the curve, so that all three fit in a 32-bit key. */
const BITS = 10;
/** A cell of the curve with more points than this is sorted again within its own box. */
const CROWDED = 16;
/** Each round has 2³ times the points of the one before. */
const ROUND_BITS = 3;
/** The number of the last round. The leading zeros of a 32-bit hash reach back no further than this. */
const ROUNDS = 10;

/**
 * The Hilbert curve as a state machine. A state is the corner at which the curve enters a cube and
 * the axis along which it leaves; with an octant it gives eight times the next state, plus the
 * octant's place along the curve.
 */
function hilbertTable(): Uint8Array {
  const gray = (n: number): number => n ^ (n >> 1);
  const rotate = (bits: number, by: number): number =>
    ((bits << (by % 3)) | (bits >> (3 - (by % 3)))) & 7;
  const table = new Uint8Array(24 * 8);
  for (let state = 0; state < 24; state++) {
    const entry = state & 7;
    const axis = state >> 3;
    for (let place = 0; place < 8; place++) {
      const ownEntry = place === 0 ? 0 : gray((place - 1) & ~1);
      const odd = place === 0 ? 0 : (place - 1) | 1;
      const ownAxis = 31 - Math.clz32(~odd & (odd + 1));
      table[8 * state + (rotate(gray(place), axis + 1) ^ entry)] =
        8 * (8 * ((axis + ownAxis + 1) % 3) + (entry ^ rotate(ownEntry, axis + 1))) + place;
    }
  }
  return table;
}

const HILBERT = /* @__PURE__ */ hilbertTable();

/** The place of each point along the curve through their box; undefined if they all coincide. */
function hilbertKeys(points: Float64Array, members: Int32Array): Int32Array | undefined {
  // Coordinates are halved, so that their differences cannot overflow.
  const low = new Float64Array(3).fill(Infinity);
  const high = new Float64Array(3).fill(-Infinity);
  for (let n = 0; n < members.length; n++) {
    for (let k = 0; k < 3; k++) {
      const half = points[3 * members[n] + k] / 2;
      if (half < low[k]) low[k] = half;
      if (half > high[k]) high[k] = half;
    }
  }
  const scale = (2 ** BITS - 0.5) / Math.max(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
  const keys = new Int32Array(members.length);
  if (scale === Infinity) return undefined;
  for (let n = 0; n < members.length; n++) {
    const at = 3 * members[n];
    const x = ((points[at] / 2 - low[0]) * scale) | 0;
    const y = ((points[at + 1] / 2 - low[1]) * scale) | 0;
    const z = ((points[at + 2] / 2 - low[2]) * scale) | 0;
    let key = 0;
    let state = 0;
    for (let bit = BITS - 1; bit >= 0; bit--) {
      const octant = ((x >> bit) & 1) | (((y >> bit) & 1) << 1) | (((z >> bit) & 1) << 2);
      state = HILBERT[(state & ~7) | octant];
      key = (key << 3) | (state & 7);
    }
    keys[n] = key;
  }
  return keys;
}

/** One pass of a radix sort, which moves keys and members alike. */
function sortByDigit(
  shift: number,
  keys: Int32Array,
  members: Int32Array,
  keysOut: Int32Array,
  membersOut: Int32Array,
): void {
  const mask = (1 << BITS) - 1;
  const starts = new Int32Array(mask + 2);
  for (let n = 0; n < keys.length; n++) starts[((keys[n] >> shift) & mask) + 1]++;
  for (let digit = 0; digit < mask; digit++) starts[digit + 1] += starts[digit];
  for (let n = 0; n < keys.length; n++) {
    const to = starts[(keys[n] >> shift) & mask]++;
    keysOut[to] = keys[n];
    membersOut[to] = members[n];
  }
}

/** Sorts points along a Hilbert curve, in place, however they cluster. */
export function sortAlongCurve(points: Float64Array, members: Int32Array): void {
  const keys = hilbertKeys(points, members);
  if (!keys) return;
  const sorted = new Int32Array(keys.length);
  const spare = new Int32Array(keys.length);
  sortByDigit(0, keys, members, sorted, spare);
  sortByDigit(BITS, sorted, spare, keys, members);
  sortByDigit(2 * BITS, keys, members, sorted, spare);
  members.set(spare);

  // Sort each crowded run of equal keys again.
  let from = 0;
  while (from < sorted.length) {
    let to = from + 1;
    while (to < sorted.length && sorted[to] === sorted[from]) to++;
    if (to - from > CROWDED && to - from < sorted.length) {
      sortAlongCurve(points, members.subarray(from, to));
    }
    from = to;
  }
}

/** A biased randomized insertion order (Amenta, Choi and Rote): random rounds of growing size, each along a Hilbert curve. */
export function insertionOrder(points: Float64Array): Int32Array {
  const along = sequence(points.length / 3);
  sortAlongCurve(points, along);
  const rounds = new Int32Array(along.length);
  for (let n = 0; n < rounds.length; n++) {
    rounds[n] = ROUNDS - ((Math.clz32(hashTriple(n, 1, 2)) / ROUND_BITS) | 0);
  }
  const { members } = groupBy(rounds, ROUNDS + 1);
  for (let n = 0; n < members.length; n++) members[n] = along[members[n]];
  return members;
}
