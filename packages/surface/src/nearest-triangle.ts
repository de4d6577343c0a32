import { squaredDistanceToNode, type Bvh } from './bvh.js';
import { residentOf } from './resident.js';
import { Traversal } from './traversal.js';

/** A triangle whose first angle has a squared sine below this is a sliver. assembly/nearest.ts has the same number. */
const SLIVER = 1e-12;

/** The vector from the query to the nearest point found so far, then its squared length. */
type Nearest = Float64Array;
const SQUARED_LENGTH = 3;

const walk = /* @__PURE__ */ new Traversal();
const scratch: Nearest = /* @__PURE__ */ new Float64Array(4);

/** Keeps the vector (x, y, z) if it is the shortest so far. */
function offer(nearest: Nearest, x: number, y: number, z: number): void {
  const squared = x * x + y * y + z * z;
  if (!(squared < nearest[SQUARED_LENGTH])) return;
  nearest[0] = x;
  nearest[1] = y;
  nearest[2] = z;
  nearest[SQUARED_LENGTH] = squared;
}

/** Offers the nearest point of the segment from a along e, where a is measured from the query. */
function offerEdge(
  nearest: Nearest,
  ax: number,
  ay: number,
  az: number,
  ex: number,
  ey: number,
  ez: number,
): void {
  const along = -(ax * ex + ay * ey + az * ez) / (ex * ex + ey * ey + ez * ez);
  const t = along > 0 ? Math.min(along, 1) : 0;
  offer(nearest, ax + t * ex, ay + t * ey, az + t * ez);
}

/** Offers the point of the triangle at `corners[at]` that is nearest to (x, y, z). */
function offerTriangle(
  nearest: Nearest,
  corners: Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
): void {
  const ax = corners[at] - x;
  const ay = corners[at + 1] - y;
  const az = corners[at + 2] - z;
  const ux = corners[at + 3] - corners[at];
  const uy = corners[at + 4] - corners[at + 1];
  const uz = corners[at + 5] - corners[at + 2];
  const vx = corners[at + 6] - corners[at];
  const vy = corners[at + 7] - corners[at + 1];
  const vz = corners[at + 8] - corners[at + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const squared = nx * nx + ny * ny + nz * nz;
  // Barycentric coordinates of the projection. They are NaN for a flat triangle, which leaves its edges.
  const cx = ay * nz - az * ny;
  const cy = az * nx - ax * nz;
  const cz = ax * ny - ay * nx;
  const s = (cx * vx + cy * vy + cz * vz) / squared;
  const t = -(cx * ux + cy * uy + cz * uz) / squared;
  if (s >= 0 && t >= 0 && s + t <= 1) {
    offer(nearest, ax + s * ux + t * vx, ay + s * uy + t * vy, az + s * uz + t * vz);
    // On a sliver those coordinates are rounding noise, so the edges are tried as well.
    if (squared > SLIVER * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz)) return;
  }
  offerEdge(nearest, ax, ay, az, ux, uy, uz);
  offerEdge(nearest, ax, ay, az, vx, vy, vz);
  offerEdge(nearest, ax + ux, ay + uy, az + uz, vx - ux, vy - uy, vz - uz);
}

/** The twin of assembly/nearest.ts: the place of the nearest triangle if that beats `nearest`, or else `first`. */
function search(
  nearest: Nearest,
  bvh: Bvh,
  x: number,
  y: number,
  z: number,
  first: number,
): number {
  const { boxes, children, ranges, corners } = bvh;
  let best = first;
  for (let node = walk.start(); node >= 0; node = walk.nextNearerThan(nearest[SQUARED_LENGTH])) {
    const child = children[node];
    if (child > 0) {
      const firstGap = squaredDistanceToNode(boxes, child, x, y, z);
      const secondGap = squaredDistanceToNode(boxes, child + 1, x, y, z);
      walk.descendNearerFirst(child, firstGap, secondGap);
      continue;
    }
    for (let place = ranges[2 * node]; place < ranges[2 * node + 1]; place++) {
      const before = nearest[SQUARED_LENGTH];
      offerTriangle(nearest, corners, 9 * place, x, y, z);
      if (nearest[SQUARED_LENGTH] < before) best = place;
    }
  }
  return best;
}

/**
 * The place in `bvh.order` of the triangle nearest to a point, or -1 if none is within `reach`.
 *
 * @param bvh - The hierarchy to search.
 * @param points - Holds the point.
 * @param at - Where in `points` the point's x is.
 * @param reach - The greatest distance of interest. A short one makes the search fast.
 * @param hint - A place to try first, such as the last answer, or -1. A good one saves much of the search, and wins ties.
 * @param offset - Receives the vector from the point to the nearest one of the triangle, if a triangle is found.
 */
export function nearestTriangleWithin(
  bvh: Bvh,
  points: Float64Array,
  at: number,
  reach: number,
  hint = -1,
  offset?: Float64Array,
): number {
  const nearest = scratch;
  const x = points[at];
  const y = points[at + 1];
  const z = points[at + 2];
  // Just above the squared reach, so that a triangle at exactly that distance counts.
  const limit = reach * reach * (1 + Number.EPSILON) + Number.MIN_VALUE;
  nearest[SQUARED_LENGTH] = limit;
  if (hint >= 0) offerTriangle(nearest, bvh.corners, 9 * hint, x, y, z);
  const first = nearest[SQUARED_LENGTH] < limit ? hint : -1;
  const home = residentOf(bvh, bvh.boxes);
  const best = home
    ? home.kernels.nearest(
        home.children,
        home.ranges,
        home.corners,
        home.nodes,
        x,
        y,
        z,
        nearest[SQUARED_LENGTH],
        first,
      )
    : search(nearest, bvh, x, y, z, first);
  if (offset && best >= 0) {
    // The kernel gives only the place.
    if (home && best !== first) offerTriangle(nearest, bvh.corners, 9 * best, x, y, z);
    offset[0] = nearest[0];
    offset[1] = nearest[1];
    offset[2] = nearest[2];
  }
  return best;
}
