import type { IntList } from '@tetkit/core/internal';
import { squaredDistanceToNode, STACK_SIZE, type Bvh } from '../bvh.js';
import { nearest, nearestTriangle } from '../nearest-triangle.js';

/** The point that the last {@link squaredDistance} found, less the query. */
export const offset = /* @__PURE__ */ new Float64Array(3);

/**
 * The squared distance from `query[q]` to the triangle at offsets `a`, `b`, `c` of `points`, by its
 * Voronoi regions. It is always that of a point of the triangle, so rounding on a sliver can only
 * overstate it, which is the safe side for an envelope. A segment is the triangle a, b, b.
 */
export function squaredDistance(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  query: Float64Array,
  q: number,
): number {
  const px = query[q] - points[a];
  const py = query[q + 1] - points[a + 1];
  const pz = query[q + 2] - points[a + 2];
  const ux = points[b] - points[a];
  const uy = points[b + 1] - points[a + 1];
  const uz = points[b + 2] - points[a + 2];
  const vx = points[c] - points[a];
  const vy = points[c + 1] - points[a + 1];
  const vz = points[c + 2] - points[a + 2];
  const uu = ux * ux + uy * uy + uz * uz;
  const uv = ux * vx + uy * vy + uz * vz;
  const vv = vx * vx + vy * vy + vz * vz;
  const up = ux * px + uy * py + uz * pz;
  const vp = vx * px + vy * py + vz * pz;
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const nn = nx * nx + ny * ny + nz * nz;
  const mx = ny * pz - nz * py;
  const my = nz * px - nx * pz;
  const mz = nx * py - ny * px;
  let s = (mx * vx + my * vy + mz * vz) / nn;
  let t = -(mx * ux + my * uy + mz * uz) / nn;
  if (!(s >= 0 && t >= 0 && s + t <= 1 && nn > 1e-24 * uu * vv)) {
    const ww = (vx - ux) * (vx - ux) + (vy - uy) * (vy - uy) + (vz - uz) * (vz - uz);
    const wp = vp - up - uv + uu;
    const onU = up <= 0 ? 0 : up >= uu ? 1 : up / uu;
    const onV = vp <= 0 ? 0 : vp >= vv ? 1 : vp / vv;
    const onW = wp <= 0 ? 0 : wp >= ww ? 1 : wp / ww;
    // Each is a squared distance less |p|².
    const byU = onU * (onU * uu - 2 * up);
    const byV = onV * (onV * vv - 2 * vp);
    const byW = uu - 2 * up + onW * (onW * ww - 2 * wp);
    const thirdIsNearest = byW < byU && byW < byV;
    s = thirdIsNearest ? 1 - onW : byU <= byV ? onU : 0;
    t = thirdIsNearest ? onW : byU <= byV ? 0 : onV;
  }
  const x = (offset[0] = s * ux + t * vx - px);
  const y = (offset[1] = s * uy + t * vy - py);
  const z = (offset[2] = s * uz + t * vz - pz);
  return x * x + y * y + z * z;
}

const stack = /* @__PURE__ */ new Int32Array(STACK_SIZE);

/** {@link nearestTriangle} for the point `query[q]`. It leaves the way there in {@link offset}. */
export function nearestWithin(
  bvh: Bvh,
  query: Float64Array,
  q: number,
  reach: number,
  hint: number,
): number {
  const found = nearestTriangle(bvh, query[q], query[q + 1], query[q + 2], reach, hint);
  for (let k = 0; k < 3; k++) offset[k] = nearest[k];
  return found;
}

/** Lists the places in `bvh.order` of all triangles within `reach` of `query[q]`. */
export function allWithin(
  { boxes, children, ranges, corners }: Bvh,
  query: Float64Array,
  q: number,
  reach: number,
  out: IntList,
): void {
  out.length = stack[0] = 0;
  for (let top = 1; top > 0;) {
    const node = stack[--top];
    if (squaredDistanceToNode(boxes, node, query[q], query[q + 1], query[q + 2]) > reach * reach) {
      continue;
    }
    if (children[node] > 0) {
      stack[top++] = children[node];
      stack[top++] = children[node] + 1;
    } else {
      for (let i = ranges[2 * node]; i < ranges[2 * node + 1]; i++) {
        if (squaredDistance(corners, 9 * i, 9 * i + 3, 9 * i + 6, query, q) <= reach * reach) {
          out.push(i);
        }
      }
    }
  }
}
