import type { MidNodes } from './mid-nodes.js';

/** Inner nodes move to lift coefficients to this. It is well above the floor, so that the floor is passed in a few sweeps. */
const GOAL = 0.3;
/** The most sweeps. Each spreads the bending one tet further. */
const SWEEPS = 12;
/** The cost of a step as long as an edge, against the squares of what coefficients lack. It makes the step the shortest that helps. */
const DAMPING = 0.02;
/** A step that does not lower the cost is halved at most this often. */
const HALVINGS = 6;
/** A step must remove this share of the cost, or the node is at rest. */
const LEAST_GAIN = 0.01;

/** The sum of the squares of what coefficients lack of the goal, after a share of some changes. */
function costOf(values: Float64Array, changes: Float64Array, share: number): number {
  let cost = 0;
  for (let n = 0; n < values.length; n++) {
    const lack = GOAL - values[n] - share * changes[n];
    if (lack > 0) cost += lack * lack;
  }
  return cost;
}

function cross(u: number[], v: number[]): number[] {
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

const dot = (u: number[], v: number[]): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];

/** The damped least-squares step that lifts the low coefficients to the goal. `slopes` are their changes along each axis. */
function leastSquaresStep(values: Float64Array, slopes: Float64Array[]): number[] {
  const matrix = [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? DAMPING : 0) as number));
  const right = [0, 0, 0];
  for (let n = 0; n < values.length; n++) {
    if (values[n] >= GOAL) continue;
    for (let i = 0; i < 3; i++) {
      right[i] += slopes[i][n] * (GOAL - values[n]);
      for (let j = 0; j < 3; j++) matrix[i][j] += slopes[i][n] * slopes[j][n];
    }
  }
  // Cramer's rule.
  const cofactors = [0, 1, 2].map((i) => cross(matrix[(i + 1) % 3], matrix[(i + 2) % 3]));
  const determinant = dot(matrix[0], cofactors[0]);
  return cofactors.map((row) => dot(row, right) / determinant);
}

/** Moves an inner node to lift the low coefficients round it. Returns whether it moved. */
function bend(nodes: MidNodes, node: number): boolean {
  const tets = nodes.tetsAround(node);
  const size = nodes.sizeOf(tets[0]);
  const values = nodes.coefficientsOf(tets);
  const slopes = [0, 1, 2].map((axis) =>
    nodes.changesOf(
      tets,
      values,
      node,
      [0, 1, 2].map((k) => (k === axis ? size : 0)),
    ),
  );
  const step = leastSquaresStep(values, slopes);
  const changes = values.map(
    (_, n) => step[0] * slopes[0][n] + step[1] * slopes[1][n] + step[2] * slopes[2][n],
  );
  const enough = (1 - LEAST_GAIN) * costOf(values, changes, 0);
  for (let halving = 0, share = 1; halving <= HALVINGS; halving++, share /= 2) {
    if (costOf(values, changes, share) < enough) {
      nodes.move(node, step, share * size);
      return true;
    }
  }
  return false;
}

/**
 * Bends the inner edges of those of some tets whose bound is under `floor`, and then of those that this
 * takes under it. Returns the tets that stay under it.
 */
export function bendInside(
  nodes: MidNodes,
  isExposed: Uint8Array,
  suspects: Iterable<number>,
  floor: number,
): number[] {
  const isLow = (tet: number): boolean => nodes.boundOf(tet) < floor;
  let low = [...suspects].filter(isLow);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const inner = new Set(low.flatMap((tet) => [...nodes.nodesOf(tet)]));
    const moved = [...inner].filter((node) => !isExposed[node] && bend(nodes, node));
    if (moved.length === 0) break;
    const changed = moved.flatMap((node) => [...nodes.tetsAround(node)]);
    low = [...new Set([...low, ...changed])].filter(isLow);
  }
  return low;
}
