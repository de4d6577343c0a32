import type { Surface } from '@tetkit/core';
import { requirePositive } from '@tetkit/core/internal';
import { buildLayer, type Layer } from './layer.js';
import { nearestWithin, offset, squaredDistance } from './nearest.js';
import { PieceTest } from './piece-test.js';
import { ShadowTest } from './shadow-test.js';
import { walkUnder } from './walk.js';

/** Queries on one layer, each of which starts from the answer to the last. */
export class LayerQueries {
  readonly layer: Layer;
  /** Where the surface is crumpled, a no is better than a long proof. */
  maxPieces = 500;
  private readonly shadows: ShadowTest;
  readonly pieces: PieceTest;
  private readonly triangle = new Float64Array(9);
  private readonly middle = new Float64Array(3);
  private recent = -1;

  constructor(layer: Layer) {
    this.layer = layer;
    this.shadows = new ShadowTest(layer);
    this.pieces = new PieceTest(layer);
  }

  contains(points: Float64Array, a: number, b: number, c: number): boolean {
    const { triangle, middle, layer, shadows } = this;
    for (let k = 0; k < 3; k++) {
      middle[k] =
        ((triangle[k] = points[3 * a + k]) +
          (triangle[3 + k] = points[3 * b + k]) +
          (triangle[6 + k] = points[3 * c + k])) /
        3;
    }
    const under = walkUnder(layer, middle, this.recent);
    const seed = under >= 0 ? under : nearestWithin(layer, middle, 0, layer.reach, this.recent);
    if (seed < 0) return false;
    this.recent = seed;
    let near = 0;
    while (
      near < 9 &&
      squaredDistance(layer.corners, 9 * seed, 9 * seed + 3, 9 * seed + 6, triangle, near) <=
        layer.tolerances[seed] * layer.tolerances[seed]
    ) {
      near += 3;
    }
    if (near === 9 || shadows.proves(triangle, seed)) return true;
    if (shadows.hasSuspect && nearestWithin(layer, shadows.suspect, 0, layer.reach, -1) < 0) {
      return false;
    }
    return this.pieces.proves(triangle, seed, this.maxPieces);
  }

  /** The input triangle nearest to a point, or -1 if none is within `reach`. */
  nearest(point: Float64Array, reach = Infinity): number {
    const found = nearestWithin(this.layer, point, 0, reach, this.recent);
    return found < 0 ? -1 : this.layer.order[(this.recent = found)];
  }

  /** Moves a point to the nearest one of the soup, if that is within `reach`. */
  project(point: Float64Array, reach = Infinity): boolean {
    if (this.nearest(point, reach) < 0) return false;
    const { corners } = this.layer;
    const at = 9 * this.recent;
    // A face in a coordinate plane stays exactly in it.
    for (let k = 0; k < 3; k++) {
      point[k] =
        corners[at + k] === corners[at + 3 + k] && corners[at + k] === corners[at + 6 + k]
          ? corners[at + k]
          : point[k] + offset[k];
    }
    return true;
  }
}

/** All points within a distance of a triangle soup (Hu et al. 2018, section 3.4). */
export interface Envelope {
  /**
   * Whether the whole triangle on three of some points is inside. It is proven, not sampled: a yes is
   * always right, and a no is right unless the triangle comes within 1/256 of the distance of leaving.
   * So the parts of a split triangle get the answer yes when it does, bar that margin.
   */
  contains: (points: Float64Array, a: number, b: number, c: number) => boolean;
}

/**
 * Prepares the envelope of a soup. Weld it first: tests are fastest where triangles share edges.
 *
 * @example
 * ```ts
 * const inside = buildEnvelope(surface, 0.01).contains(points, 0, 1, 2);
 * ```
 */
export function buildEnvelope(surface: Surface, distance: number): Envelope {
  const queries = new LayerQueries(buildLayer(surface, requirePositive('distance', distance)));
  queries.maxPieces = Infinity;
  return { contains: (points, a, b, c) => queries.contains(points, a, b, c) };
}
