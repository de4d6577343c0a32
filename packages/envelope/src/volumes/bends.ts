import type { Surface } from '@tetkit/core';
import {
  cos,
  crossOf,
  distanceBetween,
  dot3,
  findEdges,
  nextSide,
  squaredDistanceBetween,
} from '@tetkit/core/internal';

/** How a soup is curved. An edge's bend is its length times its angle, positive if convex; a crease is kept, so it has none. */
export interface Bends {
  /** The area of each triangle. */
  areas: Float64Array;
  /** The sum of the two curvatures at each vertex: half the bends of its edges, over the area round it. */
  curvatures: Float64Array;
  /** For each triangle, half the bends of its sides, without their signs. */
  bends: Float64Array;
  /** For each triangle, its longest side over its height. */
  slenderness: Float64Array;
  /** For each triangle, 1 if it has a side that no other triangle shares. */
  isAtRim: Uint8Array;
}

/** Measures how a welded, oriented soup is curved. Edges that bend by over `creaseAngle` degrees are creases. */
export function measureBends({ points, triangles }: Surface, creaseAngle: number): Bends {
  const count = triangles.length / 3;
  const normals = new Float64Array(3 * count);
  const areas = new Float64Array(count);
  const slenderness = new Float64Array(count);
  const areaRound = new Float64Array(points.length / 3);
  for (let t = 0; t < count; t++) {
    const at = 3 * t;
    const length = crossOf(
      points,
      triangles[at],
      triangles[at + 1],
      triangles[at + 2],
      normals,
      at,
    );
    for (let k = at; k < at + 3; k++) normals[k] /= length;
    areas[t] = length / 2;
    for (let side = at; side < at + 3 && length > 0; side++) {
      const squared = squaredDistanceBetween(points, triangles[side], triangles[nextSide(side)]);
      slenderness[t] = Math.max(slenderness[t], squared / length);
      areaRound[triangles[side]] += length / 6;
    }
  }

  const atVertex = new Float64Array(points.length / 3);
  const bends = new Float64Array(count);
  const isAtRim = new Uint8Array(count);
  const creaseCosine = cos((creaseAngle * Math.PI) / 180);
  const { starts, members } = findEdges(triangles);
  for (let edge = 0; edge + 1 < starts.length; edge++) {
    const side = members[starts[edge]];
    const t = Math.floor(side / 3);
    const sideCount = starts[edge + 1] - starts[edge];
    if (sideCount === 1) isAtRim[t] = 1;
    if (sideCount !== 2) continue;
    const twin = members[starts[edge] + 1];
    const other = Math.floor(twin / 3);
    // Beside a triangle without area, this is NaN.
    const cosine = dot3(normals, 3 * t, normals, 3 * other);
    if (!(cosine >= creaseCosine && cosine < 1)) continue;

    const a = triangles[side];
    const b = triangles[nextSide(side)];
    const apex = triangles[nextSide(nextSide(twin))];
    let height = 0;
    for (let k = 0; k < 3; k++) {
      height += normals[3 * t + k] * (points[3 * apex + k] - points[3 * a + k]);
    }
    // The chord of the angle stands for the angle.
    const half = (distanceBetween(points, a, b) * Math.sqrt(2 - 2 * cosine)) / 2;
    atVertex[a] -= Math.sign(height) * half;
    atVertex[b] -= Math.sign(height) * half;
    bends[t] += half;
    bends[other] += half;
  }
  const curvatures = atVertex.map((bend, v) => (bend === 0 ? 0 : bend / areaRound[v]));
  return { areas, curvatures, bends, slenderness, isAtRim };
}
