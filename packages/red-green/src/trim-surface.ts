import { TetkitError, type Surface, type SurfaceLike } from '@tetkit/core';
import {
  compactPoints,
  crossOf,
  distanceBetween,
  dot3,
  groupBy,
  nextSide,
  normalize3,
  pickCellAttributes,
  pickRows,
  present,
  type Groups,
} from '@tetkit/core/internal';
import { toFunction, type FieldFunction, type FieldLike } from '@tetkit/fields';
import { buildBvh, closestPoint, weld, type Bvh, type ClosestPoint } from '@tetkit/surface';
import { selectTriangles } from './trim-selection.js';

/** Sweeps over all nodes. More spread the strain further from the rim, and take longer. */
const SWEEPS = 30;
/** The first of them move the rim gently, so that the nodes behind it can follow. */
const GENTLE_SWEEPS = 10;
/** A gentle move is this many times shorter. */
const GENTLENESS = 3;
/** No move leaves a triangle with less than this share of its area. More keeps better shapes, but may stop the rim short of the cut. */
const LEAST_AREA = 0.15;
/** A move that would is halved and tried again, this many times in all. */
const TRIES = 4;
/** The slope of the trim's field is taken over this share of an edge: short enough to be local, and far above rounding. */
const SLOPE_STEP = 1e-3;

/** Springs along the edges of some triangles, whose nodes slide on the surface that they came from. */
class SlidingSprings {
  /** Where the nodes are now. */
  readonly points: Float64Array;
  /** Where they were at first, with the springs at rest. */
  private readonly rest: Float64Array;
  private readonly triangles: Int32Array;
  private readonly cornersAt: Groups;
  private readonly clearance: FieldFunction;
  private readonly bvh: Bvh;
  private readonly nearest: ClosestPoint;
  private readonly step = new Float64Array(3);
  private readonly inward = new Float64Array(3);
  private readonly normals = new Float64Array(6);

  constructor(surface: Surface, triangles: Int32Array, clearance: FieldFunction) {
    this.points = surface.points.slice();
    this.rest = surface.points;
    this.triangles = triangles;
    this.cornersAt = groupBy(triangles, surface.points.length / 3);
    this.clearance = clearance;
    this.bvh = buildBvh(surface);
    this.nearest = closestPoint(this.bvh, 0, 0, 0);
  }

  /** Moves a node as its springs pull. One on the rim goes to the cut instead, and they only move it sideways. */
  relax(v: number, isOnRim: boolean, isGentle: boolean): void {
    const { step, inward } = this;
    const { starts, members } = this.cornersAt;
    const corners = members.subarray(starts[v], starts[v + 1]);
    if (corners.length === 0) return;
    const meanLength = this.sumSprings(v, corners, step, inward);
    const inwardLength = normalize3(inward);
    if (isOnRim && inwardLength > 0) {
      const toCut = this.distanceToCut(v, inward, meanLength);
      const wanted = isGentle ? toCut / GENTLENESS : toCut;
      const missing = wanted - dot3(step, 0, inward, 0);
      for (let k = 0; k < 3; k++) step[k] += missing * inward[k];
    }
    if (dot3(step, 0, step, 0) > 0) this.slide(v, corners, step);
  }

  /** Writes the mean pull of a node's springs to `pull`, and the sum of their directions to `inward`. Returns their mean length. */
  private sumSprings(
    v: number,
    corners: Int32Array,
    pull: Float64Array,
    inward: Float64Array,
  ): number {
    const { points, rest, triangles } = this;
    const count = 2 * corners.length;
    let meanLength = 0;
    pull.fill(0);
    inward.fill(0);
    for (const corner of corners) {
      for (const other of [triangles[nextSide(corner)], triangles[nextSide(nextSide(corner))]]) {
        const length = distanceBetween(points, v, other);
        const strain = 1 - distanceBetween(rest, v, other) / length;
        meanLength += length / count;
        for (let k = 0; k < 3; k++) {
          const along = points[3 * other + k] - points[3 * v + k];
          pull[k] += (strain * along) / count;
          inward[k] += along / length;
        }
      }
    }
    return meanLength;
  }

