import { standardMesh, type Surface, type SurfaceLike } from '@tetkit/core';
import { findEdges } from '@tetkit/core/internal';
import { cornersOfCreases, markPinches, markTips } from './corners.js';
import { findCreases, withoutNoise } from './creases.js';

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
  /** Creases that lead nowhere and are shorter than this are noise. A function gives the length at each point, by its number. */
  minLength: number | ((v: number) => number);
  /** Whether the bend at an edge is only that of a coarse copy of something smooth. */
  isSmooth?: (a: number, b: number) => boolean;
}

/**
 * Finds the creases and corners of a welded surface, which need not be oriented.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { findFeatures, toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const { creases, corners } = findFeatures(cube, { angle: 40, minLength: 0 });
 * console.log(creases.length / 2, corners.filter(Boolean).length); // 12 8
 * ```
 */
export function findFeatures(given: SurfaceLike, options: FeatureOptions): Features {
  const surface = standardMesh(given);
  const { points, triangles } = surface;
  const { angle, minLength, isSmooth } = options;
  const minLengthAt = typeof minLength === 'number' ? () => minLength : minLength;
  const edges = findEdges(triangles);
  const { creases: candidates, folded } = findCreases(surface, edges, angle, isSmooth);
  const creases = withoutNoise(points, candidates, minLengthAt);
  const corners = cornersOfCreases(points, creases, angle);
  markPinches(triangles, edges, corners);
  // No edge can lean by more than a right angle.
  if (angle < 90) {
    const exempt = folded.slice();
    for (const v of creases.ends) exempt[v] = 1;
    markTips(surface, angle, exempt, corners);
  }
  return { creases: creases.ends, strengths: creases.strengths, corners };
}

/**
 * Edges, such as {@link Features.creases}, as a surface that distance queries and envelopes take. `ends` has two
 * points for each edge, and the edge a, b becomes the flat triangle a, b, b.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { buildBvh, closestPoint, findFeatures, segmentsOf, toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const { creases } = findFeatures(cube, { angle: 40, minLength: 0 });
 * // The middle of a face is 0.5 from the nearest sharp edge.
 * console.log(closestPoint(buildBvh(segmentsOf(cube.points, creases)), 0.5, 0.5, 1).distance); // 0.5
 * ```
 */
export function segmentsOf(points: Float64Array, ends: Int32Array): Surface {
  const triangles = new Int32Array(1.5 * ends.length);
  for (let edge = 0; 2 * edge < ends.length; edge++) {
    triangles[3 * edge] = ends[2 * edge];
    triangles[3 * edge + 1] = ends[2 * edge + 1];
    triangles[3 * edge + 2] = ends[2 * edge + 1];
  }
  return { points, triangles };
}
