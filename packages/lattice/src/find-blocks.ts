import type { Box } from '@tetkit/core';
import {
  Growable,
  growWithin,
  holdsUnit,
  inSlices,
  requireMemory,
  type Engine,
  type Slices,
} from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { blockRange, blockSigns, halveBoxes } from './classify.js';
import type { LatticeBlocks } from './lattice.js';
import { linkBlocks, withBlocksAround } from './link-blocks.js';
import type { Placement } from './placement.js';

/** A sampled block takes about 8 bytes for each point, here and in a mesher. */
export const SAMPLED_BLOCK_BYTES = 8192;

/** A solid block has only its coordinates, its 27 neighbours and its share of the table. */
const SOLID_BLOCK_BYTES = 160;

/** With this many boxes on a level, their growth is steady enough to predict the last level. Fewer would refuse sooner, but sometimes wrongly. */
const STEADY_COUNT = 8192;

/** So many boxes are halved in a few milliseconds, even if the field is a surface. */
const BOXES_PER_SLICE = 32;

/** Halving multiplies the boxes on a curve by 2, on a surface by 4 and in a volume by 8. */
function dimensionOf(growth: number): number {
  if (growth > 6) return 3;
  return growth > 3 ? 2 : 1;
}

/** Throws if `count` mixed boxes, which came of `parents` and are to be halved `level` more times, will pass a limit. */
function forecastBlocks(placement: Placement, count: number, parents: number, level: number): void {
  const { size, maxBytes } = placement;
  const growth = count / parents;
  if (count < STEADY_COUNT || growth <= 1) {
    requireMemory(count * SAMPLED_BLOCK_BYTES, maxBytes, size, 2);
    return;
  }
  const dimension = dimensionOf(growth);
  const expected = count * 2 ** (dimension * level);
  if (dimension === 2) placement.forecast?.({ surfaceBlocks: expected });
  requireMemory(expected * SAMPLED_BLOCK_BYTES, maxBytes, size, dimension);
}

/** The blocks that the surface may cross, and the boxes of blocks that are wholly inside. */
interface Survey {
  mixed: Int32Array;
  solidBoxes: Box[];
  solidBlocks: number;
}

/** Halves boxes until the field has one sign in them, or they are single blocks. */
function* survey(sampler: Sampler, placement: Placement): Slices<Survey> {
  const { box, levels } = blockRange(placement);
  const range = placement.region ?? box;
  const solidBoxes: Box[] = [];
  let solidBlocks = 0;
  // The root is classified as a child of a box twice its size, whose other children lie out of range.
  let boxes: Int32Array = Int32Array.from(box.slice(0, 3));
  for (let level = levels; level >= 0; level--) {
    const width = 1 << level;
    const next = new Growable(Int32Array);
    yield* inSlices(boxes.length / 3, BOXES_PER_SLICE, (from, to) => {
      const parents = boxes.subarray(3 * from, 3 * to);
      const { mixed, solid } = halveBoxes(sampler, placement, parents, width, range);
      next.append(mixed);
      for (let at = 0; at < solid.length && !placement.bandOnly; at += 3) {
        const [i, j, k] = solid.subarray(at, at + 3);
        const part = growWithin([i, j, k, i + width, j + width, k + width], 0, range);
        solidBoxes.push(part);
        solidBlocks += (part[3] - part[0]) * (part[4] - part[1]) * (part[5] - part[2]);
      }
    });
    const mixed = next.finish();
    requireMemory(solidBlocks * SOLID_BLOCK_BYTES, placement.maxBytes, placement.size, 3);
    forecastBlocks(placement, mixed.length / 3, boxes.length / 3, level);
    boxes = mixed;
  }
  return { mixed: boxes, solidBoxes, solidBlocks };
}

function addBox(list: Growable<Int32Array>, [i0, j0, k0, i1, j1, k1]: Box): void {
  for (let k = k0; k < k1; k++) {
    for (let j = j0; j < j1; j++) {
      for (let i = i0; i < i1; i++) list.push3(i, j, k);
    }
  }
}

/** The blocks of a lattice: first those that the surface may cross, then the solid ones. */
export function* findBlocks(
  sampler: Sampler,
  engine: Engine,
  placement: Placement,
): Slices<LatticeBlocks> {
  const { bandOnly, region } = placement;
  const { mixed, solidBoxes, solidBlocks } = yield* survey(sampler, placement);
  const listed = new Growable(Int32Array, mixed.length + 3 * solidBlocks);
  listed.append(mixed);
  for (const box of solidBoxes) addBox(listed, box);
  let linked = yield* linkBlocks(engine, listed.finish(), mixed.length / 3, placement);

  // A band keeps only the solid blocks that its halos reach.
  if (bandOnly) {
    const signOfBlock = blockSigns(sampler, placement);
    linked = yield* withBlocksAround(engine, linked, (i, j, k) => signOfBlock(i, j, k) < 0);
  }
  // Cuts belong to their inside ends, so blocks that are taken to be solid seal a region off.
  if (region) {
    const whole = blockRange(placement).box;
    const isBeyond = (i: number, j: number, k: number): boolean =>
      holdsUnit(whole, i, j, k) && !holdsUnit(region, i, j, k);
    linked = yield* withBlocksAround(engine, linked, isBeyond);
  }
  return linked;
}
