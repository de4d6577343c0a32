import type { Vec3 } from '@tetkit/core';
import { groupBy, nextSide } from '@tetkit/core/internal';
import { NOTHING, type Skin } from './skin.js';

/** The edges of the boundary that have more than two faces: how many, and the middle of one. */
export function findNonManifold(skin: Skin): { count: number; place?: Vec3 } {
  const { points, triangles, outer } = skin;
  // On a closed surface, as many sides run up an edge as down it, so it is enough to count those that run up.
  const lowEnds = new Int32Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    const isCounted =
      outer[(side / 3) | 0] === NOTHING && triangles[side] < triangles[nextSide(side)];
    lowEnds[side] = isCounted ? triangles[side] : -1;
  }
  const { starts, members } = groupBy(lowEnds, points.length / 3);
  let count = 0;
  let place: Vec3 | undefined;
  for (let m = 0; m < members.length; m++) {
    const low = lowEnds[members[m]];
    const high = triangles[nextSide(members[m])];
    let earlier = 0;
    for (let n = starts[low]; n < m; n++) if (triangles[nextSide(members[n])] === high) earlier++;
    if (earlier !== 1) continue;
    count++;
    place ??= middleOf(points, low, high);
  }
  return { count, place };
}

function middleOf(points: Float64Array, a: number, b: number): Vec3 {
  const along = (axis: number): number => (points[3 * a + axis] + points[3 * b + axis]) / 2;
  return [along(0), along(1), along(2)];
}
