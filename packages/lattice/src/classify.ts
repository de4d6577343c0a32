/* Asking the field about whole boxes and blocks, so that most of space is never sampled. */
import type { Box } from '@tetkit/core';
import { Growable, TripleTable } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { Frame } from './lattice.js';
import type { Placement } from './placement.js';
import { BLOCK_SPAN } from './portable/places.js';

/** Returns a function that gives the sign throughout a cube, given in half cubes of the lattice, or 0 if it may vary. */
export function boxClassifier(
  sampler: Sampler,
  { origin, size }: Frame,
): (x: number, y: number, z: number, span: number) => number {
  const box = new Float64Array(6);
  const range = new Float64Array(2);
  function setSides(axis: number, low: number, span: number): void {
    box[axis] = origin[axis] + (size / 2) * low;
    box[axis + 3] = origin[axis] + (size / 2) * (low + span);
  }
  return (x, y, z, span) => {
    setSides(0, x, span);
    setSides(1, y, span);
    setSides(2, z, span);
    sampler.range(box, range);
    if (range[0] > 0) return 1;
    return range[1] < 0 ? -1 : 0;
  };
}

/** The sign in the middle of block i, j, k. */
export function blockSigns(
  sampler: Sampler,
  { origin, size }: Frame,
): (i: number, j: number, k: number) => number {
  const point = new Float64Array(3);
  const sign = new Int8Array(1);
  return (...block) => {
    for (let axis = 0; axis < 3; axis++) {
      point[axis] = origin[axis] + (size / 2) * BLOCK_SPAN * (block[axis] + 0.5);
    }
    sampler.signs(point, 1, sign);
    return sign[0];
  };
}

/** Returns a function that gives the sign at x, y, z half cubes, in a block that is far from the surface. It asks the field once for each block. */
export function farSigns(
  sampler: Sampler,
  frame: Frame,
): (x: number, y: number, z: number) => number {
  const signOfBlock = blockSigns(sampler, frame);
  const blocks = new TripleTable();
  const signs: number[] = [];
  return (x, y, z) => {
    const block = blocks.add(x >> 4, y >> 4, z >> 4);
    if (block === signs.length) signs.push(signOfBlock(x >> 4, y >> 4, z >> 4));
    return signs[block];
  };
}

/** How many half cubes round a block must share its sign for it to go unsampled: a long edge, or two for a band. */
function reachOf({ bandOnly }: Placement): number {
  return bandOnly ? 4 : 2;
}

/** The box of all blocks, and how often a cube round it must be halved to give single ones. */
export function blockRange(placement: Placement): { box: Box; levels: number } {
  const { origin, size, bounds } = placement;
  const margin = reachOf(placement) + 1;
  const box: [...Box] = [0, 0, 0, 0, 0, 0];
  let levels = 0;
  for (let axis = 0; axis < 3; axis++) {
    const low = (bounds[axis] - origin[axis]) / (size / 2) - margin;
    const high = (bounds[axis + 3] - origin[axis]) / (size / 2) + margin;
    box[axis] = Math.floor(low / BLOCK_SPAN);
    box[axis + 3] = Math.floor(high / BLOCK_SPAN) + 1;
    while (box[axis + 3] - box[axis] > 1 << levels) levels++;
  }
  return { box, levels };
}

/** i, j, k, in blocks, of the lowest corners of some cubic boxes of one width. */
export interface Children {
  /** Those that the surface may cross. */
  mixed: Int32Array;
  /** Those that are wholly inside. */
  solid: Int32Array;
}

/**
 * Classifies the children, `width` blocks wide, of some boxes, as far as they are in `range`. A box is
 * tested with one layer of cubes round it, so no lattice edge that leaves a block of one sign is ever cut.
 */
export function halveBoxes(
  sampler: Sampler,
  placement: Placement,
  boxes: Int32Array,
  width: number,
  range: Box,
): Children {
  const classify = boxClassifier(sampler, placement);
  const reach = reachOf(placement);
  const mixed = new Growable(Int32Array);
  const solid = new Growable(Int32Array);
  for (let at = 0; at < boxes.length; at += 3) {
    for (let child = 0; child < 8; child++) {
      const i = boxes[at] + width * (child & 1);
      const j = boxes[at + 1] + width * ((child >> 1) & 1);
      const k = boxes[at + 2] + width * (child >> 2);
      if (i >= range[3] || j >= range[4] || k >= range[5]) continue;
      if (i + width <= range[0] || j + width <= range[1] || k + width <= range[2]) continue;
      const sign = classify(
        BLOCK_SPAN * i - reach,
        BLOCK_SPAN * j - reach,
        BLOCK_SPAN * k - reach,
        BLOCK_SPAN * width - 1 + 2 * reach,
      );
      if (sign === 0) mixed.push3(i, j, k);
      if (sign < 0) solid.push3(i, j, k);
    }
  }
  return { mixed: mixed.finish(), solid: solid.finish() };
}
