import type { Surface } from '@tetkit/core';
import {
  crossOf,
  distanceBetween,
  dot3,
  findEdges,
  groupBy,
  nextSide,
  UnionFind,
} from '@tetkit/core/internal';
import { buildWindingTree, windingNumber, type WindingTree } from '@tetkit/surface';
import type { Part } from '../soup/parts.js';
import { membersOf } from './layout.js';
import { trustedNormals } from './normals.js';
import { NAMING } from './schedule.js';
import { faceOf, type Face } from './smooth-faces.js';

/** The weights of a triangle's corners at the places where it is probed: its middle, and near each corner. */
const PROBES = [
  [1 / 3, 1 / 3, 1 / 3],
  [0.9, 0.05, 0.05],
  [0.05, 0.9, 0.05],
  [0.05, 0.05, 0.9],
];

/** Whether a triangle of a closed surface has empty space in front of it, and a single solid behind. */
function isExposed(
  tree: WindingTree,
  { points, triangles }: Surface,
  t: number,
  step: number,
): boolean {
  const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
  const normal = new Float64Array(3);
  const length = crossOf(points, a, b, c, normal);
  const windingAt = ([u, v, w]: number[], offset: number): number => {
    const [x, y, z] = normal.map(
      (part, k) =>
        u * points[3 * a + k] +
        v * points[3 * b + k] +
        w * points[3 * c + k] +
        (offset * part) / length,
    );
    return Math.round(windingNumber(tree, x, y, z));
  };
  return PROBES.every(
    (weights) => windingAt(weights, step) === 0 && windingAt(weights, -step) === 1,
  );
}

/**
 * The caps of a part that close open ends, as of a vessel: those that meet the surface at a crease. A cap that
 * carries the surface on only mends a hole in it. Triangles are numbered as the part's own, then those of its caps.
 */
export function findOpenEnds({ surface, caps }: Part, epsilon: number, rounding: number): Face[] {
  if (caps.triangles.length === 0) return [];
  const { points } = surface;
  const ownCount = surface.triangles.length / 3;
  const triangles = new Int32Array(3 * ownCount + caps.triangles.length);
  triangles.set(surface.triangles);
  triangles.set(caps.triangles, 3 * ownCount);
  const count = triangles.length / 3;
  const normals = trustedNormals({ points, triangles }, rounding);

  // For each triangle of a cap, the length of its sides on the rim, and of those of them that are sharp.
  const rimLengths = new Float64Array(count);
  const sharpLengths = new Float64Array(count);
  const joined = new UnionFind(count);
  const edges = findEdges(triangles);
  for (let side = 3 * ownCount; side < triangles.length; side++) {
    const t = Math.floor(side / 3);
    const length = distanceBetween(points, triangles[side], triangles[nextSide(side)]);
    const round = [...membersOf(edges, edges.edgeOf[side])].map((other) => Math.floor(other / 3));
    const own = round.filter((other) => other < ownCount);
    if (own.length === 0) {
      joined.join(t, round[0]);
      continue;
    }
    rimLengths[t] += length;
    // A rim that two of the surface's triangles share is that of an inner wall.
    const isSharp =
      own.length === 1 && dot3(normals, 3 * t, normals, 3 * own[0]) < NAMING.endCosine;
    if (isSharp) sharpLengths[t] += length;
  }

  const cross = new Float64Array(3);
  const areaOf = (t: number): number =>
    crossOf(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], cross) / 2;
  let tree: WindingTree | undefined;
  function isOpenEnd({ members, area }: Face): boolean {
    const total = (lengths: Float64Array): number =>
      members.reduce((sum, t) => sum + lengths[t], 0);
    const rim = total(rimLengths);
    const isWide = area > NAMING.endWidth * epsilon * (rim / 4);
    if (!isWide || total(sharpLengths) < NAMING.endRimShare * rim) return false;
    // A cap that is partly buried in another shell is where two parts of an assembly meet.
    const closed = (tree ??= buildWindingTree({ points, triangles }));
    const hidden = members.filter((t) => !isExposed(closed, { points, triangles }, t, rounding));
    return hidden.reduce((sum, t) => sum + areaOf(t), 0) <= NAMING.endHiddenShare * area;
  }
  const capOf = new Int32Array(count).map((_, t) => (t < ownCount ? -1 : joined.find(t)));
  const groups = groupBy(capOf, count);
  return [...new Set(capOf.subarray(ownCount))]
    .map((cap) => faceOf({ points, triangles }, membersOf(groups, cap), areaOf))
    .filter(isOpenEnd);
}
