import type { Surface } from '@tetkit/core';
import {
  cos,
  distanceBetween,
  findEdges,
  groupBy,
  nextSide,
  pickRows,
  UnionFind,
  type Edges,
} from '@tetkit/core/internal';
import { inwardOfSide } from './triangle.js';

/** How firmly a crease or a corner is to be kept. A greater number is firmer, and 0 is no feature. */
export const FeatureStrength = {
  /** A sharp bend among others that are nearly as sharp, as on a coarse copy of something smooth. */
  faint: 1,
  /** A sharp bend between smooth flanks. Like a faint one, it may be given up within the tolerance. */
  soft: 2,
  /** A rim, a junction of sheets or a border of patches, which must stay. */
  hard: 3,
} as const;

/** The curves and corners of a surface. */
export interface Features {
  /** The two ends of each edge that is on a curve. */
  creases: Int32Array;
  /** The {@link FeatureStrength} of each of those edges. */
  strengths: Uint8Array;
  /** For each point, its {@link FeatureStrength} if it is a corner (soft or hard), or else 0. */
  corners: Uint8Array;
}

/** Options of {@link findFeatures}. */
export interface FeatureOptions {
  /** The bend in degrees above which an edge is a crease, and a point of a crease is a corner. */
  angle: number;
  /** Creases that lead nowhere and are shorter than this are noise. */
  minLength: number;
  /** Whether the bend at an edge is only that of a coarse copy of something smooth. */
  isSmooth?: (a: number, b: number) => boolean;
}

/** A border of patches bends freely up to this many degrees, whatever the crease angle. */
const BORDER_CORNER = 60;

/** An edge that bends by over this share of the crease angle makes its ends rough. */
const ROUGH_SHARE = 0.4;

/** The cosine of a bend that folds a surface flat onto itself, which is a fault and no feature. */
const FOLDED = -0.9999;

/** The cosine of the bend at each edge between two triangles; 1 at other edges and beside flat triangles. */
export function bendCosines(
  { points, triangles }: Surface,
  { starts, members }: Edges,
): Float64Array {
  const corners = pickRows(points, 3, triangles);
  const inward = new Float64Array(6);
  return new Float64Array(starts.length - 1).map((_, edge) => {
    const first = starts[edge];
    if (
      starts[edge + 1] - first !== 2 ||
      !inwardOfSide(corners, members[first], inward, 0) ||
      !inwardOfSide(corners, members[first + 1], inward, 3)
    ) {
      return 1;
    }
    return -(inward[0] * inward[3] + inward[1] * inward[4] + inward[2] * inward[5]);
  });
}

function turnCosine(points: Float64Array, before: number, v: number, after: number): number {
  let dot = 0;
  for (let k = 0; k < 3; k++) {
    dot +=
      (points[3 * v + k] - points[3 * before + k]) * (points[3 * after + k] - points[3 * v + k]);
  }
  return dot / (distanceBetween(points, before, v) * distanceBetween(points, v, after));
}

/** Clears the strengths of short soft networks, and of short spurs on longer ones. */
function dropNoise(
  points: Float64Array,
  ends: Int32Array,
  strengths: Uint8Array,
  minLength: number,
): void {
  const count = points.length / 3;
  const { starts } = groupBy(ends, count);
  const valence = (v: number): number => starts[v + 1] - starts[v];
  for (const throughJunctions of [true, false]) {
    const groups = new UnionFind(strengths.length);
    const met = new Int32Array(count).fill(-1);
    ends.forEach((v, end) => {
      if (met[v] >= 0 && (throughJunctions || valence(v) === 2)) groups.join(met[v], end >> 1);
      met[v] = end >> 1;
    });
    const lengths = new Float64Array(strengths.length);
    const loose = new Uint8Array(strengths.length);
    strengths.forEach((strength, n) => {
      lengths[groups.find(n)] +=
        strength === FeatureStrength.hard
          ? Infinity
          : distanceBetween(points, ends[2 * n], ends[2 * n + 1]);
      if (throughJunctions || valence(ends[2 * n]) === 1 || valence(ends[2 * n + 1]) === 1) {
        loose[groups.find(n)] = 1;
      }
    });
    strengths.forEach(
      (_, n) => loose[groups.find(n)] && lengths[groups.find(n)] < minLength && (strengths[n] = 0),
    );
  }
}

