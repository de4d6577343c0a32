import type { Surface } from '@tetkit/core';
import {
  cos,
  distanceBetween,
  dot3,
  groupBy,
  nextSide,
  pickRows,
  UnionFind,
  type Edges,
} from '@tetkit/core/internal';
import { inwardOfSide } from '../triangle.js';
import { FeatureStrength } from './strength.js';

/** Edges that are on curves. */
export interface Creases {
  /** The two ends of each. */
  ends: Int32Array;
  strengths: Uint8Array;
}

/** An edge that bends by over this share of the crease angle makes its ends rough. */
const ROUGH_SHARE = 0.4;

/** The cosine of a bend that folds a surface flat onto itself, which is a fault and no feature. */
const FOLDED = -0.9999;

/** The cosine below which a bend is sharp. No bend is sharper than 180°. */
export function sharpCosine(angle: number): number {
  return angle >= 180 ? -Infinity : cos((angle * Math.PI) / 180);
}

/** The cosine of the bend at each edge between two triangles; 1 at other edges and beside flat triangles. */
export function bendCosines(
  { points, triangles }: Surface,
  { starts, members }: Edges,
): Float64Array {
  const corners = pickRows(points, 3, triangles);
  const inward = new Float64Array(6);
  const bends = new Float64Array(starts.length - 1).fill(1);
  for (let edge = 0; edge < bends.length; edge++) {
    const first = starts[edge];
    if (starts[edge + 1] - first !== 2) continue;
    if (!inwardOfSide(corners, members[first], inward, 0)) continue;
    if (!inwardOfSide(corners, members[first + 1], inward, 3)) continue;
    bends[edge] = -dot3(inward, 0, inward, 3);
  }
  return bends;
}

/** Whether an edge is a rim, a junction of sheets or a border of patches. */
function isHard({ patches }: Surface, { starts, members }: Edges, edge: number): boolean {
  const first = starts[edge];
  if (starts[edge + 1] - first !== 2) return true;
  return patches?.[(members[first] / 3) | 0] !== patches?.[(members[first + 1] / 3) | 0];
}

/** All edges that are hard or bend by over `angle`; and for each point, 1 if the surface is folded flat there. */
export function findCreases(
  surface: Surface,
  edges: Edges,
  angle: number,
  isSmooth?: (a: number, b: number) => boolean,
): { creases: Creases; folded: Uint8Array } {
  const { points, triangles } = surface;
  const sharp = sharpCosine(angle);
  const gentle = cos((ROUGH_SHARE * angle * Math.PI) / 180);
  const bends = bendCosines(surface, edges);
  const rough = new Uint8Array(points.length / 3);
  const folded = new Uint8Array(points.length / 3);
  const ends: number[] = [];
  const strengths: number[] = [];
  for (let edge = 0; edge < bends.length; edge++) {
    const bend = bends[edge];
    const side = edges.members[edges.starts[edge]];
    const a = triangles[side];
    const b = triangles[nextSide(side)];
    if (bend < FOLDED) {
      folded[a] = 1;
      folded[b] = 1;
    }
    if (bend >= sharp && bend < gentle) {
      rough[a] = 1;
      rough[b] = 1;
    }
    const hard = isHard(surface, edges, edge);
    if (!hard && (bend >= sharp || bend < FOLDED || isSmooth?.(a, b))) continue;
    ends.push(a, b);
    strengths.push(hard ? FeatureStrength.hard : FeatureStrength.soft);
  }
  for (let n = 0; n < strengths.length; n++) {
    const isRough = rough[ends[2 * n]] > 0 || rough[ends[2 * n + 1]] > 0;
    if (isRough && strengths[n] === FeatureStrength.soft) strengths[n] = FeatureStrength.faint;
  }
  return {
    creases: { ends: Int32Array.from(ends), strengths: Uint8Array.from(strengths) },
    folded,
  };
}

/**
 * Groups creases that meet at the points that `joinsAt` allows. Then clears the strengths of each group that has
 * no hard crease, has a crease with an end that `isLoose`, and is shorter than the least length at its points.
 */
function clearShortGroups(
  points: Float64Array,
  { ends, strengths }: Creases,
  minLengthAt: (v: number) => number,
  joinsAt: (v: number) => boolean,
  isLoose: (v: number) => boolean,
): void {
  const groups = new UnionFind(strengths.length);
  const lastCreaseAt = new Int32Array(points.length / 3).fill(-1);
  ends.forEach((v, end) => {
    if (lastCreaseAt[v] >= 0 && joinsAt(v)) groups.join(lastCreaseAt[v], end >> 1);
    lastCreaseAt[v] = end >> 1;
  });
  const lengths = new Float64Array(strengths.length);
  const minLengths = new Float64Array(strengths.length).fill(Infinity);
  const loose = new Uint8Array(strengths.length);
  for (let n = 0; n < strengths.length; n++) {
    const a = ends[2 * n];
    const b = ends[2 * n + 1];
    const group = groups.find(n);
    lengths[group] +=
      strengths[n] === FeatureStrength.hard ? Infinity : distanceBetween(points, a, b);
    minLengths[group] = Math.min(minLengths[group], minLengthAt(a));
    if (isLoose(a) || isLoose(b)) loose[group] = 1;
  }
  for (let n = 0; n < strengths.length; n++) {
    const group = groups.find(n);
    if (loose[group] && lengths[group] < minLengths[group]) strengths[n] = 0;
  }
}

/** Leaves out short networks of creases that are not hard, and short spurs on longer ones. */
export function withoutNoise(
  points: Float64Array,
  creases: Creases,
  minLengthAt: (v: number) => number,
): Creases {
  const { ends } = creases;
  const strengths = creases.strengths.slice();
  const { starts } = groupBy(ends, points.length / 3);
  const anywhere = (): boolean => true;
  const isWithinCurve = (v: number): boolean => starts[v + 1] - starts[v] === 2;
  const isDeadEnd = (v: number): boolean => starts[v + 1] - starts[v] === 1;
  // Whole networks first, then the curves from a junction to a dead end.
  clearShortGroups(points, { ends, strengths }, minLengthAt, anywhere, anywhere);
  clearShortGroups(points, { ends, strengths }, minLengthAt, isWithinCurve, isDeadEnd);
  return {
    ends: ends.filter((_, end) => strengths[end >> 1] > 0),
    strengths: strengths.filter((strength) => strength > 0),
  };
}
