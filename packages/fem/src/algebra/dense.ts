/** The rows and columns beyond `count` that {@link addProducts} may touch. */
export const PADDING = 2;

/**
 * Adds A Bᵀ to the lower triangle of the square of `out` that starts at `start`. A and B have `count`
 * rows of `depth` numbers. Tiles of 3 × 3 are the largest whose sums stay in registers.
 */
export function addProducts(
  out: Float64Array,
  start: number,
  stride: number,
  a: Float64Array,
  b: Float64Array,
  count: number,
  depth: number,
): void {
  for (let i = 0; i < count; i += 3) {
    for (let j = 0; j <= i; j += 3) {
      let s00 = 0;
      let s01 = 0;
      let s02 = 0;
      let s10 = 0;
      let s11 = 0;
      let s12 = 0;
      let s20 = 0;
      let s21 = 0;
      let s22 = 0;
      // `| 0` tells the engine that no index overflows, which spares a check on each.
      const end = (i * depth + depth) | 0;
      let q = (j * depth) | 0;
      for (let p = (i * depth) | 0; p < end; p = (p + 1) | 0) {
        const b0 = b[q];
        const b1 = b[(q + depth) | 0];
        const b2 = b[(q + depth + depth) | 0];
        const a0 = a[p];
        const a1 = a[(p + depth) | 0];
        const a2 = a[(p + depth + depth) | 0];
        s00 += a0 * b0;
        s01 += a0 * b1;
        s02 += a0 * b2;
        s10 += a1 * b0;
        s11 += a1 * b1;
        s12 += a1 * b2;
        s20 += a2 * b0;
        s21 += a2 * b1;
        s22 += a2 * b2;
        q = (q + 1) | 0;
      }
      const r0 = start + i * stride + j;
      const r1 = r0 + stride;
      const r2 = r1 + stride;
      out[r0] += s00;
      out[r0 + 1] += s01;
      out[r0 + 2] += s02;
      out[r1] += s10;
      out[r1 + 1] += s11;
      out[r1 + 2] += s12;
      out[r2] += s20;
      out[r2 + 1] += s21;
      out[r2 + 2] += s22;
    }
  }
}
