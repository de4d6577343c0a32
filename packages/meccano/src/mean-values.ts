import type { Surface } from '@tetkit/core';
import { crossOf, distanceBetween, nextSide } from '@tetkit/core/internal';
import { solveMeans, type Row } from './elimination.js';

/** The tangent of a half angle is at least this, so that weights are positive in flat triangles too. */
const LEAST_TANGENT = 1e-6;
/** It is at most this, so that they are finite. */
const GREATEST_TANGENT = 1e6;

function addWeight({ neighbours, weights }: Row, neighbour: number, weight: number): void {
  const at = neighbours.indexOf(neighbour);
  if (at >= 0) {
    weights[at] += weight;
  } else {
    neighbours.push(neighbour);
    weights.push(weight);
  }
}

/** Moves the place of each vertex that is not fixed to the mean of its neighbours', by Floater's mean-value weights. */
export function placeByMeanValues(
  { points, triangles }: Surface,
  isFixed: Uint8Array,
  places: Float64Array,
): void {
  const rows = new Array<Row | undefined>(isFixed.length).fill(undefined);
  const normal = new Float64Array(3);
  // Each corner adds to both its edges the tangent of its half angle, over the edge's length.
  for (let corner = 0; corner < triangles.length; corner++) {
    const v = triangles[corner];
    if (isFixed[v]) continue;
    const a = triangles[nextSide(corner)];
    const b = triangles[nextSide(nextSide(corner))];
    const toA = distanceBetween(points, v, a);
    const toB = distanceBetween(points, v, b);
    const across = distanceBetween(points, a, b);
    const twiceArea = crossOf(points, v, a, b, normal);
    const tangent = (2 * twiceArea) / ((toA + toB) * (toA + toB) - across * across) || 0;
    const clamped = Math.max(LEAST_TANGENT, Math.min(GREATEST_TANGENT, tangent));
    const row = rows[v] ?? { neighbours: [], weights: [] };
    rows[v] = row;
    // Halving the long edge of a flat triangle can put a vertex on another, so a length may be 0.
    const shortest = LEAST_TANGENT * across || Number.EPSILON * (toA + toB);
    addWeight(row, a, clamped / Math.max(toA, shortest));
    addWeight(row, b, clamped / Math.max(toB, shortest));
  }
  solveMeans(rows, places);
}
