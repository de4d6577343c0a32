import type { Surface } from '@tetkit/core';
import {
  atan2,
  crossOf,
  distanceBetween,
  EdgeTable,
  nextSide,
  squaredDistanceBetween,
} from '@tetkit/core/internal';
import { NAMING } from './schedule.js';

/** A border that turns by less than this many radians at a vertex is straight there. */
const STRAIGHT = 1e-3;
/** One that turns by more has a corner, which the mesher keeps as it is. */
const CORNER = Math.PI / 4;

/** The angle of a triangle at one of its corners, and twice its area. */
function measureCorner(
  { points, triangles }: Surface,
  corner: number,
  cross: Float64Array,
): { angle: number; twiceArea: number } {
  const a = triangles[corner];
  const b = triangles[nextSide(corner)];
  const c = triangles[nextSide(nextSide(corner))];
  const twiceArea = crossOf(points, a, b, c, cross);
  const twiceDot =
    squaredDistanceBetween(points, a, b) +
    squaredDistanceBetween(points, a, c) -
    squaredDistanceBetween(points, b, c);
  return { angle: atan2(twiceArea, twiceDot / 2), twiceArea };
}

/** The sides that have another patch beyond them, and start at a point that cutting has added. */
function cutSides(triangles: Int32Array, patches: Int32Array, firstNew: number): number[] {
  const sides: number[] = [];
  const edges = new EdgeTable();
  /** The patch beside each edge, or NaN if there are several. */
  const patchAt: number[] = [];
  const edgeOf = (side: number): number => edges.add(triangles[side], triangles[nextSide(side)]);
  for (let side = 0; side < triangles.length; side++) {
    if (triangles[side] < firstNew && triangles[nextSide(side)] < firstNew) continue;
    const own = patches[Math.floor(side / 3)];
    const edge = edgeOf(side);
    patchAt[edge] = edge < patchAt.length && patchAt[edge] !== own ? NaN : own;
    if (triangles[side] >= firstNew) sides.push(side);
  }
  return sides.filter((side) => Number.isNaN(patchAt[edgeOf(side)]));
}

/**
 * The tolerance of each triangle at which the patches keep their areas. The mesher may replace a curved border by
 * chords within its tolerance, which would cost a disc of ten tolerances' radius 7%. So the tolerance is lowered
 * where a border curves within the surface, by the patch's area over the length of those curves.
 *
 * @param firstNew - The first of the points that cutting has added.
 */
export function borderTolerances(
  surface: Surface & { patches: Int32Array },
  firstNew: number,
  epsilon: number,
): Float64Array {
  const { points, triangles, patches } = surface;
  const tolerances = new Float64Array(patches.length).fill(epsilon);
  if (triangles.every((v) => v < firstNew)) return tolerances;

  const add = <Key>(sums: Map<Key, number>, key: Key, amount: number): unknown =>
    sums.set(key, (sums.get(key) ?? 0) + amount);
  const fanOf = (corner: number): string =>
    `${triangles[corner]} ${patches[Math.floor(corner / 3)]}`;
  const areas = new Map<number, number>();
  const fanAngles = new Map<string, number>();
  const cross = new Float64Array(3);
  for (let corner = 0; corner < triangles.length; corner++) {
    if (corner % 3 !== 0 && triangles[corner] < firstNew) continue;
    const { angle, twiceArea } = measureCorner(surface, corner, cross);
    if (corner % 3 === 0) add(areas, patches[corner / 3], twiceArea / 2);
    if (triangles[corner] >= firstNew) add(fanAngles, fanOf(corner), angle);
  }

  const turnAt = (side: number): number => Math.PI - (fanAngles.get(fanOf(side)) ?? 0);
  const curved = cutSides(triangles, patches, firstNew).filter(
    (side) => Math.abs(turnAt(side)) > STRAIGHT && Math.abs(turnAt(side)) < CORNER,
  );
  const lengths = new Map<number, number>();
  const netTurns = new Map<number, number>();
  const allTurns = new Map<number, number>();
  for (const side of curved) {
    const patch = patches[Math.floor(side / 3)];
    add(lengths, patch, distanceBetween(points, triangles[side], triangles[nextSide(side)]));
    add(netTurns, patch, turnAt(side));
    add(allTurns, patch, Math.abs(turnAt(side)));
  }
  const atVertex = new Float64Array(points.length / 3).fill(epsilon);
  for (const side of curved) {
    const sumOf = (sums: Map<number, number>): number =>
      sums.get(patches[Math.floor(side / 3)]) ?? 0;
    // A border that turns both ways, as across the facets of a scan, gains as much by chords as it loses.
    const losing = (sumOf(lengths) * Math.abs(sumOf(netTurns))) / sumOf(allTurns);
    const needed = (NAMING.toleranceByWidth * sumOf(areas)) / losing;
    if (!(needed < NAMING.worthwhileTolerance * epsilon)) continue;
    const v = triangles[side];
    atVertex[v] = Math.min(atVertex[v], Math.max(needed, NAMING.leastTolerance * epsilon));
  }
  return tolerances.map((_, t) =>
    Math.min(
      atVertex[triangles[3 * t]],
      atVertex[triangles[3 * t + 1]],
      atVertex[triangles[3 * t + 2]],
    ),
  );
}
