import type { Box, Vec3 } from '@tetkit/core';
import { Growable, growWithin, holdsUnit, requireMemory, TripleTable } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { BLOCK_SPAN, type LatticeBlocks } from './lattice.js';

/** Where a lattice lies, and how much memory it may take. */
export interface Placement {
  origin: Vec3;
  size: number;
  bounds: Box;
  maxBytes: number;
  /**
   * Keep only the blocks within two cubes of the surface, and the inside blocks next to those. A
   * block that is missing may then be inside too, and memory follows the surface's area.
   */
  bandOnly?: boolean;
  /** Keep only the blocks in this box. No edge that leaves it is cut. */
  region?: Box;
  /** Points inside the parts to find, in place of a search through the bounds. */
  seeds?: readonly Vec3[];
  /** Told early how many blocks will lie on the surface, or how many points are inside, so that it can throw. */
  forecast?: (counts: { surfaceBlocks?: number; insidePoints?: number }) => void;
}

/** The arrays that a sampled block has an entry in for each point, here and in a mesher. */
export const SAMPLED_BLOCK_BYTES = 8192;
const SOLID_BLOCK_BYTES = 160;
/** With this many boxes on a level, their growth is steady enough to predict the last level. */
const STEADY_COUNT = 8192;

/** Returns a function that gives the sign throughout a cube of the lattice, or 0 if it may vary. */
export function boxClassifier(
  sampler: Sampler,
  { origin, size }: Pick<Placement, 'origin' | 'size'>,
): (x: number, y: number, z: number, span: number) => number {
  const box = new Float64Array(6);
  const range = new Float64Array(2);
  return (x, y, z, span) => {
    for (let axis = 0; axis < 3; axis++) {
      const low = axis === 0 ? x : axis === 1 ? y : z;
      box[axis] = origin[axis] + (size / 2) * low;
      box[axis + 3] = origin[axis] + (size / 2) * (low + span);
    }
    sampler.range(box, range);
    return range[0] > 0 ? 1 : range[1] < 0 ? -1 : 0;
  };
}

const haloOf = ({ bandOnly }: Placement): number => (bandOnly ? 4 : 2);

/** The box of all blocks, and how often a cube round it must be halved to give single ones. */
export function blockRange(placement: Placement): { box: Box; levels: number } {
  const { origin, size, bounds } = placement;
  const margin = haloOf(placement) + 1;
  const box = bounds.map(
    (x, k) =>
      Math.floor(((x - origin[k % 3]) / (size / 2) + (k < 3 ? -margin : margin)) / BLOCK_SPAN) +
      Number(k >= 3),
  ) as [...Box];
  let levels = 0;
  while ([0, 1, 2].some((axis) => box[axis + 3] - box[axis] > 1 << levels)) levels++;
  return { box, levels };
}

/**
 * Of the children of some boxes, `width` blocks wide, returns those in `range` that the surface may cross. A box is
 * tested with one layer of cubes round it, so no lattice edge that leaves a block of one sign is ever cut.
 */
export function halveBoxes(
  sampler: Sampler,
  placement: Placement,
  boxes: Int32Array,
  width: number,
  range: Box,
  onSolid: (i: number, j: number, k: number, width: number) => void,
): Int32Array {
  const classify = boxClassifier(sampler, placement);
  const halo = haloOf(placement);
  const mixed = new Growable(Int32Array);
  for (let at = 0; at < boxes.length; at += 3) {
    for (let child = 0; child < 8; child++) {
      const i = boxes[at] + width * (child & 1);
      const j = boxes[at + 1] + width * ((child >> 1) & 1);
      const k = boxes[at + 2] + width * (child >> 2);
      if (i >= range[3] || j >= range[4] || k >= range[5]) continue;
      if (i + width <= range[0] || j + width <= range[1] || k + width <= range[2]) continue;
      const sign = classify(
        BLOCK_SPAN * i - halo,
        BLOCK_SPAN * j - halo,
        BLOCK_SPAN * k - halo,
        BLOCK_SPAN * width - 1 + 2 * halo,
      );
      if (sign === 0) mixed.push3(i, j, k);
      if (sign < 0) onSolid(i, j, k, width);
    }
  }
  return mixed.finish();
}

