import { Growable, type WorkMap } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { blockRange, halveBoxes, type Placement } from './find-blocks.js';
import { BLOCK_SPAN } from './lattice.js';

/** Halving stops once this many boxes may hold the surface, so the map costs the same at any size. */
const ENOUGH_BOXES = 8192;

/** The work of meshing each part of a lattice, in whole blocks. `samplingWork` is that of sampling and cutting one near the surface. */
export function mapWork(sampler: Sampler, placement: Placement, samplingWork: number): WorkMap {
  const { origin, size } = placement;
  const { box, levels } = blockRange(placement);
  const cells = new Growable(Int32Array);
  const work = new Growable(Float64Array);
  let boxes: Int32Array = Int32Array.from(box.slice(0, 3));
  let width = 2 << levels;
  const add = (i: number, j: number, k: number, span: number, share: number, extra = 0): void => {
    cells.append([i, j, k, span]);
    work.push(span * span * (share * span + extra));
  };
  while (width > 1 && boxes.length < 3 * ENOUGH_BOXES) {
    boxes = halveBoxes(sampler, placement, boxes, (width /= 2), box, (i, j, k, span) =>
      add(i, j, k, span, 1),
    );
  }

  const side = boxes.length < 3 * ENOUGH_BOXES ? 3 : 2;
  const signs = new Int8Array(side * side * side);
  const probes = new Float64Array(3 * signs.length);
  for (let at = 0; at < boxes.length; at += 3) {
    for (let n = 0; n < signs.length; n++) {
      for (let axis = 0, rest = n; axis < 3; axis++, rest = (rest / side) | 0) {
        probes[3 * n + axis] =
          origin[axis] +
          (size / 2) * BLOCK_SPAN * (boxes[at + axis] + (width * ((rest % side) + 0.5)) / side);
      }
    }
    sampler.signs(probes, signs.length, signs);
    const inside = signs.reduce((count, sign) => count + Number(sign < 0), 0);
    add(boxes[at], boxes[at + 1], boxes[at + 2], width, inside / signs.length, samplingWork);
  }
  return { box, cells: cells.finish(), work: work.finish() };
}
