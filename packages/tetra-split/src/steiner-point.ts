import type { DataArray, TetMesh } from '@tetkit/core';
import { pickRows, roundedOrient } from '@tetkit/core/internal';

/** A new point within a cell. */
export interface SteinerPoint {
  /** The point indices of the cell's corners. */
  corners: Int32Array;
  /** The share of each corner in it. */
  weights: number[];
}

/** The steps of the search. The error of the least volume is about that of the cell over this number. */
const STEPS = 2000;

/**
 * The shares of a cell's corners in the point that gives the smallest tet of a cone the most volume.
 * A tet's volume is linear in its apex, so this is a matrix game of corners against triangles, and
 * Brown's fictitious play solves it: each side in turn gives its best answer to the other's record.
 */
export function deepestPoint(
  points: Float64Array,
  corners: number[],
  cone: ArrayLike<number>,
): number[] {
  const volumes: number[][] = [];
  for (let at = 0; at < cone.length; at += 4) {
    volumes.push(
      corners.map((k) => roundedOrient(points, k, cone[at + 1], cone[at + 2], cone[at + 3])),
    );
  }
  const picks = corners.map(() => 0);
  const gains = corners.map(() => 0);
  const sums = volumes.map(() => 0);
  let corner = 0;
  let best = { least: -Infinity, weights: picks };
  for (let step = 1; step <= STEPS; step++) {
    picks[corner]++;
    let smallest = 0;
    for (let t = 0; t < sums.length; t++) {
      sums[t] += volumes[t][corner];
      if (sums[t] < sums[smallest]) smallest = t;
    }
    const least = sums[smallest] / step;
    if (least > best.least) best = { least, weights: picks.map((count) => count / step) };
    corner = 0;
    for (let k = 0; k < gains.length; k++) {
      gains[k] += volumes[smallest][k];
      if (gains[k] > gains[corner]) corner = k;
    }
    // No point does better than the best corner does against the triangles' record, so none is inside.
    if (gains[corner] <= 0) break;
  }
  return best.weights;
}

/** Component `k` at a Steiner point. Differences are summed, so that a constant stays exact. */
export function blend(
  values: ArrayLike<number>,
  width: number,
  k: number,
  { corners, weights }: SteinerPoint,
): number {
  const first = values[width * corners[0] + k];
  return (
    first + weights.reduce((sum, w, n) => sum + w * (values[width * corners[n] + k] - first), 0)
  );
}

/**
 * Appends the points to a mesh. Fields are interpolated, but whole numbers are those of the corner
 * with the greatest share. A point joins the sets that have all its corners.
 */
export function withSteinerPoints(mesh: TetMesh, added: SteinerPoint[]): TetMesh {
  if (added.length === 0) return mesh;
  const count = mesh.points.length / 3;
  const sources = new Int32Array(count + added.length).map((_, v) => {
    if (v < count) return v;
    const { corners, weights } = added[v - count];
    return corners[weights.indexOf(Math.max(...weights))];
  });
  function extended<T extends DataArray['values']>(old: T, width: number): T {
    const values = pickRows(old, width, sources);
    if (!(values instanceof Float64Array || values instanceof Float32Array)) return values;
    added.forEach((point, n) => {
      for (let k = 0; k < width; k++) values[width * (count + n) + k] = blend(old, width, k, point);
    });
    return values;
  }
  return {
    ...mesh,
    points: extended(mesh.points, 3),
    pointData: mesh.pointData?.map((field) => ({
      ...field,
      values: extended(field.values, field.components),
    })),
    pointSets: mesh.pointSets?.map(({ name, indices }) => {
      const members = new Set(indices);
      added.forEach(({ corners }, n) => {
        if (corners.every((v) => members.has(v))) members.add(count + n);
      });
      return { name, indices: Int32Array.from(members) };
    }),
  };
}
