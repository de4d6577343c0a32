import { cellShape, CellType, type HybridMesh } from '@tetkit/core';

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
export const TRIPLES = 64;

/** The Bernstein coefficients of a cubic on a tet: one for each unordered triple of corners. */
export const JACOBIAN_COEFFICIENTS = 20;

function coefficientTable(): Int32Array {
  const keys = Array.from({ length: TRIPLES }, (_, n) =>
    [n & 3, (n >> 2) & 3, n >> 4].sort().join(),
  );
  const distinct = [...new Set(keys)].sort();
  return Int32Array.from(keys, (key) => distinct.indexOf(key));
}

/** The coefficient that each triple belongs to. */
export const COEFFICIENT_OF = /* @__PURE__ */ coefficientTable();

/** How many triples belong to each coefficient. */
const TERMS = /* @__PURE__ */ new Int32Array(JACOBIAN_COEFFICIENTS).map(
  (_, n) => COEFFICIENT_OF.filter((other) => other === n).length,
);

/** Scratch for {@link jacobianCoefficients}. */
const scratch = {
  controls: /* @__PURE__ */ new Float64Array(16 * 3),
  jacobians: /* @__PURE__ */ new Float64Array(4 * 9),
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

/** The determinant of the straight tet on the corners among the control points, of which the first is the origin. */
function straightDeterminant(controls: Float64Array): number {
  const u = 3 * 5;
  const v = 3 * 10;
  const w = 3 * 15;
  return (
    controls[u] * (controls[v + 1] * controls[w + 2] - controls[v + 2] * controls[w + 1]) +
    controls[u + 1] * (controls[v + 2] * controls[w] - controls[v] * controls[w + 2]) +
    controls[u + 2] * (controls[v] * controls[w + 1] - controls[v + 1] * controls[w])
  );
}

/**
 * The 20 Bernstein coefficients of the Jacobian determinant of the ten-node tet whose nodes begin at
 * `cells[at]`, as shares of the straight tet's. The determinant is a cubic: it lies between the least
 * and the greatest of them, and has their mean. Each is an affine function of any one mid-edge node.
 * All are 1 for a straight tet, -1 for an inverted one, and 0 where the corners lie in a plane.
 */
export function jacobianCoefficients(
  { points, cells }: Pick<HybridMesh, 'points' | 'cells'>,
  at: number,
  out: Float64Array = new Float64Array(JACOBIAN_COEFFICIENTS),
): Float64Array {
  const { controls, jacobians } = scratch;
  findControlPoints(points, cells, at, controls);
  findCornerJacobians(controls, jacobians);
  sumDeterminants(jacobians, out);
  // The three columns were halved.
  const straight = Math.abs(straightDeterminant(controls)) / 8;
  for (let n = 0; n < JACOBIAN_COEFFICIENTS; n++) {
    out[n] = straight > 0 ? out[n] / (TERMS[n] * straight) : 0;
  }
  return out;
}
