/* Where the points of a lattice are. Like all of this folder, it also compiles to WebAssembly: see `Engine` in core. */
import type { LatticeBlocks } from '../lattice.js';

/** x, y, z, in half cubes, of the 14 edges at a lattice point: the six long ones, then the eight short ones. */
// prettier-ignore
export const EDGE_DIRECTIONS: readonly number[] = [
  -2, 0, 0, 2, 0, 0, 0, -2, 0, 0, 2, 0, 0, 0, -2, 0, 0, 2,
  -1, -1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1, -1, -1, 1, 1, -1, 1, -1, 1, 1, 1, 1, 1,
];
export const DIRECTION_COUNT = 14;
export const LONG_DIRECTIONS = 6;

/** The points of a block: the lowest corner and the centre of each of its 8×8×8 cubes. */
export const BLOCK_POINTS = 1024;

/** A point's number, shifted right by this, is its block. */
export const BLOCK_SHIFT = 10;

/** The width of a block in half cubes. So a coordinate, shifted right by 4, is that of its block. */
export const BLOCK_SPAN = 16;

/** Where a block itself is among its 27 neighbours. */
export const OWN_BLOCK = 13;

/** Where the block that is i, j, k blocks away, each from -1 to 1, is among the 27 neighbours. */
export function neighbourIndex(i: number, j: number, k: number): number {
  return OWN_BLOCK + i + 3 * j + 9 * k;
}

/** The index within its block of the point with the given coordinates, which may be any block's. */
export function localIndex(x: number, y: number, z: number): number {
  return (x & 15) + ((y & 14) << 3) + ((z & 14) << 6);
}

/** One coordinate of a point before warping, in half cubes from the origin: even for a corner, odd for a centre. */
export function pointCoordinate(
  lattice: Pick<LatticeBlocks, 'blocks'>,
  point: number,
  axis: number,
): number {
  const ofBlock = BLOCK_SPAN * lattice.blocks[3 * (point >> BLOCK_SHIFT) + axis];
  return ofBlock + ((point >> (3 * axis)) & 14) + (point & 1);
}

/** Writes the position of a point before warping. */
export function restPosition(
  lattice: Pick<LatticeBlocks, 'origin' | 'size' | 'blocks'>,
  point: number,
  out: Float64Array | number[],
  at: number,
): void {
  const { origin, size, blocks } = lattice;
  const block = 3 * (point >> 10);
  const kind = point & 1;
  const half = size / 2;
  out[at] = origin[0] + half * (16 * blocks[block] + (point & 15));
  out[at + 1] = origin[1] + half * (16 * blocks[block + 1] + ((point >> 3) & 14) + kind);
  out[at + 2] = origin[2] + half * (16 * blocks[block + 2] + ((point >> 6) & 14) + kind);
}

/** The point at x, y, z half cubes from the lowest corner of a block, in it or next to it; -1 in a block that is wholly outside. */
export function pointNear(
  lattice: LatticeBlocks,
  block: number,
  x: number,
  y: number,
  z: number,
): number {
  const owner = lattice.neighbours[27 * block + neighbourIndex(x >> 4, y >> 4, z >> 4)];
  return owner < 0 ? -1 : (owner << BLOCK_SHIFT) + localIndex(x, y, z);
}

/** The other end of one of the 14 edges of a point, or -1 as above. */
export function neighbourOf(lattice: LatticeBlocks, point: number, direction: number): number {
  const x = (point & 15) + EDGE_DIRECTIONS[3 * direction];
  const y = ((point >> 3) & 14) + (point & 1) + EDGE_DIRECTIONS[3 * direction + 1];
  const z = ((point >> 6) & 14) + (point & 1) + EDGE_DIRECTIONS[3 * direction + 2];
  return pointNear(lattice, point >> BLOCK_SHIFT, x, y, z);
}
