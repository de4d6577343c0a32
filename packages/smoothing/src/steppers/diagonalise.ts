/** Jacobi's method converges quadratically, so five sweeps over the three pairs reach full precision. */
const ROTATIONS = 15;

/** An entry off the diagonal that is below this share of the diagonal is rounding. */
const NEGLIGIBLE = 1e-18;

/** Diagonalises a symmetric 3×3 matrix in place by Jacobi's rotations; the rows of `vectors` are then its eigenvectors. */
export function diagonalise(m: Float64Array, vectors: Float64Array): void {
  for (let k = 0; k < 9; k++) vectors[k] = k % 4 === 0 ? 1 : 0;
  for (let turn = 0; turn < ROTATIONS; turn++) {
    // The rotation in the plane of p and q that clears their entry.
    const p = turn % 3;
    const q = (p + 1) % 3;
    const r = 3 - p - q;
    const off = m[3 * p + q];
    if (Math.abs(off) <= NEGLIGIBLE * (m[4 * p] + m[4 * q])) continue;
    const cotangent = (m[4 * q] - m[4 * p]) / (2 * off);
    const sign = cotangent < 0 ? -1 : 1;
    const tangent = sign / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
    const cosine = 1 / Math.sqrt(tangent * tangent + 1);
    const sine = tangent * cosine;

    const withP = m[3 * r + p];
    const withQ = m[3 * r + q];
    m[4 * p] -= tangent * off;
    m[4 * q] += tangent * off;
    setSymmetric(m, p, q, 0);
    setSymmetric(m, r, p, cosine * withP - sine * withQ);
    setSymmetric(m, r, q, sine * withP + cosine * withQ);
    for (let k = 0; k < 3; k++) {
      const first = vectors[3 * p + k];
      const second = vectors[3 * q + k];
      vectors[3 * p + k] = cosine * first - sine * second;
      vectors[3 * q + k] = sine * first + cosine * second;
    }
  }
}

function setSymmetric(m: Float64Array, i: number, j: number, value: number): void {
  m[3 * i + j] = value;
  m[3 * j + i] = value;
}
