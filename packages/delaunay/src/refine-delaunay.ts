import { boundingBox, TetkitError, type Box } from '@tetkit/core';
import {
  checkpoint,
  circumcentre,
  EDGE_ENDS,
  EDGE_STARTS,
  Growable,
  MinHeap,
  pickRows,
  squaredDistanceBetween,
} from '@tetkit/core/internal';
import { requireWithinLimit, triangulateAll, type Batch, type DelaunayOptions } from './batch.js';
import { writeTets, type DelaunayMesh } from './delaunay.js';
import type { Triangulation } from './triangulation.js';

/** Options of {@link refineDelaunay}. */
export interface DelaunayRefinementOptions extends DelaunayOptions {
  /** A tet is refined if its circumradius is over this many times its shortest edge. It must be 1 or more. Default: 2. */
  radiusEdge?: number;
  /**
   * One length for each point. An edge at the point counts as at least that long, so that a chance short edge does not
   * draw new points. With Infinity, the tets at the point are left alone. Default: 0 for all.
   */
  spacings?: ArrayLike<number>;
  /** Whether a point may be added at a circumcentre, given the radius of its empty sphere. The array is reused. Default: anywhere in the hull. */
  admits?: (centre: Float64Array, radius: number) => boolean;
}

const DEFAULT_RADIUS_EDGE = 2;
/** Progress is reported, and an abort noticed, once in this many new points. */
const POINTS_PER_CHECKPOINT = 4096;

/** The tets that are too large for their shortest edges, the largest first. Lengths are in the triangulation's units. */
class SkinnyTets {
  /** The vector from the first vertex of the tet that was last measured to its circumcentre. */
  readonly offset = new Float64Array(3);
  /** The circumradius of the tet that was last taken. */
  radius = 0;
  private readonly triangulation: Triangulation;
  private readonly radiusEdge: number;
  private readonly squaredSpacings: Float64Array;
  private readonly queue = new MinHeap();

  constructor(triangulation: Triangulation, radiusEdge: number, squaredSpacings: Float64Array) {
    this.triangulation = triangulation;
    this.radiusEdge = radiusEdge;
    this.squaredSpacings = squaredSpacings;
  }

  offer(t: number): void {
    const radius = this.radiusIfSkinny(t);
    if (radius > 0) this.queue.push(t, -radius);
  }

  /** The next tet, or -1. An entry is out of date if its slot holds a tet of another radius by now. */
  take(): number {
    const { queue } = this;
    while (queue.size > 0) {
      const t = queue.pop();
      this.radius = -queue.key;
      if (this.radiusIfSkinny(t) === this.radius) return t;
    }
    return -1;
  }

  private squaredSpacingOf(v: number): number {
    return v < this.squaredSpacings.length ? this.squaredSpacings[v] : 0;
  }

  /** The circumradius of a tet that needs refining, or else 0. */
  private radiusIfSkinny(t: number): number {
    const { mesh } = this.triangulation;
    if (!mesh.isSolid(t)) return 0;
    const { points, tets } = mesh;
    const h = 4 * t;
    let shortest = Infinity;
    for (let e = 0; e < 6; e++) {
      const a = tets[h + EDGE_STARTS[e]];
      const b = tets[h + EDGE_ENDS[e]];
      const least = Math.max(this.squaredSpacingOf(a), this.squaredSpacingOf(b));
      if (least === Infinity) return 0;
      shortest = Math.min(shortest, Math.max(least, squaredDistanceBetween(points, a, b)));
    }
    const radius = circumcentre(
      points,
      tets[h],
      tets[h + 1],
      tets[h + 2],
      tets[h + 3],
      this.offset,
    );
    return radius > this.radiusEdge * Math.sqrt(shortest) && radius < Infinity ? radius : 0;
  }
}

