import type { Box } from '../geometry/box.js';
import { requirePiece } from './pieces.js';

/** Where the work is, in a box of whole units. Within each cell it is spread evenly. */
export interface WorkMap {
  box: Box;
  /** The lowest corner and the width of each cubic cell. */
  cells: Int32Array;
  work: Float64Array;
}

/** The work in each layer of a box, along each axis. */
function layersOf({ cells, work }: WorkMap, box: number[]): Float64Array[] {
  const layers = [0, 1, 2].map((axis) => new Float64Array(box[axis + 3] - box[axis]));
  const from = new Int32Array(3);
  const to = new Int32Array(3);
  for (let cell = 0; cell < work.length; cell++) {
    const width = cells[4 * cell + 3];
    let within = work[cell];
    for (let axis = 0; axis < 3 && within > 0; axis++) {
      from[axis] = Math.max(cells[4 * cell + axis], box[axis]);
      to[axis] = Math.min(cells[4 * cell + axis] + width, box[axis + 3]);
      within *= (to[axis] - from[axis]) / width;
    }
    for (let axis = 0; axis < 3 && within > 0; axis++) {
      for (let at = from[axis]; at < to[axis]; at++) {
        layers[axis][at - box[axis]] += within / (to[axis] - from[axis]);
      }
    }
  }
  return layers;
}

/** A plane across an axis, and the number of pieces on its low side. */
interface Cut {
  axis: number;
  at: number;
  below: number;
}

/** The plane that shares the work of a box most evenly among `count` pieces, and crosses little of it. */
function bestCut(map: WorkMap, box: number[], count: number): Cut | undefined {
  let best: Cut | undefined;
  let leastCost = Infinity;
  for (const [axis, layers] of layersOf(map, box).entries()) {
    const total = layers.reduce((a, b) => a + b, 0);
    let low = 0;
    for (let at = 1; at < layers.length; at++) {
      low += layers[at - 1];
      const high = total - low;
      const below = Math.max(1, Math.min(count - 1, Math.round((count * low) / total)));
      const heaviest = (count / total) * Math.max(low / below, high / (count - below));
      const crossed = (layers[at - 1] + layers[at]) / 4 / Math.min(low, high);
      // Where nothing else decides, halving keeps the recursion short.
      const cost = heaviest + crossed + Math.abs(below / count - 0.5) / 100;
      if (low > 0 && high > 0 && cost < leastCost) {
        leastCost = cost;
        best = { axis, at: box[axis] + at, below };
      }
    }
  }
  return best;
}

/** The box of a piece, by recursive bisection. The boxes of all pieces tile that of the map; a piece that is left without work has none. */
export function boxOfPiece(map: WorkMap, index: number, count: number): Box | undefined {
  requirePiece(index, count);
  const box: [...Box] = [...map.box];
  while (count > 1) {
    const cut = bestCut(map, box, count);
    if (!cut) return index === 0 ? box : undefined;
    if (index < cut.below) {
      box[cut.axis + 3] = cut.at;
      count = cut.below;
    } else {
      box[cut.axis] = cut.at;
      index -= cut.below;
      count -= cut.below;
    }
  }
  return box;
}

/** Whether a box of whole units holds the unit with that lowest corner. */
export function holdsUnit(box: Box, i: number, j: number, k: number): boolean {
  return i >= box[0] && j >= box[1] && k >= box[2] && i < box[3] && j < box[4] && k < box[5];
}

/** A box with a margin round it, as far as that is within another. */
export function growWithin(box: Box, margin: number, limit: Box): Box {
  return box.map((x, k) =>
    k < 3 ? Math.max(x - margin, limit[k]) : Math.min(x + margin, limit[k]),
  ) as [...Box];
}
