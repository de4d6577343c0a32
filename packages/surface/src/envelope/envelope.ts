import { TetkitError, type Length, type Surface, type SurfaceLike } from '@tetkit/core';
import { requirePositive, standardArguments } from '@tetkit/core/internal';
import { buildBvh, type Bvh } from '../bvh.js';
import { nearestTriangleWithin } from '../nearest-triangle.js';
import { buildLayer, isNear, type Layer } from './layer.js';
import { PieceTest } from './piece-test.js';
import { ShadowTest } from './shadow-test.js';
import { walkUnder } from './walk.js';

/** All points within a distance of a triangle soup (Hu et al. 2018, section 3.4). */
export interface Envelope {
  /**
   * Whether the whole triangle on three of some points is inside. It is proven, not sampled: a yes is
   * always right, and a no is right unless the triangle comes within 1/256 of the distance of leaving.
   * So the parts of a split triangle get the answer yes when it does, bar that margin.
   */
  contains: (points: Float64Array, a: number, b: number, c: number) => boolean;
}

/** Options of {@link SurfaceEnvelope}. */
export interface SurfaceEnvelopeOptions {
  /** The hierarchy of the same surface, if it is built already. */
  bvh?: Bvh;
  /**
   * `contains` says no once its proof has cut a triangle into more pieces than this, which bounds its time where the
   * surface is crumpled. With Infinity, a no is as sure as {@link Envelope} says. Default: 500.
   */
  maxPieces?: number;
}

/** Where the surface is crumpled, a no is better than a long proof. Chosen by trial. */
const DEFAULT_MAX_PIECES = 500;

function requireTolerance({ triangles }: Surface, tolerance: number | Float64Array): void {
  const values = typeof tolerance === 'number' ? Float64Array.of(tolerance) : tolerance;
  if (typeof tolerance !== 'number' && 3 * values.length !== triangles.length) {
    throw new TetkitError(
      'bad-option',
      `there are ${values.length} tolerances for ${triangles.length / 3} triangles; give one for each`,
    );
  }
  const bad = values.find((value) => !(value >= 0));
  if (bad !== undefined) {
    throw new TetkitError('bad-option', `a tolerance must be 0 or more, not ${bad}`);
  }
}

/**
 * An {@link Envelope} for editing a mesh: each triangle may have its own tolerance, a test has a bounded cost, and points
 * can be projected onto the surface. Each query starts from the answer to the last, so nearby queries in a row are
 * fastest, and of two triangles that are equally near, the one found last is chosen.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { SurfaceEnvelope, toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const point = Float64Array.of(0.5, 0.25, 1.005);
 * console.log(new SurfaceEnvelope(cube, 0.01).project(point), point[2].toFixed(3)); // true 1.000
 * ```
 */
export class SurfaceEnvelope implements Envelope {
  /** The hierarchy of the surface. */
  readonly bvh: Bvh;
  private readonly layer: Layer;
  private readonly maxPieces: number;
  private readonly shadows: ShadowTest;
  private readonly pieces: PieceTest;
  private readonly triangle = new Float64Array(9);
  private readonly middle = new Float64Array(3);
  private readonly suspect = new Float64Array(3);
  private readonly offset = new Float64Array(3);
  /** The place in `bvh.order` of the last triangle that a query found, or -1. */
  private recent = -1;

  /**
   * `tolerance` is one distance, or one for each triangle; anything else throws `bad-option`. Weld the surface first:
   * tests are fastest where triangles share edges.
   */
  constructor(
    surface: Surface,
    tolerance: number | Float64Array,
    options: SurfaceEnvelopeOptions = {},
  ) {
    requireTolerance(surface, tolerance);
    this.bvh = options.bvh ?? buildBvh(surface);
    this.layer = buildLayer(surface, tolerance, this.bvh);
    this.maxPieces = options.maxPieces ?? DEFAULT_MAX_PIECES;
    this.shadows = new ShadowTest(this.layer);
    this.pieces = new PieceTest(this.layer);
  }

