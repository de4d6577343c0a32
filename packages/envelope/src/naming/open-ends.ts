import type { Surface, Vec3 } from '@tetkit/core';
import {
  crossOf,
  distanceBetween,
  dot3,
  findEdges,
  groupBy,
  nextSide,
  UnionFind,
} from '@tetkit/core/internal';
import {
  buildWindingTree,
  intersectSegment,
  windingNumber,
  type WindingTree,
} from '@tetkit/surface';
import type { Part } from '../soup/parts.js';
import { shellsOf } from '../soup/shells.js';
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

/** Whether a triangle of a surface that some trees close between them has empty space in front of it, and a single solid behind. */
function isExposed(
  trees: WindingTree[],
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
    return Math.round(trees.reduce((sum, tree) => sum + windingNumber(tree, x, y, z), 0));
  };
  return PROBES.every(
    (weights) => windingAt(weights, step) === 0 && windingAt(weights, -step) === 1,
  );
}

/** A test of whether the segment between two points of a part meets a shell that neither is in. */
function crossingTest({
  surface,
  tree,
}: Pick<Part, 'surface' | 'tree'>): (a: number, b: number) => boolean {
  const { points, triangles } = surface;
  const shellOf = shellsOf(surface);
  const shellAt = new Int32Array(points.length / 3);
  for (let at = 0; at < triangles.length; at++) {
    shellAt[triangles[at]] = shellOf[Math.floor(at / 3)];
  }
  if (shellOf.every((shell) => shell === shellOf[0])) return () => false;
  const pointOf = (v: number): Vec3 => [points[3 * v], points[3 * v + 1], points[3 * v + 2]];
  return (a, b) => {
    const hits = intersectSegment(tree, pointOf(a), pointOf(b));
    return hits.triangles
      .slice(0, hits.count)
      .some((t) => shellOf[t] !== shellAt[a] && shellOf[t] !== shellAt[b]);
  };
}

/** The triangles of a surface that have a corner among some points. */
function trianglesAt({ points, triangles }: Surface, vertices: number[]): number[] {
  const isAmong = new Uint8Array(points.length / 3);
  for (const v of vertices) isAmong[v] = 1;
  const found: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    if (isAmong[triangles[at]] | isAmong[triangles[at + 1]] | isAmong[triangles[at + 2]]) {
      found.push(triangles[at], triangles[at + 1], triangles[at + 2]);
    }
  }
  return found;
}

/**
 * The caps of a part that close open ends, as of a vessel: those that meet the surface at a crease. A cap that
 * carries the surface on only mends a hole in it. Triangles are numbered as the part's own, then those of its caps.
 */
export function findOpenEnds(
  { surface, caps, tree }: Part,
  epsilon: number,
  rounding: number,
): Face[] {
  if (caps.triangles.length === 0) return [];
  const { points } = surface;
  const atRims = trianglesAt(surface, caps.triangles);
  const ownCount = atRims.length / 3;
  const triangles = Int32Array.from([...atRims, ...caps.triangles]);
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
  const trees = [tree, buildWindingTree({ points, triangles: triangles.subarray(3 * ownCount) })];
  const crossesShell = crossingTest({ surface, tree });
  const isCrossed = (t: number): boolean =>
    [3 * t, 3 * t + 1, 3 * t + 2].some((side) =>
      crossesShell(triangles[side], triangles[nextSide(side)]),
    );
  function isOpenEnd({ members, area }: Face): boolean {
    const total = (lengths: Float64Array): number =>
      members.reduce((sum, t) => sum + lengths[t], 0);
    const rim = total(rimLengths);
    const isWide = area > NAMING.endWidth * epsilon * (rim / 4);
    if (!isWide || total(sharpLengths) < NAMING.endRimShare * rim) return false;
    const facing = [0, 1, 2].map((k) =>
      members.reduce((sum, t) => sum + areaOf(t) * normals[3 * t + k], 0),
    );
    const projected = Math.sqrt(facing.reduce((sum, x) => sum + x * x, 0));
    if (projected < NAMING.endFlatness * area) return false;
    // A cap that is partly buried in another shell is where two parts of an assembly meet.
    if (members.some(isCrossed)) return false;
    let passed = 0;
    let hidden = 0;
    for (const t of members) {
      // Triangles are probed at even steps of area, and each stands for the steps that it covers.
      const before = Math.round(passed);
      passed += (NAMING.endSteps * areaOf(t)) / area;
      const steps = Math.round(passed) - before;
      if (steps > 0 && !isExposed(trees, { points, triangles }, t, rounding)) hidden += steps;
    }
    return hidden <= NAMING.endHiddenShare * NAMING.endSteps;
  }
  const capOf = new Int32Array(count).map((_, t) => (t < ownCount ? -1 : joined.find(t)));
  const groups = groupBy(capOf, count);
  return [...new Set(capOf.subarray(ownCount))]
    .map((cap) => faceOf({ points, triangles }, membersOf(groups, cap), areaOf))
    .filter(isOpenEnd)
    .map((end) => ({
      ...end,
      members: end.members.map((t) => t - ownCount + surface.triangles.length / 3),
    }));
}
