import type { Surface } from '@tetkit/core';
import {
  cos,
  distanceBetween,
  groupBy,
  nextSide,
  UnionFind,
  type Edges,
} from '@tetkit/core/internal';
import { sharpCosine, type Creases } from './creases.js';
import { FeatureStrength } from './strength.js';

/** A border of patches bends freely up to this many degrees, whatever the crease angle. */
const BORDER_CORNER = 60;

/** The cosine of the angle by which a curve turns at `v`. */
function turnCosine(points: Float64Array, before: number, v: number, after: number): number {
  let dot = 0;
  for (let k = 0; k < 3; k++) {
    dot +=
      (points[3 * v + k] - points[3 * before + k]) * (points[3 * after + k] - points[3 * v + k]);
  }
  return dot / (distanceBetween(points, before, v) * distanceBetween(points, v, after));
}

/** For each point, its strength as a corner if creases end, branch or turn sharply there, or else 0. */
export function cornersOfCreases(
  points: Float64Array,
  { ends, strengths }: Creases,
  angle: number,
): Uint8Array {
  const corners = new Uint8Array(points.length / 3);
  const { starts, members } = groupBy(ends, corners.length);
  const sharp = sharpCosine(angle);
  const sharpOnBorder = Math.max(sharp, cos((BORDER_CORNER * Math.PI) / 180));
  function strengthAt(v: number): number {
    // Places in `ends`. The other end of a crease is at `end ^ 1`.
    const own = members.subarray(starts[v], starts[v + 1]);
    const hardCount = own.filter((end) => strengths[end >> 1] === FeatureStrength.hard).length;
    if (hardCount !== 0 && hardCount !== 2) return FeatureStrength.hard;
    if (own.length !== 2) return FeatureStrength.soft;
    const turn = turnCosine(points, ends[own[0] ^ 1], v, ends[own[1] ^ 1]);
    return turn < (hardCount > 0 ? sharpOnBorder : sharp) ? FeatureStrength.soft : 0;
  }
  for (let v = 0; v < corners.length; v++) {
    if (starts[v] < starts[v + 1]) corners[v] = strengthAt(v);
  }
  return corners;
}

/** Marks the points at which sheets touch without sharing an edge. */
export function markPinches(
  triangles: Int32Array,
  { starts, members }: Edges,
  corners: Uint8Array,
): void {
  // Corners of triangles are in one fan if edges at their point lead from one to the other.
  const fans = new UnionFind(triangles.length);
  const fanOf = new Int32Array(corners.length).fill(-1);
  for (let edge = 0; edge + 1 < starts.length; edge++) {
    const first = members[starts[edge]];
    for (let at = starts[edge] + 1; at < starts[edge + 1]; at++) {
      const side = members[at];
      const alike = triangles[side] === triangles[first];
      fans.join(first, alike ? side : nextSide(side));
      fans.join(nextSide(first), alike ? nextSide(side) : side);
    }
  }
  triangles.forEach((v, corner) => {
    if (fanOf[v] >= 0 && fanOf[v] !== fans.find(corner)) corners[v] = FeatureStrength.hard;
    fanOf[v] = fans.find(corner);
  });
}

/**
 * Marks the tips of cones: points from which every edge leads the same way, leaning by more than `angle` from
 * the plane across the cone's axis. Points that are `exempt` are left as they are.
 */
export function markTips(
  { points, triangles }: Surface,
  angle: number,
  exempt: Uint8Array,
  corners: Uint8Array,
): void {
  const along = (side: number, k: number): number =>
    (points[3 * triangles[nextSide(side)] + k] - points[3 * triangles[side] + k]) /
    distanceBetween(points, triangles[side], triangles[nextSide(side)]);

  // The axis at a point is the sum of the directions of its edges.
  const axes = new Float64Array(points.length);
  triangles.forEach((v, side) => {
    for (let k = 0; k < 3; k++) axes[3 * v + k] += along(side, k);
  });

  // The lean at a point is the sine of the least angle between an edge and the plane across the axis.
  const leans = new Float64Array(corners.length).fill(Infinity);
  triangles.forEach((v, side) => {
    const x = axes[3 * v];
    const y = axes[3 * v + 1];
    const z = axes[3 * v + 2];
    const alongAxis = x * along(side, 0) + y * along(side, 1) + z * along(side, 2);
    leans[v] = Math.min(leans[v], alongAxis / Math.sqrt(x * x + y * y + z * z));
  });

  const sharp = sharpCosine(angle);
  const leastLean = Math.sqrt(1 - sharp * sharp);
  for (let v = 0; v < corners.length; v++) {
    const isTip = leans[v] > leastLean && leans[v] < Infinity;
    if (isTip && !exempt[v] && corners[v] === 0) corners[v] = FeatureStrength.soft;
  }
}
