import { BLOCK_POINTS, BLOCK_SHIFT, localIndex } from './lattice.js';

/*
 * A block with one layer of cubes round it, copied into a dense 10×10×10 array of cubes. There a
 * neighbour is a constant step away, so the inner loops need no case for the sides of the block.
 */

export const HALO_POINTS = 2000;

/** The place in the halo of the point with the given coordinates, from -2 to 17 within the block. */
export function haloIndex(x: number, y: number, z: number): number {
  return x + 2 + 20 * ((y >> 1) + 1) + 200 * ((z >> 1) + 1);
}

/** The step in the halo from a corner (kind 0) or a centre (kind 1) by the given vector. */
export function haloStep(kind: number, x: number, y: number, z: number): number {
  return haloIndex(kind + x, kind + y, kind + z) - haloIndex(kind, kind, kind);
}

function describeHalo(): Int32Array {
  return new Int32Array(HALO_POINTS).map((_, h) => {
    const x = (h % 20) - 2;
    const y = 2 * (Math.floor(h / 20) % 10) - 2;
    const z = 2 * Math.floor(h / 200) - 2;
    return ((13 + (x >> 4) + 3 * (y >> 4) + 9 * (z >> 4)) << BLOCK_SHIFT) + localIndex(x, y, z);
  });
}

/** For each place in the halo: which of the 27 blocks it is in, then its index there, packed like a point. */
const SOURCES = /* @__PURE__ */ describeHalo();

/** The place in the halo of each of the block's own points. */
export const OWN_PLACES = /* @__PURE__ */ new Int32Array(BLOCK_POINTS).map((_, local) =>
  haloIndex(local & 15, (local >> 3) & 14, (local >> 6) & 14),
);

/** The point at a place in the halo of `block`, or -1 if its block is wholly outside. */
export function haloPoint(neighbours: Int32Array, block: number, place: number): number {
  const source = SOURCES[place];
  const owner = neighbours[27 * block + (source >> BLOCK_SHIFT)];
  return owner < 0 ? -1 : (owner << BLOCK_SHIFT) + (source & (BLOCK_POINTS - 1));
}

/** Copies the signs of a block and its halo into `out`. */
export function gatherSigns(
  neighbours: Int32Array,
  signs: Int8Array,
  block: number,
  out: Int8Array,
): void {
  // Each row of the halo has 2 points from one block, 16 from the next and 2 from a third.
  for (let place = 0, part = 0; place < HALO_POINTS; part = part === 2 ? 0 : part + 1) {
    const end = place + (part === 1 ? 16 : 2);
    let point = haloPoint(neighbours, block, place);
    if (point >= 0 && point < signs.length) while (place < end) out[place++] = signs[point++];
    else while (place < end) out[place++] = point < 0 ? 1 : -1;
  }
}
