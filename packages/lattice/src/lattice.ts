import type { Vec3 } from '@tetkit/core';

/** The edges that run from an inside point to an outside one, grouped by the inside point. */
export interface Cuts {
  /** The cuts of the inside points of sampled block `b` run from `starts[b]` to `starts[b + 1]`. */
  starts: Int32Array;
  /** The inside end of each. */
  inside: Int32Array;
  /** The outside end of each. */
  outside: Int32Array;
  /** Which of the 14 {@link EDGE_DIRECTIONS} leads from the inside end to the outside one. */
  directions: Uint8Array;
  /** How far along the edge the surface lies, from 0 at the inside end to 1. */
  fractions: Float64Array;
}

/** The blocks of 8×8×8 cubes of a BCC lattice that are not wholly outside a shape. */
export interface LatticeBlocks {
  /** The position of the lattice point (0, 0, 0). */
  origin: Vec3;
  /** The width of a cube. */
  size: number;
  /** i, j, k of each block. */
  blocks: Int32Array;
  /** The first blocks, this many, are near the surface and hold a sign for each point; the rest are wholly inside. */
  sampledBlocks: number;
  /** For each block, the 3×3×3 blocks round it, x fastest; -1 for one that is wholly outside. */
  neighbours: Int32Array;
}

/**
 * A BCC lattice laid over a shape. Point `1024 b + 2 (i + 8 j + 64 k) + c` is the lowest corner
 * (c = 0) or the centre (c = 1) of cube i, j, k of block b.
 */
export interface Lattice extends LatticeBlocks {
  /** For each point of the sampled blocks: -1 inside, 0 on the surface, 1 outside. */
  signs: Int8Array;
  /** For the same points, one more than a cut's index: an inside point's first cut, or the cut that a point was warped to. 0 for none. */
  cutOf: Int32Array;
  /** The cuts. One whose end has been warped no longer counts. */
  cuts: Cuts;
}

/** Where a lattice's coordinates lie in space. */
export type Frame = Pick<LatticeBlocks, 'origin' | 'size'>;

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
  { origin, size, blocks }: Pick<LatticeBlocks, 'origin' | 'size' | 'blocks'>,
  point: number,
  out: Float64Array | number[],
  at: number,
): void {
  // Written out with literals, since this runs for every point and is too long to inline otherwise.
  const block = 3 * (point >> 10);
  const kind = point & 1;
  const half = size / 2;
  out[at] = origin[0] + half * (16 * blocks[block] + (point & 15));
  out[at + 1] = origin[1] + half * (16 * blocks[block + 1] + ((point >> 3) & 14) + kind);
  out[at + 2] = origin[2] + half * (16 * blocks[block + 2] + ((point >> 6) & 14) + kind);
}

/** {@link restPosition} of all the points of a block, with the block looked up once: solid blocks hold most points of a large mesh. */
export function blockPositions(
  { origin, size, blocks }: LatticeBlocks,
  block: number,
  out: Float64Array,
  start: number,
): void {
  const x = BLOCK_SPAN * blocks[3 * block];
  const y = BLOCK_SPAN * blocks[3 * block + 1];
  const z = BLOCK_SPAN * blocks[3 * block + 2];
  const [x0, y0, z0] = origin;
  const half = size / 2;
  for (let local = 0; local < BLOCK_POINTS; local++) {
    const at = start + 3 * local;
    out[at] = x0 + half * (x + (local & 15));
    out[at + 1] = y0 + half * (y + ((local >> 3) & 14) + (local & 1));
    out[at + 2] = z0 + half * (z + ((local >> 6) & 14) + (local & 1));
  }
}
