import type { Surface } from '@tetkit/core';
import { UnionFind } from '@tetkit/core/internal';

/** For each triangle, a number that it shares with all that are joined to it through vertices. */
export function shellsOf({ points, triangles }: Surface): Int32Array {
  const shells = new UnionFind(points.length / 3);
  triangles.forEach((v, at) => shells.join(v, triangles[at - (at % 3)]));
  return new Int32Array(triangles.length / 3).map((_, t) => shells.find(triangles[3 * t]));
}
