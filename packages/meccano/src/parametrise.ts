import { crossOf, distanceBetween, dot, groupBy, nextSide } from '@tetkit/core/internal';
import type { Frame } from './frame.js';
import type { Atlas } from './patches.js';

/** Limbs are mapped to exponentially small areas, so the solution must be far more exact than usual. */
const TOLERANCE = 1e-14;
const MAX_ITERATIONS = 5000;

/** For each vertex, its neighbours and their weights, which sum to 1. A fixed vertex has none. */
interface Means {
  starts: Int32Array;
  neighbours: Int32Array;
  weights: Float64Array;
}

/** Writes how far each value is from the mean of its neighbours. */
function offMean(
  { starts, neighbours, weights }: Means,
  x: Float64Array,
  out: Float64Array,
): Float64Array {
  for (let v = 0; v < x.length; v++) {
    let sum = 0;
    for (let at = starts[v]; at < starts[v + 1]; at++) {
      sum += weights[at] * (x[v] - x[neighbours[at]]);
    }
    out[v] = sum;
  }
  return out;
}

/** Makes each value the mean of its neighbours, from a first guess, by BiCGSTAB. */
function solve(means: Means, x: Float64Array): void {
  const image = new Float64Array(x.length);
  const second = new Float64Array(x.length);
  const residual = offMean(means, x, image).map((value) => -value);
  const shadow = residual.slice();
  const direction = residual.slice();
  const enough = TOLERANCE * TOLERANCE * dot(residual, residual);
  for (
    let iteration = 0, rho = dot(shadow, residual);
    iteration < MAX_ITERATIONS && dot(residual, residual) > enough;
    iteration++
  ) {
    const alpha = rho / dot(shadow, offMean(means, direction, image));
    if (!Number.isFinite(alpha)) return;
    for (let at = 0; at < x.length; at++) residual[at] -= alpha * image[at];
    offMean(means, residual, second);
    const omega = dot(second, residual) / dot(second, second) || 0;
    for (let at = 0; at < x.length; at++) {
      x[at] += alpha * direction[at] + omega * residual[at];
      residual[at] -= omega * second[at];
    }
    const next = dot(shadow, residual);
    const beta = (next * alpha) / (rho * omega);
    for (let at = 0; at < x.length; at++) {
      direction[at] = residual[at] + beta * (direction[at] - omega * image[at]);
    }
    rho = next;
  }
}

/** Where each vertex of an atlas is on the meccano: paths by their arc length, and the rest by Floater's mean-value coordinates. */
export function parametrise(
  { points, triangles, patches, paths }: Atlas,
  frame: Frame,
): Float64Array {
  const places = new Float64Array(points.length);
  const fixed = new Uint8Array(points.length / 3);
  const normal = new Float64Array(3);
  triangles.forEach((v, corner) => {
    const face = frame.faces[patches[(corner / 3) | 0]];
    for (let k = 0; k < 3; k++) {
      places[3 * v + k] = (frame.points[3 * face[0] + k] + frame.points[3 * face[2] + k]) / 2;
    }
  });
  for (const { from, to, vertices } of paths) {
    let length = 0;
    vertices
      .map((v, n) => (length += n === 0 ? 0 : distanceBetween(points, v, vertices[n - 1])))
      .forEach((along, n) => {
        fixed[vertices[n]] = 1;
        for (let k = 0; k < 3; k++) {
          places[3 * vertices[n] + k] =
            frame.points[3 * from + k] +
            (along / length) * (frame.points[3 * to + k] - frame.points[3 * from + k]);
        }
      });
  }
  // Each corner gives the tangent of its half angle, over the length, to its two edges.
  const weights = new Float64Array(2 * triangles.length);
  const totals = new Float64Array(fixed.length);
  const ends = new Int32Array(weights.length);
  triangles.forEach((v, corner) => {
    const a = (ends[2 * corner] = triangles[nextSide(corner)]);
    const b = (ends[2 * corner + 1] = triangles[nextSide(nextSide(corner))]);
    const p = distanceBetween(points, v, a);
    const q = distanceBetween(points, v, b);
    const r = distanceBetween(points, a, b);
    const tangent = Math.max(
      1e-6,
      Math.min(1e6, (2 * crossOf(points, v, a, b, normal)) / ((p + q) * (p + q) - r * r) || 0),
    );
    totals[v] += (weights[2 * corner] = tangent / p) + (weights[2 * corner + 1] = tangent / q);
  });
  const owners = ends.map((_, at) => (fixed[triangles[at >> 1]] ? -1 : triangles[at >> 1]));
  const { starts, members } = groupBy(owners, fixed.length);
  const means = {
    starts,
    neighbours: members.map((at) => ends[at]),
    weights: Float64Array.from(members, (at) => weights[at] / totals[owners[at]]),
  };
  for (let k = 0; k < 3; k++) {
    const coordinate = totals.map((_, v) => places[3 * v + k]);
    solve(means, coordinate);
    coordinate.forEach((x, v) => (places[3 * v + k] = x));
  }
  return places;
}
