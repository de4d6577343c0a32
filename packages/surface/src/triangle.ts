import { areaNormal } from '@tetkit/core/internal';

/** The area of each triangle of nine coordinates. */
export function triangleAreas(corners: Float64Array): Float64Array {
  const normal = new Float64Array(3);
  return new Float64Array(corners.length / 9).map((_, t) => areaNormal(corners, 9 * t, normal));
}

/** `count` of the `triangles`, spread evenly by area; a large one comes up more than once. */
export function sampleByArea(triangles: Int32Array, areas: Float64Array, count: number): number[] {
  const step = triangles.reduce((sum, t) => sum + areas[t], 0) / count;
  const chosen: number[] = [];
  let covered = 0;
  for (const t of triangles) {
    covered += areas[t];
    while ((chosen.length + 0.5) * step < covered) chosen.push(t);
  }
  return chosen;
}

/** Writes the `n`th of an evenly spread sequence of points within the triangle at `corners[at]`. */
export function spreadPoint(corners: Float64Array, at: number, n: number, out: Float64Array): void {
  // The additive recurrence on the plastic number covers the square evenly; folding gives a triangle.
  let u = (0.3 + n * 0.7548776662466927) % 1;
  let v = (0.3 + n * 0.5698402909980532) % 1;
  if (u + v > 1) [u, v] = [1 - u, 1 - v];
  for (let axis = 0; axis < 3; axis++) {
    const a = corners[at + axis];
    out[axis] = a + u * (corners[at + 3 + axis] - a) + v * (corners[at + 6 + axis] - a);
  }
}

/** Writes the unit vector that leads from a side into its triangle, at right angles. False for a triangle too flat to have one. */
export function inwardOfSide(
  corners: Float64Array,
  side: number,
  out: Float64Array,
  at: number,
): boolean {
  const a = 3 * side;
  const b = side % 3 === 2 ? a - 6 : a + 3;
  const c = side % 3 === 0 ? a + 6 : a - 3;
  const ux = corners[b] - corners[a];
  const uy = corners[b + 1] - corners[a + 1];
  const uz = corners[b + 2] - corners[a + 2];
  const vx = corners[c] - corners[a];
  const vy = corners[c + 1] - corners[a + 1];
  const vz = corners[c + 2] - corners[a + 2];
  const squared = ux * ux + uy * uy + uz * uz;
  const along = (ux * vx + uy * vy + uz * vz) / squared;
  const x = vx - along * ux;
  const y = vy - along * uy;
  const z = vz - along * uz;
  const height = Math.sqrt(x * x + y * y + z * z);
  out[at] = x / height;
  out[at + 1] = y / height;
  out[at + 2] = z / height;
  return height * height > 1e-16 * squared;
}
