import {
  findEdges,
  groupBy,
  nextSide,
  pickRows,
  UnionFind,
  type Groups,
} from '@tetkit/core/internal';
import type { SplitSurface } from './split-surface.js';

/** The triangles that a split surface now consists of, numbered from 0, and how they join. */
export interface Layout {
  points: Float64Array;
  triangles: Int32Array;
  /** The number of each in the split surface. */
  leaves: Int32Array;
  areas: Float64Array;
  /** For each side, the triangle that goes on smoothly beyond it; -1 at a crease, a rim or a border of patches. */
  beyond: Int32Array;
}

/**
 * @param patches - The patch of each triangle of the split surface, if their borders are to count as creases.
 * @param some - Triangles without children. Default: all.
 */
export function layOut(
  surface: SplitSurface,
  creaseCosine: number,
  patches?: Int32Array,
  some = surface.leavesOf(),
): Layout {
  const leaves = Int32Array.from(some);
  const triangles = pickRows(surface.triangles, 3, leaves);
  const beyond = new Int32Array(triangles.length).fill(-1);
  const { starts, members } = findEdges(triangles);
  for (let edge = 0; edge + 1 < starts.length; edge++) {
    // At a junction, as where an inner wall meets a side, each triangle goes on into the one that bends least.
    for (let own = starts[edge]; own < starts[edge + 1]; own++) {
      const side = members[own];
      const t = leaves[Math.floor(side / 3)];
      let best = creaseCosine;
      for (let at = starts[edge]; at < starts[edge + 1]; at++) {
        if (triangles[members[at]] === triangles[side]) continue;
        const other = Math.floor(members[at] / 3);
        const cosine = surface.cosineBetween(t, leaves[other]);
        if (cosine < best || patches?.[t] !== patches?.[leaves[other]]) continue;
        best = cosine;
        beyond[side] = other;
      }
    }
  }
  const areas = new Float64Array(leaves.length).map((_, t) => surface.areaOf(leaves[t]));
  const points = surface.points.subarray(0, 3 * surface.pointCount);
  return { points, triangles, leaves, areas, beyond };
}

/** Parts of a layout, each joined through smooth edges. */
export interface Regions extends Groups {
  count: number;
  /** The region of each triangle. */
  regionOf: Int32Array;
}

/** The smooth faces of a layout; with `sides`, the parts of them on which that has one value. */
export function findRegions({ beyond, leaves }: Layout, sides?: Uint8Array | Int32Array): Regions {
  const joined = new UnionFind(leaves.length);
  for (let side = 0; side < beyond.length; side++) {
    const t = Math.floor(side / 3);
    if (beyond[side] >= 0 && sides?.[t] === sides?.[beyond[side]]) joined.join(t, beyond[side]);
  }
  const regionOf = new Int32Array(leaves.length);
  let count = 0;
  for (let t = 0; t < regionOf.length; t++) {
    const first = joined.find(t);
    regionOf[t] = first === t ? count++ : regionOf[first];
  }
  return { count, regionOf, ...groupBy(regionOf, count) };
}

/** The members of one group. */
export function membersOf({ starts, members }: Groups, group: number): Int32Array {
  return members.subarray(starts[group], starts[group + 1]);
}

/** The two ends of each of some sides. */
export function endsOf({ triangles }: Layout, sides: Iterable<number>): Int32Array {
  return Int32Array.from(
    [...sides].flatMap((side) => [triangles[side], triangles[nextSide(side)]]),
  );
}

/** Writes the mean of some of a triangle's corners: `count` of them, from `corner` on. */
export function meanOfCorners(
  { points, triangles }: Pick<Layout, 'points' | 'triangles'>,
  corner: number,
  count: number,
  out: Float64Array,
): Float64Array {
  out.fill(0);
  for (let n = 0, at = corner; n < count; n++, at = nextSide(at)) {
    for (let k = 0; k < 3; k++) out[k] += points[3 * triangles[at] + k] / count;
  }
  return out;
}
