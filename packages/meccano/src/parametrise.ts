import { crossOf, distanceBetween, dot, groupBy, nextSide } from '@tetkit/core/internal';
import type { Frame } from './frame.js';
import type { Atlas, Path } from './patches.js';

/** The share of the first residual that may remain. Limbs are mapped to exponentially small areas, so it is far less than usual. */
const TOLERANCE = 1e-14;
/** This bounds the time when rounding keeps the solver from that tolerance. What it has by then is used. */
const MAX_ITERATIONS = 5000;
/** The tangent of a half angle is at least this, so that weights are positive in flat triangles too. */
const LEAST_TANGENT = 1e-6;
/** It is at most this, so that they are finite. */
const GREATEST_TANGENT = 1e6;

/** For each vertex, its neighbours and their weights, which sum to 1. A fixed vertex has none. */
interface Means {
  starts: Int32Array;
  neighbours: Int32Array;
  weights: Float64Array;
}

/** Writes to `out` how far each value is from the mean of its neighbours. */
function offMean({ starts, neighbours, weights }: Means, x: Float64Array, out: Float64Array): void {
  for (let v = 0; v < x.length; v++) {
    let sum = 0;
    for (let at = starts[v]; at < starts[v + 1]; at++) {
      sum += weights[at] * (x[v] - x[neighbours[at]]);
    }
    out[v] = sum;
  }
}

/** Makes each value the mean of its neighbours, from a first guess, by BiCGSTAB. */
function solve(means: Means, x: Float64Array): void {
  const residual = new Float64Array(x.length);
  offMean(means, x, residual);
  for (let v = 0; v < x.length; v++) residual[v] = -residual[v];
  const shadow = residual.slice();
  const direction = residual.slice();
  const directionImage = new Float64Array(x.length);
  const residualImage = new Float64Array(x.length);
  const enough = TOLERANCE * TOLERANCE * dot(residual, residual);
  let rho = dot(shadow, residual);
  for (let n = 0; n < MAX_ITERATIONS && dot(residual, residual) > enough; n++) {
    // A step of biconjugate gradients.
    offMean(means, direction, directionImage);
    const alpha = rho / dot(shadow, directionImage);
    if (!Number.isFinite(alpha)) return;
    for (let v = 0; v < x.length; v++) residual[v] -= alpha * directionImage[v];

    // A step along the residual, of the length that leaves least. Nothing may be left already.
    offMean(means, residual, residualImage);
    const omega = dot(residualImage, residual) / dot(residualImage, residualImage) || 0;
    for (let v = 0; v < x.length; v++) {
      x[v] += alpha * direction[v] + omega * residual[v];
      residual[v] -= omega * residualImage[v];
    }

    // The next direction.
    const nextRho = dot(shadow, residual);
    const beta = (nextRho * alpha) / (rho * omega);
    for (let v = 0; v < x.length; v++) {
      direction[v] = residual[v] + beta * (direction[v] - omega * directionImage[v]);
    }
    rho = nextRho;
  }
}

/** A first guess: each vertex in the middle of its patch's face. */
function placeAtFaceCentres({ points, triangles, patches }: Atlas, frame: Frame): Float64Array {
  const places = new Float64Array(points.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const face = frame.faces[patches[Math.floor(corner / 3)]];
    for (let k = 0; k < 3; k++) {
      places[3 * triangles[corner] + k] =
        (frame.points[3 * face[0] + k] + frame.points[3 * face[2] + k]) / 2;
    }
  }
  return places;
}

/** Spreads the vertices of a path along its edge by their arc length, and writes them to `places`. */
function placePath(points: Float64Array, path: Path, frame: Frame, places: Float64Array): void {
  const { from, to, vertices } = path;
  const arcLengths = [0];
  for (let n = 1; n < vertices.length; n++) {
    arcLengths.push(arcLengths[n - 1] + distanceBetween(points, vertices[n], vertices[n - 1]));
  }
  const length = arcLengths[vertices.length - 1];
  for (const [n, v] of vertices.entries()) {
    for (let k = 0; k < 3; k++) {
      const start = frame.points[3 * from + k];
      places[3 * v + k] = start + (arcLengths[n] / length) * (frame.points[3 * to + k] - start);
    }
  }
}

/** Floater's mean-value weights, for the vertices that are not on a path. */
function meanValueWeights({ points, triangles, paths }: Atlas): Means {
  const vertexCount = points.length / 3;
  const isFixed = new Uint8Array(vertexCount);
  for (const { vertices } of paths) for (const v of vertices) isFixed[v] = 1;

  // Each corner makes two entries, one for each of its edges: the tangent of its half angle, over the edge's length.
  const owners = new Int32Array(2 * triangles.length);
  const ends = new Int32Array(owners.length);
  const weights = new Float64Array(owners.length);
  const totals = new Float64Array(vertexCount);
  const normal = new Float64Array(3);
  for (let corner = 0; corner < triangles.length; corner++) {
    const v = triangles[corner];
    const a = triangles[nextSide(corner)];
    const b = triangles[nextSide(nextSide(corner))];
    const toA = distanceBetween(points, v, a);
    const toB = distanceBetween(points, v, b);
    const across = distanceBetween(points, a, b);
    const twiceArea = crossOf(points, v, a, b, normal);
    const tangent = (2 * twiceArea) / ((toA + toB) * (toA + toB) - across * across) || 0;
    const clamped = Math.max(LEAST_TANGENT, Math.min(GREATEST_TANGENT, tangent));
    const at = 2 * corner;
    owners.fill(isFixed[v] ? -1 : v, at, at + 2);
    ends[at] = a;
    ends[at + 1] = b;
    weights[at] = clamped / toA;
    weights[at + 1] = clamped / toB;
    totals[v] += weights[at] + weights[at + 1];
  }

  const { starts, members } = groupBy(owners, vertexCount);
  return {
    starts,
    neighbours: members.map((at) => ends[at]),
    weights: Float64Array.from(members, (at) => weights[at] / totals[owners[at]]),
  };
}

/** Where each vertex of an atlas is on the meccano: paths by their arc length, and the rest by Floater's mean-value coordinates. */
export function parametrise(atlas: Atlas, frame: Frame): Float64Array {
  const places = placeAtFaceCentres(atlas, frame);
  for (const path of atlas.paths) placePath(atlas.points, path, frame, places);
  const means = meanValueWeights(atlas);
  const coordinate = new Float64Array(places.length / 3);
  for (let k = 0; k < 3; k++) {
    for (let v = 0; v < coordinate.length; v++) coordinate[v] = places[3 * v + k];
    solve(means, coordinate);
    for (let v = 0; v < coordinate.length; v++) places[3 * v + k] = coordinate[v];
  }
  return places;
}