/** Finds the blocks by halving boxes until the field has one sign in them. */
export function findBlocks(sampler: Sampler, placement: Placement): LatticeBlocks {
  const { size, maxBytes, bandOnly, region } = placement;
  const { box, levels } = blockRange(placement);
  const range = region ?? box;
  const solidBoxes: Box[] = [];
  let solidBlocks = 0;
  function addSolid(i: number, j: number, k: number, width: number): void {
    if (bandOnly) return;
    const solid = growWithin([i, j, k, i + width, j + width, k + width], 0, range);
    solidBoxes.push(solid);
    solidBlocks += (solid[3] - solid[0]) * (solid[4] - solid[1]) * (solid[5] - solid[2]);
  }
  let boxes: Int32Array = Int32Array.from(box.slice(0, 3));
  // The root is classified as a child of a box twice its size, whose other children lie out of range.
  for (let level = levels; level >= 0; level--) {
    const mixed = halveBoxes(sampler, placement, boxes, 1 << level, range, addSolid);
    const growth = mixed.length >= 3 * STEADY_COUNT ? mixed.length / boxes.length : 1;
    const dimension = growth > 6 ? 3 : growth > 3 ? 2 : 1;
    const expected = (mixed.length / 3) * (growth > 1 ? 2 ** (dimension * level) : 1);
    if (dimension === 2) placement.forecast?.({ surfaceBlocks: expected });
    requireMemory(solidBlocks * SOLID_BLOCK_BYTES, maxBytes, size, 3);
    requireMemory(expected * SAMPLED_BLOCK_BYTES, maxBytes, size, growth > 1 ? dimension : 2);
    boxes = mixed;
  }

  const table = new TripleTable(boxes.length / 3 + solidBlocks);
  for (let at = 0; at < boxes.length; at += 3) table.add(boxes[at], boxes[at + 1], boxes[at + 2]);
  for (const [i0, j0, k0, i1, j1, k1] of solidBoxes) {
    for (let k = k0; k < k1; k++) {
      for (let j = j0; j < j1; j++) for (let i = i0; i < i1; i++) table.add(i, j, k);
    }
  }
  if (bandOnly) addInsideNeighbours(table, blockSigns(sampler, placement));
  // Cuts belong to their inside ends, so blocks that are taken to be solid seal the region off.
  if (region) {
    const around = blocksAround(table, boxes.length / 3);
    for (let at = 0; at < around.length; at += 3) {
      const [i, j, k] = around.subarray(at, at + 3);
      if (holdsUnit(box, i, j, k) && !holdsUnit(region, i, j, k)) table.add(i, j, k);
    }
  }
  return linkBlocks(table, boxes.length / 3, placement);
}

/** Returns a function that gives the sign in the middle of a block. */
export function blockSigns(
  sampler: Sampler,
  { origin, size }: Placement,
): (i: number, j: number, k: number) => number {
  const [point, sign] = [new Float64Array(3), new Int8Array(1)];
  return (...block) => {
    for (let axis = 0; axis < 3; axis++) {
      point[axis] = origin[axis] + (size / 2) * BLOCK_SPAN * (block[axis] + 0.5);
    }
    sampler.signs(point, 1, sign);
    return sign[0];
  };
}

/** The blocks that touch one of the first `count` of `table` and are not in it. */
export function blocksAround(table: TripleTable, count: number): Int32Array {
  const around = new TripleTable();
  for (let at = 0; at < 3 * count; at += 3) {
    for (let n = 0; n < 27; n++) {
      const i = table.keys[at] + (n % 3) - 1;
      const j = table.keys[at + 1] + (((n / 3) | 0) % 3) - 1;
      const k = table.keys[at + 2] + ((n / 9) | 0) - 1;
      if (table.find(i, j, k) < 0) around.add(i, j, k);
    }
  }
  return around.keys.subarray(0, 3 * around.size);
}

function addInsideNeighbours(
  table: TripleTable,
  signOfBlock: (i: number, j: number, k: number) => number,
): void {
  const around = blocksAround(table, table.size);
  for (let at = 0; at < around.length; at += 3) {
    if (signOfBlock(around[at], around[at + 1], around[at + 2]) < 0) {
      table.add(around[at], around[at + 1], around[at + 2]);
    }
  }
}

/** The blocks of `table`, of which the first are to be sampled, with their neighbours. */
export function linkBlocks(
  table: TripleTable,
  sampledBlocks: number,
  { origin, size }: Placement,
): LatticeBlocks {
  const blocks = table.keys.slice(0, 3 * table.size);
  const neighbours = new Int32Array(27 * table.size).fill(-1);
  for (let block = 0; block < table.size; block++) {
    neighbours[27 * block + 13] = block;
    for (let n = 0; n < 13; n++) {
      const other = table.find(
        blocks[3 * block] + (n % 3) - 1,
        blocks[3 * block + 1] + (((n / 3) | 0) % 3) - 1,
        blocks[3 * block + 2] + ((n / 9) | 0) - 1,
      );
      if (other < 0) continue;
      neighbours[27 * block + n] = other;
      neighbours[27 * other + 26 - n] = block;
    }
  }
  return { origin, size, blocks, sampledBlocks, neighbours };
}
