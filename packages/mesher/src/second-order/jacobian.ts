import { cellShape, CellType } from '@tetkit/core';

function nodeTable(): Int32Array {
  const table = new Int32Array(16);
  for (const [node, [i, j = i]] of cellShape(CellType.tet10).nodes.entries()) {
    table[4 * i + j] = node;
    table[4 * j + i] = node;
  }
  return table;
}

/** The node between corners i and j of a ten-node tet, at 4i + j; the corner itself where they are equal. */
const NODES = /* @__PURE__ */ nodeTable();

/** The ordered triples of corners. Triple i, j, k has the number i + 4j + 16k. */
const TRIPLES = 64;

/** The Bernstein coefficients of a cubic on a tet: one for each unordered triple of corners. */
const COEFFICIENTS = 20;

/** The coefficient that each triple adds to, which goes by the number of the same triple sorted. */
const COEFFICIENT_OF = /* @__PURE__ */ new Int32Array(TRIPLES).map((_, n) =>
  [n & 3, (n >> 2) & 3, n >> 4].sort().reduce((sum, corner) => 4 * sum + corner),
);

/** How many triples add to each coefficient; 0 for a number that is no coefficient's. */
const TERMS = /* @__PURE__ */ COEFFICIENT_OF.map(
  (_, n) => COEFFICIENT_OF.filter((other) => other === n).length,
);

/** Scratch for {@link jacobianBound}. */
const scratch = {
  controls: /* @__PURE__ */ new Float64Array(16 * 3),
  jacobians: /* @__PURE__ */ new Float64Array(4 * 9),
  sums: /* @__PURE__ */ new Float64Array(TRIPLES),
};

/** Writes the Bézier control point between corners i and j at 4i + j, measured from the first corner. */
function findControlPoints(
  points: Float64Array,
  cells: Int32Array,
  at: number,
  controls: Float64Array,
): void {
  const first = 3 * cells[at];
  for (let pair = 0; pair < 16; pair++) {
    const node = 3 * cells[at + NODES[pair]];
    const a = 3 * cells[at + (pair >> 2)];
    const b = 3 * cells[at + (pair & 3)];
    for (let k = 0; k < 3; k++) {
      const origin = points[first + k];
      const middle = (points[a + k] - origin + (points[b + k] - origin)) / 2;
      controls[3 * pair + k] = 2 * (points[node + k] - origin) - middle;
    }
  }
}

/** Writes the three columns of half the Jacobian matrix at each corner. It is linear, so they fix it everywhere. */
function findCornerJacobians(controls: Float64Array, jacobians: Float64Array): void {
  for (let corner = 0; corner < 4; corner++) {
    for (let k = 0; k < 9; k++) {
      jacobians[9 * corner + k] = controls[12 * corner + 3 + k] - controls[12 * corner + (k % 3)];
    }
  }
}

/** For each triple of corners, adds to its coefficient's sum the determinant of one column from each. */
function sumDeterminants(columns: Float64Array, sums: Float64Array): void {
  sums.fill(0);
  for (let n = 0; n < TRIPLES; n++) {
    const u = 9 * (n & 3);
    const v = 9 * ((n >> 2) & 3) + 3;
    const w = 9 * (n >> 4) + 6;
    sums[COEFFICIENT_OF[n]] +=
      columns[u] * (columns[v + 1] * columns[w + 2] - columns[v + 2] * columns[w + 1]) +
      columns[u + 1] * (columns[v + 2] * columns[w] - columns[v] * columns[w + 2]) +
      columns[u + 2] * (columns[v] * columns[w + 1] - columns[v + 1] * columns[w]);
  }
}

/**
 * A lower bound on the Jacobian determinant throughout the ten-node tet at `cells[at]`, as a share
 * of its mean; 1 for a straight tet, and not positive if the bound is not. The determinant is a
 * cubic, and lies between the least and the greatest of its Bernstein coefficients.
 */
export function jacobianBound(points: Float64Array, cells: Int32Array, at: number): number {
  const { controls, jacobians, sums } = scratch;
  findControlPoints(points, cells, at, controls);
  findCornerJacobians(controls, jacobians);
  sumDeterminants(jacobians, sums);
  let least = Infinity;
  let total = 0;
  for (let n = 0; n < TRIPLES; n++) {
    if (TERMS[n] === 0) continue;
    const coefficient = sums[n] / TERMS[n];
    least = Math.min(least, coefficient);
    total += coefficient;
  }
  return least > 0 ? (COEFFICIENTS * least) / total : 0;
}
