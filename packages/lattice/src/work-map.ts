import { Growable, type WorkMap } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { blockRange, halveBoxes } from './classify.js';
import type { Frame } from './lattice.js';
import type { Placement } from './placement.js';
import { BLOCK_SPAN } from './portable/places.js';

/** Halving stops once this many boxes may hold the surface, so the map costs the same at any size. More would balance pieces better, and plan longer. */
const ENOUGH_BOXES = 8192;

/** Returns a function that estimates the share of a box of blocks that is inside, from a grid of `side`³ probes. */
function insideShares(
  sampler: Sampler,
  { origin, size }: Frame,
  side: number,
): (corner: Int32Array, width: number) => number {
  const signs = new Int8Array(side * side * side);
  const probes = new Float64Array(3 * signs.length);
  return (corner, width) => {
    for (let n = 0; n < signs.length; n++) {
      let rest = n;
      for (let axis = 0; axis < 3; axis++) {
        const blocks = corner[axis] + (width * ((rest % side) + 0.5)) / side;
        probes[3 * n + axis] = origin[axis] + (size / 2) * BLOCK_SPAN * blocks;
        rest = (rest / side) | 0;
      }
    }
    sampler.signs(probes, signs.length, signs);
    return signs.reduce((count, sign) => count + Number(sign < 0), 0) / signs.length;
  };
}

/** The work of meshing each part of a lattice, in whole blocks. `samplingWork` is that of sampling and cutting one near the surface. */
export function mapWork(sampler: Sampler, placement: Placement, samplingWork: number): WorkMap {
  const { box, levels } = blockRange(placement);
  const cells = new Growable(Int32Array);
  const work = new Growable(Float64Array);

  // A solid box costs its volume.
  let boxes: Int32Array = Int32Array.from(box.slice(0, 3));
  let width = 2 << levels;
  while (width > 1 && boxes.length < 3 * ENOUGH_BOXES) {
    width /= 2;
    const { mixed, solid } = halveBoxes(sampler, placement, boxes, width, box);
    for (let at = 0; at < solid.length; at += 3) {
      cells.append([solid[at], solid[at + 1], solid[at + 2], width]);
      work.push(width * width * width);
    }
    boxes = mixed;
  }

  // A mixed box costs the part of it that is inside, and the sampling of a layer of blocks. Many boxes get fewer probes each.
  const shareOf = insideShares(sampler, placement, boxes.length < 3 * ENOUGH_BOXES ? 3 : 2);
  for (let at = 0; at < boxes.length; at += 3) {
    const corner = boxes.subarray(at, at + 3);
    cells.append([...corner, width]);
    work.push(width * width * (shareOf(corner, width) * width + samplingWork));
  }
  return { box, cells: cells.finish(), work: work.finish() };
}
