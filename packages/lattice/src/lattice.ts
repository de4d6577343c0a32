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
