/** Soups are lists of triangles, each three [x, y, z]. */
export function toSoup(triangles) {
  return {
    points: Float64Array.from(triangles.flat(2)),
    triangles: Int32Array.from({ length: 3 * triangles.length }, (_, i) => i),
  };
}

/** A box with n×n squares on each side, facing outward. */
export function boxTriangles(low = [0, 0, 0], high = [1, 1, 1], n = 1) {
  const triangles = [];
  for (let axis = 0; axis < 3; axis++) {
    for (const side of [0, n]) {
      const at = (u, v) =>
        [0, 1, 2].map((k) => low[k] + ((high[k] - low[k]) * [side, u, v][(k - axis + 3) % 3]) / n);
      for (let u = 0; u < n; u++) {
        for (let v = 0; v < n; v++) {
          const pair = [
            [at(u, v), at(u + 1, v), at(u + 1, v + 1)],
            [at(u, v), at(u + 1, v + 1), at(u, v + 1)],
          ];
          triangles.push(...(side ? pair : reversed(pair)));
        }
      }
    }
  }
  return triangles;
}

export function ballTriangles(n = 8) {
  return boxTriangles([-1, -1, -1], [1, 1, 1], n).map((triangle) =>
    triangle.map((p) => p.map((x) => x / Math.hypot(...p))),
  );
}

export function reversed(triangles) {
  return triangles.map((triangle) => triangle.toReversed());
}

export function signedVolume({ points, triangles }) {
  let sum = 0;
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => points.subarray(3 * triangles[t + k]));
    for (let i = 0; i < 3; i++) {
      sum += a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]);
    }
  }
  return sum / 6;
}
