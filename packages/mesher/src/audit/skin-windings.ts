import type { Box, Surface } from '@tetkit/core';
import { groupBy } from '@tetkit/core/internal';
import { greater, lesser } from './branch-free.js';

/** The grid over the points has at most this many cells a side. With a few thousand points, most faces then meet none. */
const MOST_CELLS = 256;

/** Twice the area of the shadow, seen from above, of the triangle from a point to the side from `a` to `b`. It is exactly opposite for the reverse side. */
function shadowArea(points: Float64Array, a: number, b: number, x: number, y: number): number {
  return (points[a] - x) * (points[b + 1] - y) - (points[a + 1] - y) * (points[b] - x);
}

/** 1 if a face is above a point and faces up, -1 if it faces down, and 0 if it is not above it. */
function crossingAbove(
  { points, triangles }: Surface,
  at: number,
  probes: Float64Array,
  probe: number,
): number {
  const a = 3 * triangles[at];
  const b = 3 * triangles[at + 1];
  const c = 3 * triangles[at + 2];
  const x = probes[3 * probe];
  const y = probes[3 * probe + 1];
  const z = probes[3 * probe + 2];
  const ofA = shadowArea(points, b, c, x, y);
  const ofB = shadowArea(points, c, a, x, y);
  const ofC = shadowArea(points, a, b, x, y);
  const positives = Number(ofA > 0) + Number(ofB > 0) + Number(ofC > 0);
  const negatives = Number(ofA < 0) + Number(ofB < 0) + Number(ofC < 0);
  if (positives !== 3 && negatives !== 3) return 0;
  const sign = positives === 3 ? 1 : -1;
  const height = ofA * (points[a + 2] - z) + ofB * (points[b + 2] - z) + ofC * (points[c + 2] - z);
  return sign * height > 0 ? sign : 0;
}

/**
 * How often a closed surface winds round each of some random points of a box, by the faces straight above them.
 * The points are filed in a flat grid and the faces pass by once, which is far cheaper than a hierarchy of the faces.
 */
export function windingsAt(surface: Surface, probes: Float64Array, box: Box): Int32Array {
  const { points, triangles } = surface;
  // Cells that are smaller than the faces would only make each face visit more of them.
  const side = Math.min(MOST_CELLS, 2 + Math.floor(Math.sqrt(triangles.length / 3) / 2));
  const x0 = box[0];
  const y0 = box[1];
  const scaleX = (side - 1) / (box[3] - x0);
  const scaleY = (side - 1) / (box[4] - y0);
  // The points are sorted by cell, so those of the cells in a row follow one another.
  const cells = new Int32Array(probes.length / 3).map((_, n) => {
    const i = ((probes[3 * n] - x0) * scaleX) | 0;
    return i + side * (((probes[3 * n + 1] - y0) * scaleY) | 0);
  });
  const { starts, members } = groupBy(cells, side * side);

  const windings = new Int32Array(probes.length / 3);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    const ai = ((points[a] - x0) * scaleX) | 0;
    const bi = ((points[b] - x0) * scaleX) | 0;
    const ci = ((points[c] - x0) * scaleX) | 0;
    const aj = ((points[a + 1] - y0) * scaleY) | 0;
    const bj = ((points[b + 1] - y0) * scaleY) | 0;
    const cj = ((points[c + 1] - y0) * scaleY) | 0;
    const firstI = Math.max(0, lesser(ai, lesser(bi, ci)));
    const lastI = Math.min(side - 1, greater(ai, greater(bi, ci)));
    const lastJ = Math.min(side - 1, greater(aj, greater(bj, cj)));
    for (let j = Math.max(0, lesser(aj, lesser(bj, cj))); j <= lastJ && firstI <= lastI; j++) {
      const end = starts[lastI + 1 + side * j];
      for (let n = starts[firstI + side * j]; n < end; n++) {
        windings[members[n]] += crossingAbove(surface, at, probes, members[n]);
      }
    }
  }
  return windings;
}
