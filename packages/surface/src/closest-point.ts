import { squaredDistanceToNode, STACK_SIZE, type Bvh } from './bvh.js';

/** The answer of {@link closestPoint}. */
export interface ClosestPoint {
  /** The distance to the surface; Infinity if it has no triangle. */
  distance: number;
  /** The nearest triangle, or -1. */
  triangle: number;
  /** x, y, z of the nearest point. */
  point: Float64Array;
}

const stack = /* @__PURE__ */ new Int32Array(STACK_SIZE);
/** The vector from the query to the nearest point so far, then its squared length. */
const nearest = /* @__PURE__ */ new Float64Array(4);

function offer(x: number, y: number, z: number): void {
  const squared = x * x + y * y + z * z;
  if (!(squared < nearest[3])) return;
  nearest[0] = x;
  nearest[1] = y;
  nearest[2] = z;
  nearest[3] = squared;
}

/** Offers the nearest point of the segment from a along e. */
function offerEdge(ax: number, ay: number, az: number, ex: number, ey: number, ez: number): void {
  const along = -(ax * ex + ay * ey + az * ez) / (ex * ex + ey * ey + ez * ez);
  const t = along > 0 ? Math.min(along, 1) : 0;
  offer(ax + t * ex, ay + t * ey, az + t * ez);
}

function offerTriangle(corners: Float64Array, at: number, x: number, y: number, z: number): void {
  const ax = corners[at] - x,
    ay = corners[at + 1] - y,
    az = corners[at + 2] - z;
  const ux = corners[at + 3] - corners[at],
    uy = corners[at + 4] - corners[at + 1],
    uz = corners[at + 5] - corners[at + 2];
  const vx = corners[at + 6] - corners[at],
    vy = corners[at + 7] - corners[at + 1],
    vz = corners[at + 8] - corners[at + 2];
  const nx = uy * vz - uz * vy,
    ny = uz * vx - ux * vz,
    nz = ux * vy - uy * vx;
  const squared = nx * nx + ny * ny + nz * nz;
  // Barycentric coordinates of the projection. They are NaN for a flat triangle, which leaves its edges.
  const cx = ay * nz - az * ny,
    cy = az * nx - ax * nz,
    cz = ax * ny - ay * nx;
  const s = (cx * vx + cy * vy + cz * vz) / squared;
  const t = -(cx * ux + cy * uy + cz * uz) / squared;
  if (s >= 0 && t >= 0 && s + t <= 1) {
    offer(ax + s * ux + t * vx, ay + s * uy + t * vy, az + s * uz + t * vz);
    // On a sliver those coordinates are rounding noise, so the edges are tried as well.
    if (squared > 1e-12 * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz)) return;
  }
  offerEdge(ax, ay, az, ux, uy, uz);
  offerEdge(ax, ay, az, vx, vy, vz);
  offerEdge(ax + ux, ay + uy, az + uz, vx - ux, vy - uy, vz - uz);
}

/** The point of the surface nearest to (x, y, z). Pass an earlier answer as `out` to allocate nothing. */
export function closestPoint(
  bvh: Bvh,
  x: number,
  y: number,
  z: number,
  out: ClosestPoint = { distance: 0, triangle: -1, point: new Float64Array(3) },
): ClosestPoint {
  const { boxes, children, ranges, corners, order } = bvh;
  nearest[3] = Infinity;
  out.triangle = -1;
  stack[0] = 0;
  for (let top = 1; top > 0;) {
    const node = stack[--top];
    if (squaredDistanceToNode(boxes, node, x, y, z) >= nearest[3]) continue;
    const child = children[node];
    if (child > 0) {
      const secondIsNearer =
        squaredDistanceToNode(boxes, child + 1, x, y, z) <
        squaredDistanceToNode(boxes, child, x, y, z);
      stack[top++] = secondIsNearer ? child : child + 1;
      stack[top++] = secondIsNearer ? child + 1 : child;
      continue;
    }
    for (let i = ranges[2 * node]; i < ranges[2 * node + 1]; i++) {
      const before = nearest[3];
      offerTriangle(corners, 9 * i, x, y, z);
      if (nearest[3] < before) out.triangle = order[i];
    }
  }
  out.distance = Math.sqrt(nearest[3]);
  out.point[0] = x + nearest[0];
  out.point[1] = y + nearest[1];
  out.point[2] = z + nearest[2];
  return out;
}
