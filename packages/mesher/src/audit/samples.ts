import type { Surface, Vec3 } from '@tetkit/core';
import { dot3, groupBy, normalize3, seededRandom } from '@tetkit/core/internal';
import { nearestTriangleWithin, type Bvh } from '@tetkit/surface';

/** Steps of this share, taken modulo 1, spread more evenly than any others. */
const GOLDEN_SHARE = 0.6180339887498949;

/** Writes twice the area of a triangle times its normal. */
export function normalOf({ points, triangles }: Surface, t: number, out: Float64Array): void {
  const a = 3 * triangles[3 * t];
  const b = 3 * triangles[3 * t + 1];
  const c = 3 * triangles[3 * t + 2];
  const ux = points[b] - points[a];
  const uy = points[b + 1] - points[a + 1];
  const uz = points[b + 2] - points[a + 2];
  const vx = points[c] - points[a];
  const vy = points[c + 1] - points[a + 1];
  const vz = points[c + 2] - points[a + 2];
  out[0] = uy * vz - uz * vy;
  out[1] = uz * vx - ux * vz;
  out[2] = ux * vy - uy * vx;
}

export function areasOf(surface: Surface): Float64Array {
  const areas = new Float64Array(surface.triangles.length / 3);
  const normal = new Float64Array(3);
  for (let t = 0; t < areas.length; t++) {
    normalOf(surface, t, normal);
    areas[t] = Math.sqrt(dot3(normal, 0, normal, 0)) / 2;
  }
  return areas;
}

/** Writes the point of a triangle that is `s` of the way along its first side and `t` back along its last. */
export function pointOn(
  { points, triangles }: Surface,
  triangle: number,
  s: number,
  t: number,
  out: Float64Array,
): void {
  for (let axis = 0; axis < 3; axis++) {
    const a = points[3 * triangles[3 * triangle] + axis];
    const b = points[3 * triangles[3 * triangle + 1] + axis];
    const c = points[3 * triangles[3 * triangle + 2] + axis];
    out[axis] = a + s * (b - a) + t * (c - a);
  }
}

export function placeAt(points: ArrayLike<number>, at = 0): Vec3 {
  return [points[at], points[at + 1], points[at + 2]];
}

/** Spreads points by area over groups of a surface's triangles. The same surface always gets the same points. */
export class Scatter {
  /** The area of each group. */
  readonly areas: Float64Array;
  /** The latest point. */
  readonly point = new Float64Array(3);
  /** The unit normal of its triangle. */
  readonly normal = new Float64Array(3);
  readonly random = seededRandom(1);
  private readonly surface: Surface;
  private readonly triangleAreas: Float64Array;
  private readonly starts: Int32Array;
  private readonly members: Int32Array;

  /** Without `groupOf`, all triangles are in group 0. */
  constructor(surface: Surface, groupOf?: Int32Array, groupCount = 1) {
    this.surface = surface;
    this.triangleAreas = areasOf(surface);
    const groups = groupOf ?? new Int32Array(this.triangleAreas.length);
    const { starts, members } = groupBy(groups, groupCount);
    this.starts = starts;
    this.members = members;
    this.areas = new Float64Array(groupCount);
    for (let t = 0; t < groups.length; t++) this.areas[groups[t]] += this.triangleAreas[t];
  }

  /** Visits `count` points of a group, one in each equal share of its area; none if it has no area. */
  visit(group: number, count: number, atPoint: (triangle: number) => void): void {
    const { triangleAreas, members, random } = this;
    const step = this.areas[group] / count;
    const start = random();
    let done = 0;
    let next = step * random();
    let passed = 0;
    for (let m = this.starts[group]; m < this.starts[group + 1]; m++) {
      const triangle = members[m];
      const area = triangleAreas[triangle];
      const before = passed;
      passed += area;
      while (done < count && next < passed) {
        const across = Math.sqrt((next - before) / area);
        const along = (start + done * GOLDEN_SHARE) % 1;
        pointOn(this.surface, triangle, across * along, across * (1 - along), this.point);
        normalOf(this.surface, triangle, this.normal);
        normalize3(this.normal);
        atPoint(triangle);
        done++;
        next = step * (done + random());
      }
    }
  }
}

/** Measures how far points are from a surface. It is fastest when each is near the one before. */
export class Ruler {
  /** The vector from the latest point to the nearest one of the surface. */
  readonly offset = new Float64Array(3);
  /** The triangle that was nearest. */
  triangle = -1;
  private readonly bvh: Bvh;
  private hint = -1;

  constructor(bvh: Bvh) {
    this.bvh = bvh;
  }

  distanceTo(point: Float64Array): number {
    const { bvh, offset } = this;
    this.hint = nearestTriangleWithin(bvh, point, 0, Infinity, this.hint, offset);
    this.triangle = bvh.order[this.hint];
    return this.hint < 0 ? Infinity : Math.sqrt(dot3(offset, 0, offset, 0));
  }
}
