// The twin of search in src/nearest-triangle.ts: two boxes or two triangles at a time.
import {
  add,
  both,
  dot,
  high,
  low,
  minor,
  mul,
  pair,
  square,
  sub,
  where,
} from '@tetkit/core/assembly/lanes';

/** The squared distances from the origin to two segments, each from a along e. */
function toEdges(ax: v128, ay: v128, az: v128, ex: v128, ey: v128, ez: v128): v128 {
  const along = f64x2.div(f64x2.neg(dot(ax, ay, az, ex, ey, ez)), square(ex, ey, ez));
  const t = f64x2.pmin(both(1), f64x2.pmax(both(0), along));
  return square(add(ax, mul(t, ex)), add(ay, mul(t, ey)), add(az, mul(t, ez)));
}

/** The squared distances from a point to the triangles at addresses p and q. */
function toTriangles(p: usize, q: usize, x: v128, y: v128, z: v128): v128 {
  const px = pair(p, q, 0);
  const py = pair(p, q, 1);
  const pz = pair(p, q, 2);
  const ax = sub(px, x);
  const ay = sub(py, y);
  const az = sub(pz, z);
  const ux = sub(pair(p, q, 3), px);
  const uy = sub(pair(p, q, 4), py);
  const uz = sub(pair(p, q, 5), pz);
  const vx = sub(pair(p, q, 6), px);
  const vy = sub(pair(p, q, 7), py);
  const vz = sub(pair(p, q, 8), pz);
  const nx = minor(uy, vz, uz, vy);
  const ny = minor(uz, vx, ux, vz);
  const nz = minor(ux, vy, uy, vx);
  const nn = square(nx, ny, nz);
  const cx = minor(ay, nz, az, ny);
  const cy = minor(az, nx, ax, nz);
  const cz = minor(ax, ny, ay, nx);
  const s = f64x2.div(dot(cx, cy, cz, vx, vy, vz), nn);
  const t = f64x2.div(f64x2.neg(dot(cx, cy, cz, ux, uy, uz)), nn);
  const isOver = v128.and(
    v128.and(f64x2.ge(s, both(0)), f64x2.ge(t, both(0))),
    f64x2.le(add(s, t), both(1)),
  );
  const isSound = f64x2.gt(nn, mul(mul(both(1e-12), square(ux, uy, uz)), square(vx, vy, vz)));
  const toFaces = square(
    add(add(ax, mul(s, ux)), mul(t, vx)),
    add(add(ay, mul(s, uy)), mul(t, vy)),
    add(add(az, mul(s, uz)), mul(t, vz)),
  );
  let least = f64x2.pmin(where(isOver, toFaces, both(Infinity)), toEdges(ax, ay, az, ux, uy, uz));
  least = f64x2.pmin(least, toEdges(ax, ay, az, vx, vy, vz));
  least = f64x2.pmin(
    least,
    toEdges(add(ax, ux), add(ay, uy), add(az, uz), sub(vx, ux), sub(vy, uy), sub(vz, uz)),
  );
  return where(v128.and(isOver, isSound), toFaces, least);
}

/** The distances along one axis from a point to two neighbouring boxes. */
function gaps(boxes: usize, axis: i32, x: v128): v128 {
  const below = sub(pair(boxes, boxes + 48, axis), x);
  const above = sub(x, pair(boxes, boxes + 48, axis + 3));
  return f64x2.pmax(both(0), f64x2.pmax(below, above));
}

/** An entry of the stack takes 16 bytes: a node, and at byte 8 its squared distance. */
export function nearest(
  children: usize,
  ranges: usize,
  corners: usize,
  boxes: usize,
  px: f64,
  py: f64,
  pz: f64,
  least: f64,
  best: i32,
): i32 {
  const x = both(px);
  const y = both(py);
  const z = both(pz);
  store<i32>(0, 0);
  store<f64>(8, 0);
  for (let top = 16; top > 0;) {
    top -= 16;
    if (load<f64>(top + 8) >= least) continue;
    const node = load<i32>(top);
    const child = load<i32>(children + 4 * node);
    if (child > 0) {
      const twins = boxes + 48 * child;
      const squared = square(gaps(twins, 0, x), gaps(twins, 1, y), gaps(twins, 2, z));
      const nearer = i32(high(squared) < low(squared));
      store<i32>(top, child + 1 - nearer);
      store<f64>(top + 8, nearer ? low(squared) : high(squared));
      store<i32>(top + 16, child + nearer);
      store<f64>(top + 24, nearer ? high(squared) : low(squared));
      top += 32;
      continue;
    }
    const end = load<i32>(ranges + 8 * node + 4);
    for (let t = load<i32>(ranges + 8 * node); t < end; t += 2) {
      const first = corners + 72 * t;
      const squared = toTriangles(first, t + 1 < end ? first + 72 : first, x, y, z);
      if (low(squared) < least) {
        least = low(squared);
        best = t;
      }
      if (high(squared) < least) {
        least = high(squared);
        best = t + 1;
      }
    }
  }
  return best;
}
