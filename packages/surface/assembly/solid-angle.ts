// The twin of solidAngleOf in src/winding-number.ts. A far node or a triangle waits for the next of its kind.
import {
  add,
  at,
  atan2,
  both,
  dot,
  high,
  low,
  minor,
  mul,
  pair,
  square,
  sub,
} from '@tetkit/core/assembly/lanes';

/** WIDTH of src/far-field.ts, in bytes. */
const EXPANSION_BYTES = 8 * 23;

/** The twin of farSolidAngle in src/far-field.ts. */
function ofNodes(p: usize, q: usize, px: f64, py: f64, pz: f64): v128 {
  const x = sub(pair(p, q, 0), both(px));
  const y = sub(pair(p, q, 1), both(py));
  const z = sub(pair(p, q, 2), both(pz));
  const inverse = f64x2.div(both(1), square(x, y, z));
  const zz = mul(z, z);
  const three = both(3);
  const linear = dot(x, y, z, pair(p, q, 4), pair(p, q, 5), pair(p, q, 6));
  const xx = pair(p, q, 7);
  const yy = pair(p, q, 10);
  const qzz = pair(p, q, 12);
  const quadratic = dot(
    x,
    y,
    zz,
    dot(x, y, z, xx, pair(p, q, 8), pair(p, q, 9)),
    add(mul(y, yy), mul(z, pair(p, q, 11))),
    qzz,
  );
  const xxx = pair(p, q, 13);
  const xxy = pair(p, q, 14);
  const xxz = pair(p, q, 15);
  const xyy = pair(p, q, 16);
  const xzz = pair(p, q, 18);
  const yyy = pair(p, q, 19);
  const yyz = pair(p, q, 20);
  const yzz = pair(p, q, 21);
  const zzz = pair(p, q, 22);
  const withX = dot(
    x,
    y,
    zz,
    dot(x, y, z, xxx, xxy, xxz),
    add(mul(y, xyy), mul(z, pair(p, q, 17))),
    xzz,
  );
  const withY = add(mul(y, add(mul(y, yyy), mul(z, yyz))), mul(zz, yzz));
  const cubic = dot(x, y, mul(zz, z), withX, withY, zzz);
  const ofCubic = dot(
    x,
    y,
    z,
    add(add(mul(three, xxx), xyy), xzz),
    add(add(xxy, mul(three, yyy)), yzz),
    add(add(xxz, yyz), mul(three, zzz)),
  );
  const higher = sub(
    minor(mul(both(7.5), cubic), inverse, three, quadratic),
    mul(both(1.5), ofCubic),
  );
  return mul(
    mul(add(add(linear, add(add(xx, yy), qzz)), mul(inverse, higher)), inverse),
    f64x2.sqrt(inverse),
  );
}

/** Half the solid angles. */
function ofTriangles(p: usize, q: usize, px: f64, py: f64, pz: f64): v128 {
  const x = both(px);
  const y = both(py);
  const z = both(pz);
  const ax = sub(pair(p, q, 0), x);
  const ay = sub(pair(p, q, 1), y);
  const az = sub(pair(p, q, 2), z);
  const bx = sub(pair(p, q, 3), x);
  const by = sub(pair(p, q, 4), y);
  const bz = sub(pair(p, q, 5), z);
  const cx = sub(pair(p, q, 6), x);
  const cy = sub(pair(p, q, 7), y);
  const cz = sub(pair(p, q, 8), z);
  const a = f64x2.sqrt(square(ax, ay, az));
  const b = f64x2.sqrt(square(bx, by, bz));
  const c = f64x2.sqrt(square(cx, cy, cz));
  let below = add(mul(mul(a, b), c), mul(dot(ax, ay, az, bx, by, bz), c));
  below = add(add(below, mul(dot(bx, by, bz, cx, cy, cz), a)), mul(dot(cx, cy, cz, ax, ay, az), b));
  return atan2(
    dot(ax, ay, az, minor(by, cz, bz, cy), minor(bz, cx, bx, cz), minor(bx, cy, by, cx)),
    below,
  );
}

export function solidAngle(
  children: usize,
  ranges: usize,
  corners: usize,
  expansions: usize,
  x: f64,
  y: f64,
  z: f64,
  beta: f64,
): f64 {
  let far: f64 = 0;
  let near: f64 = 0;
  let waitingNode: usize = 0;
  let waitingTriangle: usize = 0;
  store<i32>(0, 0);
  for (let top = 4; top > 0;) {
    top -= 4;
    const node = load<i32>(top);
    const child = load<i32>(children + 4 * node);
    const own = expansions + EXPANSION_BYTES * node;
    const rx = at(own, 0) - x;
    const ry = at(own, 1) - y;
    const rz = at(own, 2) - z;
    const reach = beta * at(own, 3);
    if (rx * rx + ry * ry + rz * rz > reach * reach) {
      if (waitingNode) {
        const angles = ofNodes(waitingNode, own, x, y, z);
        far = far + low(angles) + high(angles);
      }
      waitingNode = waitingNode ? 0 : own;
    } else if (child > 0) {
      store<i32>(top, child);
      store<i32>(top + 4, child + 1);
      top += 8;
    } else {
      const end = load<i32>(ranges + 8 * node + 4);
      for (let t = load<i32>(ranges + 8 * node); t < end; t++) {
        if (waitingTriangle) {
          const angles = ofTriangles(waitingTriangle, corners + 72 * t, x, y, z);
          near = near + low(angles) + high(angles);
        }
        waitingTriangle = waitingTriangle ? 0 : corners + 72 * t;
      }
    }
  }
  if (waitingNode) far += low(ofNodes(waitingNode, waitingNode, x, y, z));
  if (waitingTriangle) near += low(ofTriangles(waitingTriangle, waitingTriangle, x, y, z));
  return far + 2 * near;
}
