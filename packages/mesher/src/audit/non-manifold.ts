import type { Vec3 } from '@tetkit/core';
import { NOTHING, type Skin } from './skin.js';

/** The edges of the boundary that have more than two faces: how many, and the middle of one. */
export function findNonManifold(skin: Skin): { count: number; place?: Vec3 } {
  const { points, triangles, outer } = skin;
  // As many sides run up an edge as down it, so only those that run up are counted. Each vertex has a chain of
  // the sides that start there: a link is a pair in `chain`, of the next link and the side's other end.
  const heads = new Int32Array(points.length / 3);
  const chain = new Int32Array(triangles.length + 2);
  let used = 2;
  let count = 0;
  let place: Vec3 | undefined;
  for (let face = 0; face < outer.length; face++) {
    if (outer[face] !== NOTHING) continue;
    let high = triangles[3 * face];
    for (let k = 2; k >= 0; k--) {
      const low = triangles[3 * face + k];
      if (low < high) {
        let earlier = 0;
        for (let link = heads[low]; link > 0; link = chain[link]) {
          if (chain[link + 1] === high) earlier++;
        }
        if (earlier === 1) {
          count++;
          place ??= middleOf(points, low, high);
        }
        chain[used] = heads[low];
        chain[used + 1] = high;
        heads[low] = used;
        used += 2;
      }
      high = low;
    }
  }
  return { count, place };
}

function middleOf(points: Float64Array, a: number, b: number): Vec3 {
  const along = (axis: number): number => (points[3 * a + axis] + points[3 * b + axis]) / 2;
  return [along(0), along(1), along(2)];
}
