import { boundingBox, type TetMesh } from '@tetkit/core';
import { atan2, crossOf } from '@tetkit/core/internal';
import { BoxSearch, type Bvh } from '@tetkit/surface';

/** The least angle of the triangle whose corners are nine numbers, in degrees. */
function leastAngle(corners: Float64Array): number {
  const twiceArea = crossOf(corners, 0, 1, 2, new Float64Array(3));
  const products = [0, 3, 6].map((at) => {
    const along = (to: number, k: number): number => corners[((at + to) % 9) + k] - corners[at + k];
    return [0, 1, 2].reduce((sum, k) => sum + along(3, k) * along(6, k), 0);
  });
  return (180 / Math.PI) * atan2(twiceArea, Math.max(...products));
}

/** The least angle, in degrees, of the triangles of a surface that share a vertex with a tet; Infinity if none does. */
export function leastAngleAt({ points, tets }: TetMesh, t: number, bvh: Bvh): number {
  const own = tets.subarray(4 * t, 4 * t + 4);
  const search = new BoxSearch(bvh);
  search.start(...boundingBox(points, own));
  let least = Infinity;
  for (let place = search.next(); place >= 0; place = search.next()) {
    const corners = bvh.corners.subarray(9 * place, 9 * place + 9);
    const isCorner = (v: number): boolean =>
      [0, 3, 6].some((at) => [0, 1, 2].every((k) => corners[at + k] === points[3 * v + k]));
    if (own.some(isCorner)) least = Math.min(least, leastAngle(corners));
  }
  return least;
}
