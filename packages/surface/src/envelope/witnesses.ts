import type { Surface } from '@tetkit/core';
import { distanceBetween, findEdges, Growable, nextSide } from '@tetkit/core/internal';
import { bendCosines } from '../features/creases.js';

/** Across a bend of under 20°, the distances to and from a surface differ by under 2%. */
const GENTLE_BEND = 0.94;
/** Samples along ridges are spread more thinly than asked where there would be more than this, which bounds their cost. */
const MAX_RIDGE_SAMPLES = 200_000;

/** One side for each edge at which the surface bends more than gently, ends or branches. */
function findRidges(surface: Surface): number[] {
  const edges = findEdges(surface.triangles);
  const { starts, members } = edges;
  const bends = bendCosines(surface, edges);
  const ridges: number[] = [];
  for (let edge = 0; edge < bends.length; edge++) {
    const hasTwoSides = starts[edge + 1] - starts[edge] === 2;
    if (bends[edge] < GENTLE_BEND || !hasTwoSides) ridges.push(members[starts[edge]]);
  }
  return ridges;
}

/**
 * The points of a surface that a copy within its envelope could stray from, as x, y, z in turn: its vertices, and points
 * about `spacing` apart along its ridges and rims. An envelope keeps the copy near the surface; keeping these points
 * near the copy too stops it from losing a tip or a fin. `spacing` is one distance, or one for each triangle.
 */
export function sampleWitnesses(surface: Surface, spacing: number | Float64Array): Float64Array {
  const { points, triangles } = surface;
  const samples = new Growable(Float64Array, points.length);
  const isSampled = new Uint8Array(points.length / 3);
  for (const v of triangles) {
    if (isSampled[v]) continue;
    isSampled[v] = 1;
    samples.push3(points[3 * v], points[3 * v + 1], points[3 * v + 2]);
  }

  const ridges = findRidges(surface);
  const lengthOf = (side: number): number =>
    distanceBetween(points, triangles[side], triangles[nextSide(side)]);
  const spacingOf = (side: number): number =>
    typeof spacing === 'number' ? spacing : spacing[Math.floor(side / 3)];
  const wanted = ridges.reduce((sum, side) => sum + lengthOf(side) / spacingOf(side), 0);
  const thinning = Math.max(1, wanted / MAX_RIDGE_SAMPLES);
  for (const side of ridges) {
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextSide(side)];
    const parts = Math.ceil(lengthOf(side) / (thinning * spacingOf(side)));
    for (let n = 1; n < parts; n++) {
      for (let k = 0; k < 3; k++) {
        samples.push(points[a + k] + (n / parts) * (points[b + k] - points[a + k]));
      }
    }
  }
  return samples.finish();
}
