/** A triangle whose first angle has a squared sine below this is too flat for its normal to be trusted. */
const FLAT = 1e-24;

/** Writes half the cross product of the edges of the triangle at `corners[at]`, and returns its area. */
export function areaNormal(corners: Float64Array, at: number, out: Float64Array): number {
  const ux = corners[at + 3] - corners[at];
  const uy = corners[at + 4] - corners[at + 1];
  const uz = corners[at + 5] - corners[at + 2];
  const vx = corners[at + 6] - corners[at];
  const vy = corners[at + 7] - corners[at + 1];
  const vz = corners[at + 8] - corners[at + 2];
  const x = (uy * vz - uz * vy) / 2;
  const y = (uz * vx - ux * vz) / 2;
  const z = (ux * vy - uy * vx) / 2;
  out[0] = x;
  out[1] = y;
  out[2] = z;
  return Math.sqrt(x * x + y * y + z * z);
}

/** The share of an edge at which its nearest point lies, from the edge's dot products with the query and with itself. */
function shareOfEdge(withQuery: number, withItself: number): number {
  if (withQuery <= 0) return 0;
  return withQuery >= withItself ? 1 : withQuery / withItself;
}

/**
 * The squared distance from `query[q]` to the triangle at offsets `a`, `b`, `c` of `points`, by its
 * Voronoi regions. It is always that of a point of the triangle, so rounding on a sliver can only
 * overstate it, which is the safe side for an envelope. A segment is the triangle a, b, b.
 * `offset`, if given, receives the vector from the query to that point.
 */
export function squaredDistanceToTriangle(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  query: Float64Array,
  q: number,
  offset?: Float64Array,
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
  // The nearest point is a + s u + t v. The first candidate is the projection onto the plane.
  let s = (mx * vx + my * vy + mz * vz) / nn;
  let t = -(mx * ux + my * uy + mz * uz) / nn;
  if (!(s >= 0 && t >= 0 && s + t <= 1 && nn > FLAT * uu * vv)) {
    // Otherwise it is on one of the edges u, v and w = v - u.
    const ww = (vx - ux) * (vx - ux) + (vy - uy) * (vy - uy) + (vz - uz) * (vz - uz);
    const wp = vp - up - uv + uu;
    const onU = shareOfEdge(up, uu);
    const onV = shareOfEdge(vp, vv);
    const onW = shareOfEdge(wp, ww);
    // Each is a squared distance less |p|².
    const byU = onU * (onU * uu - 2 * up);
    const byV = onV * (onV * vv - 2 * vp);
    const byW = uu - 2 * up + onW * (onW * ww - 2 * wp);
    if (byW < byU && byW < byV) {
      s = 1 - onW;
      t = onW;
    } else if (byU <= byV) {
      s = onU;
      t = 0;
    } else {
      s = 0;
      t = onV;
    }
  }
  const x = s * ux + t * vx - px;
  const y = s * uy + t * vy - py;
  const z = s * uz + t * vz - pz;
  if (offset) {
    offset[0] = x;
    offset[1] = y;
    offset[2] = z;
  }
  return x * x + y * y + z * z;
}
