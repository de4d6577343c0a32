import type { Surface } from '@tetkit/core';
import { crossOf, distanceBetween, findEdges, nextSide, normalize3 } from '@tetkit/core/internal';

/** A component of a unit normal that is under this is rounding. Taking it as 0 makes `nz == 1` and `nz > 0` mean what they say. */
const NOISE = 1e-5;

/** The longest side of a triangle. */
export function longestSide(points: Float64Array, triangles: Int32Array, t: number): number {
  let longest = 3 * t;
  let most = -1;
  for (let side = 3 * t; side < 3 * t + 3; side++) {
    const length = distanceBetween(points, triangles[side], triangles[nextSide(side)]);
    if (length > most) {
      most = length;
      longest = side;
    }
  }
  return longest;
}

/**
 * The unit normal of each triangle. That of a sliver no higher than `rounding` is noise, and would make
 * creases and patches of its own, so it takes the normal of the triangle beyond its longest side.
 */
export function trustedNormals({ points, triangles }: Surface, rounding: number): Float64Array {
  const normals = new Float64Array(triangles.length);
  const slivers = new Map<number, number>();
  for (let at = 0; at < triangles.length; at += 3) {
    const twiceArea = crossOf(
      points,
      triangles[at],
      triangles[at + 1],
      triangles[at + 2],
      normals,
      at,
    );
    for (let k = at; k < at + 3; k++) if (Math.abs(normals[k]) < NOISE * twiceArea) normals[k] = 0;
    normalize3(normals, at);
    const side = longestSide(points, triangles, at / 3);
    const length = distanceBetween(points, triangles[side], triangles[nextSide(side)]);
    if (twiceArea <= rounding * length) slivers.set(at / 3, side);
  }
  if (slivers.size === 0) return normals;

  const { edgeOf, starts, members } = findEdges(triangles);
  const beyond = (side: number): number => {
    const first = starts[edgeOf[side]];
    const isPair = starts[edgeOf[side] + 1] - first === 2;
    return isPair ? Math.floor((members[first] + members[first + 1] - side) / 3) : -1;
  };
  // Spread inward from the sound triangles. Slivers that share their longest sides are left for a second round, by any side.
  for (const isAnySide of [false, true]) {
    const queue = [...slivers.keys()];
    for (const t of queue) {
      const longest = slivers.get(t);
      if (longest === undefined) continue;
      const neighbours = [longest, nextSide(longest), nextSide(nextSide(longest))].map(beyond);
      const lender = neighbours.slice(0, isAnySide ? 3 : 1).find((n) => n >= 0 && !slivers.has(n));
      if (lender === undefined) continue;
      normals.copyWithin(3 * t, 3 * lender, 3 * lender + 3);
      slivers.delete(t);
      queue.push(...neighbours);
    }
  }
  return normals;
}
