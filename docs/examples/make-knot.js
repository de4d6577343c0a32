// Writes knot.stl, a tube round a trefoil knot: node docs/examples/make-knot.js
import { writeFileSync } from 'node:fs';

/** The number of rings along the knot. */
const ALONG = 120;
/** The number of points on each ring. */
const AROUND = 12;
const RADIUS = 0.42;
/** In binary STL, 80 free bytes and the count of triangles come first. */
const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;

const combine = (...terms) =>
  [0, 1, 2].map((k) => terms.reduce((sum, [weight, vector]) => sum + weight * vector[k], 0));
const cross = (a, b) =>
  [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));
const curve = (t) => [
  Math.sin(t) + 2 * Math.sin(2 * t),
  Math.cos(t) - 2 * Math.cos(2 * t),
  -Math.sin(3 * t),
];

/** Point `j` of ring `i`. */
function point(i, j) {
  const t = (2 * Math.PI * (i % ALONG)) / ALONG;
  const angle = (2 * Math.PI * (j % AROUND)) / AROUND;
  const tangent = unit(combine([1, curve(t + 1e-4)], [-1, curve(t - 1e-4)]));
  const side = unit(cross(tangent, [0, 0, 1]));
  return combine(
    [1, curve(t)],
    [RADIUS * Math.cos(angle), side],
    [RADIUS * Math.sin(angle), cross(tangent, side)],
  );
}

const triangles = Array.from({ length: ALONG * AROUND }, (_, n) => [
  Math.floor(n / AROUND),
  n % AROUND,
]).flatMap(([i, j]) => [
  [point(i, j), point(i, j + 1), point(i + 1, j + 1)],
  [point(i, j), point(i + 1, j + 1), point(i + 1, j)],
]);
const file = new DataView(new ArrayBuffer(HEADER_BYTES + TRIANGLE_BYTES * triangles.length));
file.setUint32(HEADER_BYTES - 4, triangles.length, true);
triangles.forEach(([a, b, c], t) => {
  const normal = unit(cross(combine([1, b], [-1, a]), combine([1, c], [-1, a])));
  [normal, a, b, c]
    .flat()
    .forEach((x, k) => file.setFloat32(HEADER_BYTES + TRIANGLE_BYTES * t + 4 * k, x, true));
});
writeFileSync(new URL('knot.stl', import.meta.url), file);
