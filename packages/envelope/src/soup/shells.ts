import type { Surface } from '@tetkit/core';
import { UnionFind } from '@tetkit/core/internal';

/** For each triangle, a number that it shares with all that are joined to it through vertices. */
export function shellsOf({ points, triangles }: Surface): Int32Array {
  const shells = new UnionFind(points.length / 3);
  for (let at = 0; at < triangles.length; at += 3) {
    for (let k = 0; k < 3; k++) shells.join(triangles[at + k], triangles[at]);
  }
  return new Int32Array(triangles.length / 3).map((_, t) => shells.find(triangles[3 * t]));
}
