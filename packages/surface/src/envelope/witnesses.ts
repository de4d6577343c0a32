import type { Surface } from '@tetkit/core';
import { distanceBetween, findEdges, Growable, nextSide } from '@tetkit/core/internal';
import { bendCosines } from '../features.js';

/** Across a bend of under 20°, the distances to and from a surface differ by under 2%. */
const GENTLE_BEND = 0.94;
const MAX_RIDGE_SAMPLES = 200_000;

/** The points of a surface that a copy within its envelope could stray from: vertices, and points along ridges and rims. */
export function sampleWitnesses(surface: Surface, spacing: number): Float64Array {
  const { points, triangles } = surface;
  const edges = findEdges(triangles);
  const { starts, members } = edges;
  const samples = new Growable(Float64Array, points.length);
  const used = new Uint8Array(points.length / 3);
  const ridges: number[] = [];
  for (const v of triangles) {
    if (used[v] === 0) {
      used[v] = 1;
      samples.push3(points[3 * v], points[3 * v + 1], points[3 * v + 2]);
    }
  }
  bendCosines(surface, edges).forEach(
    (bend, edge) =>
      (bend < GENTLE_BEND || starts[edge + 1] - starts[edge] !== 2) &&
      ridges.push(members[starts[edge]]),
  );
  const lengthOf = (side: number): number =>
    distanceBetween(points, triangles[side], triangles[nextSide(side)]);
  const step = Math.max(
    spacing,
    ridges.reduce((sum, side) => sum + lengthOf(side), 0) / MAX_RIDGE_SAMPLES,
  );
  for (const side of ridges) {
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextSide(side)];
    const parts = Math.ceil(lengthOf(side) / step);
    for (let n = 1; n < parts; n++) {
      for (let k = 0; k < 3; k++) {
        samples.push(points[a + k] + (n / parts) * (points[b + k] - points[a + k]));
      }
    }
  }
  return samples.finish();
}