function squaredSpacingsOfVertices(batch: Batch, spacings?: ArrayLike<number>): Float64Array {
  if (!spacings) return new Float64Array(0);
  const { triangulation, pointMap, numbers, firsts } = batch;
  if (spacings.length !== pointMap.length) {
    const message = `there are ${spacings.length} spacings for ${pointMap.length} points; give one for each`;
    throw new TetkitError('bad-option', message);
  }
  const squares = new Float64Array(numbers.length);
  for (let v = 0; v < numbers.length; v++) {
    const spacing = numbers[v] < 0 ? 0 : triangulation.scale * spacings[firsts[numbers[v]]];
    squares[v] = spacing * spacing;
  }
  return squares;
}

function isInBox(box: Box, point: Float64Array): boolean {
  for (let k = 0; k < 3; k++) if (!(point[k] > box[k] && point[k] < box[k + 3])) return false;
  return true;
}

/** Inserts the circumcentres of skinny tets until none is left that may have one. Returns x, y, z of the new points. */
function insertCentres(
  triangulation: Triangulation,
  skinny: SkinnyTets,
  box: Box,
  options: DelaunayRefinementOptions,
): Float64Array {
  const { mesh, scale } = triangulation;
  const added = new Growable(Float64Array);
  const centre = new Float64Array(3);
  for (let t = skinny.take(); t >= 0; t = skinny.take()) {
    for (let k = 0; k < 3; k++) {
      centre[k] = (mesh.points[3 * mesh.tets[4 * t] + k] + skinny.offset[k]) / scale;
    }
    if (!isInBox(box, centre) || options.admits?.(centre, skinny.radius / scale) === false) {
      continue;
    }
    if (!triangulation.insertWithinHull(centre, t)) continue;

    added.push3(centre[0], centre[1], centre[2]);
    for (let n = 0; n < mesh.created.length; n++) skinny.offer(mesh.created.data[n]);
    requireWithinLimit(mesh, options);
    if ((added.length / 3) % POINTS_PER_CHECKPOINT === 0) checkpoint(options, 'refining', 0);
  }
  return added.finish();
}

/**
 * The Delaunay tetrahedralization of some points, with more points added so that the tets grow gradually from where
 * the given ones are dense (Shewchuk 1998). Each new point is the circumcentre of a tet that is too large for its
 * shortest edge. They follow the given points in the result. The hull stays as it is, and slivers are not removed.
 *
 * @example
 * ```ts
 * import { refineDelaunay } from '@tetkit/delaunay';
 *
 * const cube = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((v) => [v & 1, (v >> 1) & 1, v >> 2]);
 * const tinyCube = cube.map((x) => 0.4 + x / 100);
 * const mesh = refineDelaunay([...cube, ...tinyCube], { radiusEdge: 1.5 });
 * console.log(mesh.points.length / 3 > 100); // true
 * ```
 */
export function refineDelaunay(
  points: ArrayLike<number>,
  options: DelaunayRefinementOptions = {},
): DelaunayMesh {
  const { radiusEdge = DEFAULT_RADIUS_EDGE } = options;
  // Below 1, each new edge could be shorter than the last, without end.
  if (!(radiusEdge >= 1)) {
    throw new TetkitError('bad-option', `radiusEdge must be 1 or more, not ${radiusEdge}`);
  }
  const batch = triangulateAll(points, options);
  const { triangulation, pointMap, firsts } = batch;
  const { mesh } = triangulation;
  const squaredSpacings = squaredSpacingsOfVertices(batch, options.spacings);
  const skinny = new SkinnyTets(triangulation, radiusEdge, squaredSpacings);
  for (let t = 0; t < mesh.slots; t++) skinny.offer(t);
  const added = insertCentres(triangulation, skinny, boundingBox(batch.points), options);

  const all = new Float64Array(3 * firsts.length + added.length);
  all.set(pickRows(batch.points, 3, firsts));
  all.set(added, 3 * firsts.length);
  const numbers = new Int32Array(mesh.vertexCount);
  numbers.set(batch.numbers);
  for (let n = 0; n < added.length / 3; n++) numbers[batch.numbers.length + n] = firsts.length + n;
  return { points: all, tets: writeTets(mesh, numbers, mesh.tets), pointMap };
}
