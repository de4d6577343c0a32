import type { Vec3 } from '@tetkit/core';
import { DIRECTIONS } from './bcc.js';

/** The edges that run from an inside point to an outside one, grouped by the inside point. */
export interface Cuts {
  /** The cuts of the inside points of sampled block `b` run from `starts[b]` to `starts[b + 1]`. */
  starts: Int32Array;
  /** The inside end of each. */
  inside: Int32Array;
  /** The outside end of each. */
  outside: Int32Array;
  /** Which of the 14 lattice directions leads from the inside end to the outside one. */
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

export const BLOCK_CUBES = 8;
export const BLOCK_SHIFT = 10;
export const BLOCK_POINTS = 1024;
/** The width of a block in half cubes. */
export const BLOCK_SPAN = 16;

/** The index within its block of the point with the given coordinates, which may be any block's. */
export function localIndex(x: number, y: number, z: number): number {
  return (x & 15) + ((y & 14) << 3) + ((z & 14) << 6);
}

/** One coordinate of a point, in half cubes from the origin. */
export function coordinate(blocks: Int32Array, point: number, axis: number): number {
  return (
    BLOCK_SPAN * blocks[3 * (point >> BLOCK_SHIFT) + axis] +
    ((point >> (3 * axis)) & 14) +
    (point & 1)
  );
}

/** Writes the position of a point before warping. */
export function restPosition(
  { origin, size, blocks }: Pick<LatticeBlocks, 'origin' | 'size' | 'blocks'>,
  point: number,
  out: Float64Array,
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

/** Writes the position of a cut. */
export function cutPosition(
  { origin, size, blocks, cuts }: Lattice,
  cut: number,
  out: Float64Array,
  at: number,
): void {
  const point = cuts.inside[cut];
  const direction = 3 * cuts.directions[cut];
  const t = cuts.fractions[cut];
  for (let axis = 0; axis < 3; axis++) {
    out[at + axis] =
      origin[axis] +
      (size / 2) * (coordinate(blocks, point, axis) + t * DIRECTIONS[direction + axis]);
  }
}

/** Writes the position of a point, which warping may have moved. */
export function pointPosition(
  lattice: Lattice,
  point: number,
  out: Float64Array,
  at: number,
): void {
  const warped =
    point < lattice.signs.length && lattice.signs[point] === 0 && lattice.cutOf[point] > 0;
  if (warped) cutPosition(lattice, lattice.cutOf[point] - 1, out, at);
  else restPosition(lattice, point, out, at);
}

/** The sign of a point; -1 stands for any point of a block that is wholly outside. */
export function signOf(signs: Int8Array, point: number): number {
  return point < 0 ? 1 : point < signs.length ? signs[point] : -1;
}

/** The point at coordinates measured from the lowest corner of `block`, at most a block beyond it; or -1. */
export function pointNear(
  neighbours: Int32Array,
  block: number,
  x: number,
  y: number,
  z: number,
): number {
  const owner = neighbours[27 * block + 13 + (x >> 4) + 3 * (y >> 4) + 9 * (z >> 4)];
  return owner < 0 ? -1 : (owner << BLOCK_SHIFT) + localIndex(x, y, z);
}

/** Whether a cut still counts: neither of its ends has been warped. */
export function isLive({ signs, cuts }: Lattice, cut: number): boolean {
  return signs[cuts.inside[cut]] !== 0 && signs[cuts.outside[cut]] !== 0;
}

/** The cut between an inside point and a neighbour that is outside. */
export function cutBetween({ cutOf, cuts }: Lattice, inside: number, outside: number): number {
  let cut = cutOf[inside] - 1;
  while (cuts.outside[cut] !== outside) cut++;
  return cut;
}