  /** How far a node must go in a direction to reach the cut, by one step of Newton's method, up to half an edge either way. */
  private distanceToCut(v: number, direction: Float64Array, edgeLength: number): number {
    const { clearance } = this;
    const [x, y, z] = this.points.subarray(3 * v, 3 * v + 3);
    const h = SLOPE_STEP * edgeLength;
    const here = clearance(x, y, z);
    const ahead = clearance(x + h * direction[0], y + h * direction[1], z + h * direction[2]);
    const slope = (ahead - here) / h;
    const distance = slope > 0 ? -here / slope : 0;
    return Math.max(-edgeLength / 2, Math.min(edgeLength / 2, distance));
  }

  /** Moves a node by as much of a step as its triangles allow, and back onto the surface. */
  private slide(v: number, corners: Int32Array, step: Float64Array): void {
    const { points } = this;
    const home = points.slice(3 * v, 3 * v + 3);
    let share = 1;
    for (let tries = 0; tries < TRIES; tries++) {
      const x = home[0] + share * step[0];
      const y = home[1] + share * step[1];
      const z = home[2] + share * step[2];
      points.set(closestPoint(this.bvh, x, y, z, this.nearest).point, 3 * v);
      if (corners.every((corner) => this.keepsItsArea(corner))) return;
      share /= 2;
    }
    points.set(home, 3 * v);
  }

  /** Whether the triangle at a corner has enough area, seen along the normal that it had at rest. */
  private keepsItsArea(corner: number): boolean {
    const { triangles, normals } = this;
    const v = triangles[corner];
    const a = triangles[nextSide(corner)];
    const b = triangles[nextSide(nextSide(corner))];
    const atRest = crossOf(this.rest, v, a, b, normals);
    crossOf(this.points, v, a, b, normals, 3);
    return dot3(normals, 0, normals, 3) > LEAST_AREA * atRest * atRest;
  }
}

/**
 * Cuts away the part of a well-shaped surface that is inside a shape, and keeps it well shaped (Bridson et al., section 11):
 * whole triangles are dropped, and springs then draw the rim to the cut while all nodes stay on the surface. Point fields keep their nodes.
 *
 * @example
 * ```ts
 * import { halfSpace, sphere } from '@tetkit/fields';
 * import { inspectMesh } from '@tetkit/mesher';
 * import { trimSurface } from '@tetkit/red-green';
 * import { stuffSurface } from '@tetkit/stuffing';
 *
 * // Cut away the lower half of a ball's surface, which leaves a dome with one opening.
 * const dome = trimSurface(stuffSurface(sphere(1), { size: 0.3 }), halfSpace([0, 0, 0], [0, 0, 1]));
 * console.log(inspectMesh(dome).holes.length); // 1
 * ```
 */
export function trimSurface(input: SurfaceLike, trim: FieldLike): Surface {
  const { surface } = weld(input);
  const { points } = surface;
  const clearance = toFunction(trim);
  const clearances = new Float64Array(points.length / 3).map((_, v) =>
    clearance(points[3 * v], points[3 * v + 1], points[3 * v + 2]),
  );
  const { chosen, rim } = selectTriangles(surface.triangles, clearances);
  if (chosen.length === 0) {
    throw new TetkitError('no-volume', 'nothing of the surface is outside the trim');
  }

  const triangles = pickRows(surface.triangles, 3, chosen);
  const springs = new SlidingSprings(surface, triangles, clearance);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let v = 0; v < rim.length; v++) springs.relax(v, rim[v] > 0, sweep < GENTLE_SWEEPS);
  }

  const { indices, ...kept } = compactPoints({ ...surface, points: springs.points }, triangles);
  return {
    ...kept,
    triangles: indices,
    ...(surface.patches && { patches: pickRows(surface.patches, 1, chosen) }),
    ...present(surface, 'patchNames'),
    ...pickCellAttributes(surface, chosen),
  };
}
