// The portable kernels of stuffing, and of the lattice and the octree under it, as one module. src/arena-node.ts runs it.
// @shared
/* eslint-disable @typescript-eslint/no-unused-vars -- The included files use these names. */
import {
  Double,
  Float64Array,
  Int32Array,
  Int8Array,
  lowestBit,
  Math,
  Uint16Array,
  Uint8Array,
} from '@tetkit/core/assembly/portable';

// @include records.ts
// @include ../../core/src/collections/portable-triples.ts
// @include ../../fields/src/sampling/portable-search.ts
// @include ../../lattice/src/portable/places.ts
// @include ../../lattice/src/portable/queries.ts
// @include ../../lattice/src/portable/halo.ts
// @include ../../lattice/src/portable/block-table.ts
// @include ../../lattice/src/portable/signs.ts
// @include ../../lattice/src/portable/cuts.ts
// @include ../../lattice/src/portable/warp.ts
// @include ../../octree/src/portable/level.ts
// @include ../../octree/src/portable/links.ts
// @include ../../octree/src/portable/vertices.ts
// @include ../../octree/src/portable/tets.ts
// @include ../src/portable/cube.ts
// @include ../src/portable/quadruple-zero.ts
// @include ../src/portable/count.ts
// @include ../src/portable/number.ts
// @include ../src/portable/write.ts
// @include ../src/portable/chunk.ts
// @include ../src/portable/band.ts
// @include ../src/portable/background.ts

/** JavaScript's `Number`, of a condition. Sums of these stand in for branches that cannot be foreseen. */
function Number(condition: bool): i32 {
  return condition as i32;
}

// The twins of the functions in the lattice's sign-runs.ts.

function copyRun(source: Int8Array, from: i32, target: Int8Array, to: i32): void {
  v128.store(changetype<usize>(target) + to, v128.load(changetype<usize>(source) + from));
}

function fillRun(target: Int8Array, to: i32, sign: i32): void {
  v128.store(changetype<usize>(target) + to, i8x16.splat(sign as i8));
}

function outsideBits(signs: Int8Array, from: i32): i32 {
  return i8x16.bitmask(i8x16.neg(v128.load(changetype<usize>(signs) + from)));
}

export { enterBlocks, findNeighbours, listUnknownPoints, storeSigns, markBlockCuts, listBlockCuts };
export { beginSearches, advanceSearches };
export { findViolations, snapWanted, markViolated, snapUnmarked };
export { addListed, addParents, addNeeded, addAllAround };
export { linkParents, linkSides, addCentres, addCorners, addOuterFaceCentres };
export { countBlock, keepZeroTet, numberBlock, writePoints, writeTets };
export { fillBandCubes, locateVertices, fillOctants };