/** Marks the points at which sheets touch without sharing an edge. */
function markPinches(triangles: Int32Array, { starts, members }: Edges, corners: Uint8Array): void {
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

/** Marks the tips of cones: points on no crease from which every edge leads the same way. */
function markTips(
  { points, triangles }: Surface,
  leastLean: number,
  isExempt: (v: number) => boolean,
  corners: Uint8Array,
): void {
  const axes = new Float64Array(points.length);
  const leans = new Float64Array(corners.length).fill(Infinity);
  const along = (side: number, k: number): number =>
    (points[3 * triangles[nextSide(side)] + k] - points[3 * triangles[side] + k]) /
    distanceBetween(points, triangles[side], triangles[nextSide(side)]);
  triangles.forEach((v, side) => {
    for (let k = 0; k < 3; k++) axes[3 * v + k] += along(side, k);
  });
  triangles.forEach((v, side) => {
    const x = axes[3 * v];
    const y = axes[3 * v + 1];
    const z = axes[3 * v + 2];
    leans[v] = Math.min(
      leans[v],
      (x * along(side, 0) + y * along(side, 1) + z * along(side, 2)) /
        Math.sqrt(x * x + y * y + z * z),
    );
  });
  leans.forEach(
    (lean, v) =>
      lean > leastLean && lean < Infinity && !isExempt(v) && (corners[v] ||= FeatureStrength.soft),
  );
}

/** Finds the features of a welded surface, which need not be oriented. */
export function findFeatures(
  surface: Surface,
  { angle, minLength, isSmooth }: FeatureOptions,
): Features {
  const { points, triangles, patches } = surface;
  const edges = findEdges(triangles);
  const { starts, members } = edges;
  const sharp = angle >= 180 ? -Infinity : cos((angle * Math.PI) / 180);
  const found: number[] = [];
  const foundStrengths: number[] = [];
  const rough = new Uint8Array(points.length / 3);
  const folded = rough.slice();
  const gentle = cos((ROUGH_SHARE * angle * Math.PI) / 180);
  bendCosines(surface, edges).forEach((bend, edge) => {
    const side = members[starts[edge]];
    const a = triangles[side];
    const b = triangles[nextSide(side)];
    const hard =
      starts[edge + 1] - starts[edge] !== 2 ||
      patches?.[(side / 3) | 0] !== patches?.[(members[starts[edge] + 1] / 3) | 0];
    if (bend < FOLDED) folded[a] = folded[b] = 1;
    if (bend >= sharp && bend < gentle) rough[a] = rough[b] = 1;
    if (!hard && (bend >= sharp || bend < FOLDED || isSmooth?.(a, b))) return;
    found.push(a, b);
    foundStrengths.push(hard ? FeatureStrength.hard : FeatureStrength.soft);
  });
  const all = Uint8Array.from(foundStrengths, (strength, n) =>
    strength === FeatureStrength.soft && (rough[found[2 * n]] || rough[found[2 * n + 1]])
      ? FeatureStrength.faint
      : strength,
  );
  dropNoise(points, Int32Array.from(found), all, minLength);
  const creases = Int32Array.from(found).filter((_, end) => all[end >> 1] > 0);
  const strengths = all.filter((strength) => strength > 0);

  const at = groupBy(creases, points.length / 3);
  const borderTurn = Math.max(sharp, cos((BORDER_CORNER * Math.PI) / 180));
  const corners = new Uint8Array(points.length / 3).map((_, v) => {
    if (at.starts[v] === at.starts[v + 1]) return 0;
    const own = at.members.subarray(at.starts[v], at.starts[v + 1]);
    const hard = own.filter((end) => strengths[end >> 1] === FeatureStrength.hard).length;
    if (hard !== 0 && hard !== 2) return FeatureStrength.hard;
    return own.length !== 2 ||
      turnCosine(points, creases[own[0] ^ 1], v, creases[own[1] ^ 1]) < (hard ? borderTurn : sharp)
      ? FeatureStrength.soft
      : 0;
  });
  markPinches(triangles, edges, corners);
  if (angle < 90) {
    markTips(
      surface,
      Math.sqrt(1 - sharp * sharp),
      (v) => folded[v] > 0 || at.starts[v] < at.starts[v + 1],
      corners,
    );
  }
  return { creases, strengths, corners };
}

/** Edges as a surface of flat triangles, which distance queries take. */
export function segmentsOf(points: Float64Array, ends: Int32Array): Surface {
  return {
    points,
    triangles: new Int32Array(1.5 * ends.length).map(
      (_, at) => ends[2 * Math.floor(at / 3) + Math.min(at % 3, 1)],
    ),
  };
}
