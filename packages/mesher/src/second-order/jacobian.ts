import { cellShape, CellType } from '@tetkit/core';

/** The node between corners i and j of a ten-node tet, at 4i + j; the corner itself where they are equal. */
function nodeTable(): Int32Array {
  const table = new Int32Array(16);
  cellShape(CellType.tet10).nodes.forEach(
    ([i, j = i], node) => (table[4 * i + j] = table[4 * j + i] = node),
  );
  return table;
}
const NODES = /* @__PURE__ */ nodeTable();

/** Each triple i, j, k of corners adds to the Bernstein coefficient of its sorted self. */
const COEFFICIENT = /* @__PURE__ */ new Int32Array(64).map((_, n) =>
  [n & 3, (n >> 2) & 3, n >> 4].sort().reduce((sum, corner) => 4 * sum + corner),
);
const SHARERS = /* @__PURE__ */ COEFFICIENT.map(
  (_, n) => COEFFICIENT.filter((other) => other === n).length,
);

const control = /* @__PURE__ */ new Float64Array(48);
const columns = /* @__PURE__ */ new Float64Array(36);
const sums = /* @__PURE__ */ new Float64Array(64);

/**
 * A lower bound on the Jacobian determinant throughout the ten-node tet at `cells[at]`, as a share
 * of its mean; 1 for a straight tet, and not positive if the bound is not. The determinant is a
 * cubic, and lies between the least and the greatest of its Bernstein coefficients.
 */
export function jacobianBound(points: Float64Array, cells: Int32Array, at: number): number {
  for (let pair = 0; pair < 16; pair++) {
    const node = 3 * cells[at + NODES[pair]];
    const a = 3 * cells[at + (pair >> 2)];
    const b = 3 * cells[at + (pair & 3)];
    const base = 3 * cells[at];
    for (let k = 0; k < 3; k++) {
      const origin = points[base + k];
      control[3 * pair + k] =
        2 * (points[node + k] - origin) - (points[a + k] - origin + (points[b + k] - origin)) / 2;
    }
  }
  // The Jacobian matrix is linear, so it is fixed by its columns at the four corners.
  for (let corner = 0; corner < 4; corner++) {
    for (let k = 0; k < 9; k++) {
      columns[9 * corner + k] = control[12 * corner + 3 + k] - control[12 * corner + (k % 3)];
    }
  }
  sums.fill(0);
  for (let n = 0; n < 64; n++) {
    const u = 9 * (n & 3);
    const v = 9 * ((n >> 2) & 3) + 3;
    const w = 9 * (n >> 4) + 6;
    const c = columns;
    sums[COEFFICIENT[n]] +=
      c[u] * (c[v + 1] * c[w + 2] - c[v + 2] * c[w + 1]) +
      c[u + 1] * (c[v + 2] * c[w] - c[v] * c[w + 2]) +
      c[u + 2] * (c[v] * c[w + 1] - c[v + 1] * c[w]);
  }
  let least = Infinity;
  let total = 0;
  for (let n = 0; n < 64; n++) {
    if (SHARERS[n] === 0) continue;
    least = Math.min(least, sums[n] / SHARERS[n]);
    total += sums[n] / SHARERS[n];
  }
  return least > 0 ? (20 * least) / total : 0;
}
