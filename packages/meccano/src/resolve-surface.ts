import { boundingBox, boxDiagonal, type Surface, type TaskOptions } from '@tetkit/core';
import { checkpoint, crossOf } from '@tetkit/core/internal';
import { halveEdges } from './halve-edges.js';
import { mapToSphere } from './sphere-map.js';
import { squaredSides, subdivide } from './surfaces.js';

/** A surface with fewer vertices is subdivided, so that the paths of the meccano's edges find room on it. */
const LEAST_VERTICES = 2000;
/** No edge is left longer than the diagonal over this, so that the vertices sample the whole surface. */
const COARSEST_DIVISIONS = 40;
/** No edge is made shorter than the diagonal over this, nor than half the tolerance. It bounds the work at spikes, where no size is small enough. */
const FINEST_DIVISIONS = 300;
/** A triangle is refined if the map stretches it this many times as much one way as the other. */
const MAX_STRETCH = 1.7;
/** Its edges are then cut to this share of the longest. */
const REFINEMENT = 0.4;
/** The most rounds of refining. Each maps the surface anew. */
const ROUNDS = 3;
/** Refining stops short of this many vertices. The time for a map grows faster than their number, and is several seconds here. */
const MOST_VERTICES = 80_000;

/** A surface that is fine enough to be mapped, and where each of its vertices is on the unit sphere. */
export interface Resolved {
  surface: Surface;
  onSphere: Float64Array;
}

const normal = /* @__PURE__ */ new Float64Array(3);

/** K + 1/K, where K is the ratio of the two singular values of the map between two triangles. It is 2 if they are similar. */
function distortion(from: Float64Array, to: Float64Array, corners: Int32Array): number {
  const sides = squaredSides(from, corners);
  const images = squaredSides(to, corners);
  const total = sides[0] + sides[1] + sides[2];
  // The cotangent formula for the Dirichlet energy.
  const energy = images.reduce((sum, image, k) => sum + image * (total - 2 * sides[k]), 0);
  const [a, b, c] = corners;
  return energy / (2 * crossOf(from, a, b, c, normal) * crossOf(to, a, b, c, normal));
}

/** The longest edge that each triangle should have, or Infinity if it is fine as it is. */
function findLimits({ surface, onSphere }: Resolved, shortest: number): Float64Array {
  const { points, triangles } = surface;
  return new Float64Array(triangles.length / 3).map((_, t) => {
    const corners = triangles.subarray(3 * t, 3 * t + 3);
    const longest = Math.sqrt(Math.max(...squaredSides(points, corners)));
    const isStretched = distortion(points, onSphere, corners) > MAX_STRETCH + 1 / MAX_STRETCH;
    return isStretched && longest > shortest ? Math.max(shortest, REFINEMENT * longest) : Infinity;
  });
}

/**
 * Refines a surface until its map nearly keeps angles. Along a thin limb the true map shrinks exponentially, which
 * triangles longer than the limb is thick cannot follow. The boundary faces there would be needles, and would not untangle.
 */
export function resolveSurface(input: Surface, epsilon: number, options: TaskOptions): Resolved {
  const diagonal = boxDiagonal(boundingBox(input.points));
  const shortest = Math.max(epsilon / 2, diagonal / FINEST_DIVISIONS);
  let surface = halveEdges(input, () => diagonal / COARSEST_DIVISIONS);
  while (surface.points.length / 3 < LEAST_VERTICES) surface = subdivide(surface).surface;
  for (let round = 0; ; round++) {
    checkpoint(options, 'parametrising', round / (ROUNDS + 1));
    const resolved = { surface, onSphere: mapToSphere(surface) };
    const limits = findLimits(resolved, shortest);
    if (round === ROUNDS || limits.every((limit) => limit === Infinity)) return resolved;
    surface = halveEdges(surface, (t) => limits[t]);
    if (surface.points.length / 3 > MOST_VERTICES) return resolved;
  }
}
