// Distances between surfaces by brute force. This imports nothing, so that it can judge the product's own geometry.

const minus = (p, q) => [p[0] - q[0], p[1] - q[1], p[2] - q[2]];
const dot = (u, v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
const lengthOf = (u) => Math.sqrt(dot(u, u));
const addScaled = (p, share, u) => [p[0] + share * u[0], p[1] + share * u[1], p[2] + share * u[2]];
const cross = (u, v) => [
  u[1] * v[2] - u[2] * v[1],
  u[2] * v[0] - u[0] * v[2],
  u[0] * v[1] - u[1] * v[0],
];

function distanceToSegment(p, a, b) {
  const along = minus(b, a);
  const toPoint = minus(p, a);
  const squaredLength = dot(along, along);
  const share = squaredLength > 0 ? dot(toPoint, along) / squaredLength : 0;
  const clamped = Math.min(1, Math.max(0, share));
  return lengthOf(addScaled(toPoint, -clamped, along));
}

/** The distance from a point to a triangle, which may be flat. All four are [x, y, z]. */
export function distanceToTriangle(p, a, b, c) {
  const normal = cross(minus(b, a), minus(c, a));
  const isLeftOf = (from, to) => dot(cross(minus(to, from), minus(p, from)), normal) > 0;
  if (isLeftOf(a, b) && isLeftOf(b, c) && isLeftOf(c, a)) {
    return Math.abs(dot(minus(p, a), normal)) / lengthOf(normal);
  }
  return Math.min(
    distanceToSegment(p, a, b),
    distanceToSegment(p, b, c),
    distanceToSegment(p, c, a),
  );
}

/** Each triangle's corners and box, as seen from `origin`, which keeps the digits of a part that is far away. */
function listTriangles({ points, triangles }, origin) {
  const pointOf = (v) => minus(points.subarray(3 * v, 3 * v + 3), origin);
  return Array.from({ length: triangles.length / 3 }, (_, t) => {
    const corners = Array.from(triangles.subarray(3 * t, 3 * t + 3), pointOf);
    const low = [0, 1, 2].map((k) => Math.min(...corners.map((corner) => corner[k])));
    const high = [0, 1, 2].map((k) => Math.max(...corners.map((corner) => corner[k])));
    return { corners, low, high };
  });
}

/** A grid of points on a triangle, with its corners and sides. No two neighbours are further apart than `spacing`. */
function* samplesOf([a, b, c], spacing) {
  const sides = [minus(b, a), minus(c, a), minus(c, b)];
  const longest = Math.max(...sides.map(lengthOf));
  // With six steps, even a small triangle has its centroid and the middles of its sides among the samples.
  const steps = Math.max(6, Math.ceil(longest / spacing));
  for (let i = 0; i <= steps; i++) {
    for (let j = 0; i + j <= steps; j++) {
      yield addScaled(addScaled(a, i / steps, sides[0]), j / steps, sides[1]);
    }
  }
}

/** Those triangles whose boxes come within a distance of a box. */
function trianglesNear(triangles, { low, high }, distance) {
  return triangles.filter((other) => {
    for (let k = 0; k < 3; k++) {
      if (other.low[k] - high[k] > distance || low[k] - other.high[k] > distance) return false;
    }
    return true;
  });
}

/** Of some triangles and the `guess`, the one that is nearest to a point, and its distance. */
function nearestTriangle(p, triangles, guess) {
  let nearest = { triangle: guess, distance: distanceToTriangle(p, ...guess.corners) };
  for (const triangle of trianglesNear(triangles, { low: p, high: p }, nearest.distance)) {
    const distance = distanceToTriangle(p, ...triangle.corners);
    if (distance < nearest.distance) nearest = { triangle, distance };
  }
  return nearest;
}

/**
 * How far one surface strays from another: the greatest distance to `other` from samples at the vertices,
 * along the edges and inside the faces of `surface`. By default they are at most 1% of its diagonal apart.
 * It measures one direction only, so call it twice for both.
 */
export function farthestDistance(surface, other, spacing = diagonalOf(surface) / 100) {
  if (other.triangles.length === 0) return Infinity;
  const origin = other.points.subarray(0, 3);
  const targets = listTriangles(other, origin);
  let guess = targets[0];
  let farthest = 0;
  for (const triangle of listTriangles(surface, origin)) {
    const nearby = trianglesNear(targets, triangle, farthest);
    for (const p of samplesOf(triangle.corners, spacing)) {
      // A sample that is within `farthest` of any triangle changes nothing, so the likeliest are tried first.
      if (distanceToTriangle(p, ...guess.corners) <= farthest) continue;
      let nearest = nearestTriangle(p, nearby, guess);
      if (nearest.distance > farthest) nearest = nearestTriangle(p, targets, nearest.triangle);
      guess = nearest.triangle;
      farthest = Math.max(farthest, nearest.distance);
    }
  }
  return farthest;
}

function diagonalOf({ points, triangles }) {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const v of triangles) {
    for (let k = 0; k < 3; k++) {
      low[k] = Math.min(low[k], points[3 * v + k]);
      high[k] = Math.max(high[k], points[3 * v + k]);
    }
  }
  return lengthOf(minus(high, low));
}