  /** The largest tolerance. */
  get reach(): number {
    return this.layer.reach;
  }

  /** How many pieces all calls of `contains` have looked at: a measure of work that is the same on every machine. */
  get piecesExamined(): number {
    return this.pieces.examined;
  }

  /**
   * Gives every triangle a new tolerance. The margin of the fast proof stays 1/256 of the least tolerance
   * that the constructor was given.
   */
  setTolerance(tolerance: number): void {
    this.layer.reach = tolerance;
    this.layer.tolerances.fill(tolerance);
  }

  /**
   * Whether the whole triangle on the points numbered `a`, `b` and `c` is inside; a segment is the triangle a, b, b.
   * A yes is always right. A no may also mean that the proof needed more than `maxPieces`.
   */
  contains(points: Float64Array, a: number, b: number, c: number): boolean {
    const { triangle, middle, suspect, layer, bvh } = this;
    for (let k = 0; k < 3; k++) {
      triangle[k] = points[3 * a + k];
      triangle[3 + k] = points[3 * b + k];
      triangle[6 + k] = points[3 * c + k];
      middle[k] = (triangle[k] + triangle[3 + k] + triangle[6 + k]) / 3;
    }

    // Find an input triangle near the middle, for the proofs to start from.
    let seed = walkUnder(layer, middle, this.recent);
    if (seed < 0) seed = nearestTriangleWithin(bvh, middle, 0, layer.reach, this.recent);
    if (seed < 0) return false;
    this.recent = seed;

    // Try the proofs, cheapest first. The distance to one triangle is convex, so the corners may settle it.
    let corner = 0;
    while (corner < 3 && isNear(layer, seed, triangle, 3 * corner)) corner++;
    if (corner === 3) return true;
    const verdict = this.shadows.test(triangle, seed, suspect);
    if (verdict === 'inside') return true;
    if (verdict === 'suspect' && nearestTriangleWithin(bvh, suspect, 0, layer.reach) < 0) {
      return false;
    }
    return this.pieces.proves(triangle, seed, this.maxPieces);
  }

  /** The triangle of the surface that is nearest to a point, or -1 if none is within `reach`. */
  nearest(point: Float64Array, reach = Infinity): number {
    const place = nearestTriangleWithin(this.bvh, point, 0, reach, this.recent);
    if (place < 0) return -1;
    this.recent = place;
    return this.bvh.order[place];
  }

  /** Moves a point to the nearest one of the surface if that is within `reach`, and returns whether it is. */
  project(point: Float64Array, reach = Infinity): boolean {
    const { bvh, offset } = this;
    const place = nearestTriangleWithin(bvh, point, 0, reach, this.recent, offset);
    if (place < 0) return false;
    this.recent = place;
    const { corners } = bvh;
    for (let k = 0; k < 3; k++) {
      const at = 9 * place + k;
      // A point on a face in a coordinate plane gets exactly that coordinate.
      const isLevel = corners[at] === corners[at + 3] && corners[at] === corners[at + 6];
      point[k] = isLevel ? corners[at] : point[k] + offset[k];
    }
    return true;
  }
}

/**
 * Prepares the envelope of a soup. Weld it first: tests are fastest where triangles share edges.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { buildEnvelope, toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const envelope = buildEnvelope(cube, 0.01);
 * const triangleAt = (z: number) => Float64Array.of(0.1, 0.1, z, 0.9, 0.1, z, 0.5, 0.9, z);
 * console.log(envelope.contains(triangleAt(1.005), 0, 1, 2)); // true
 * console.log(envelope.contains(triangleAt(1.02), 0, 1, 2)); // false
 * ```
 */
export function buildEnvelope(given: SurfaceLike, distance: Length): Envelope {
  const [surface, { tolerance }] = standardArguments<SurfaceLike, { tolerance: number }>(given, {
    tolerance: distance,
  });
  const envelope = new SurfaceEnvelope(surface, requirePositive('distance', tolerance), {
    maxPieces: Infinity,
  });
  return { contains: (points, a, b, c) => envelope.contains(points, a, b, c) };
}
