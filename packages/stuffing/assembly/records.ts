// The lattice as the portable kernels see it. Its fields are those of `Lattice` in @tetkit/lattice.
import type { Double } from '@tetkit/core/internal';

export interface Cuts {
  starts: Int32Array;
  inside: Int32Array;
  outside: Int32Array;
  directions: Uint8Array;
  fractions: Float64Array;
}

export interface Lattice {
  origin: Float64Array;
  size: Double;
  blocks: Int32Array;
  sampledBlocks: number;
  neighbours: Int32Array;
  signs: Int8Array;
  cutOf: Int32Array;
  cuts: Cuts;
}

export type LatticeBlocks = Lattice;
