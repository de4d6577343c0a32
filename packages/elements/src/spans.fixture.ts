/** The values of each function of a table, as one vector. */
export function columnsOf(table, size, width) {
  const count = width > 0 ? table.length / (size * width) : 0;
  return Array.from({ length: size }, (_, n) => {
    const column = new Float64Array(count * width);
    for (let q = 0; q < count; q++) {
      for (let k = 0; k < width; k++) column[q * width + k] = table[(q * size + n) * width + k];
    }
    return column;
  });
}

export function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Takes from `rest` its parts along four orthonormal vectors, in two passes and not eight. */
function project(rest, a, b, c, d) {
  let p = 0;
  let q = 0;
  let r = 0;
  let s = 0;
  for (let i = 0; i < rest.length; i++) {
    const x = rest[i];
    p += x * a[i];
    q += x * b[i];
    r += x * c[i];
    s += x * d[i];
  }
  for (let i = 0; i < rest.length; i++) rest[i] -= p * a[i] + q * b[i] + r * c[i] + s * d[i];
}

/** The rank of some vectors, by modified Gram-Schmidt. Those that are only rounding count as zero. */
export function rank(vectors, tolerance = 1e-8) {
  const basis = [];
  const none = new Float64Array(vectors[0]?.length);
  for (const vector of vectors) {
    const rest = Float64Array.from(vector);
    const length = Math.sqrt(dot(rest, rest));
    for (let n = 0; n < basis.length; n += 4) {
      project(rest, basis[n], basis[n + 1] ?? none, basis[n + 2] ?? none, basis[n + 3] ?? none);
    }
    const left = Math.sqrt(dot(rest, rest));
    if (left > tolerance * length && length > 1e-11) basis.push(rest.map((x) => x / left));
  }
  return basis.length;
}

export function largestGap(a, b) {
  if (a.length !== b.length) return NaN;
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i] - b[i]));
  return most;
}

export const triples = (points) =>
  Array.from({ length: points.length / 3 }, (_, q) => [...points.slice(3 * q, 3 * q + 3)]);
export const range = (count) => Array.from({ length: Math.max(count, 0) }, (_, n) => n);
