import { Matrix } from 'ml-matrix';
import { Form } from './form.js';
import { gaussLegendre } from './gauss.js';
import { collapsedRule } from './quadrature.js';
import { jacobiForms } from './shapes.js';

/*
 * Projection-based interpolation (Demkowicz and Buffa 2005) on a square face of the optimal family.
 *
 * On a warped cell the space holds Nédélec's polynomials, and what a smooth field has beyond them starts
 * with a gradient. The curl keeps its order only if that gradient's interpolant has no curl. So the curl
 * of the error is made orthogonal to all curls of the space, and further tests settle the gradients.
 */

/** Where each edge of the unit square starts, and where it runs: counter-clockwise. */
const EDGES = [
  { start: [0, 0], along: [1, 0] },
  { start: [1, 0], along: [0, 1] },
  { start: [1, 1], along: [-1, 0] },
  { start: [0, 1], along: [0, -1] },
];

/** Points in the square and on its edges, with what integrates over the one and along the others. */
interface Samples {
  points: Float64Array;
  /** The weight of each point in the square; 0 on an edge. */
  areas: number[];
  /** The weight of each point on an edge, times the edge's direction; 0 in the square. */
  steps: number[][];
}

function samplesOfRule(k: number): Samples {
  const square = collapsedRule('quad', k);
  const line = gaussLegendre(k + 1);
  const points = [...square.points];
  const areas = [...square.weights];
  const steps = areas.map(() => [0, 0]);
  for (const { start, along } of EDGES) {
    for (const [q, weight] of line.weights.entries()) {
      points.push(start[0] + line.points[q] * along[0], start[1] + line.points[q] * along[1], 0);
      areas.push(0);
      steps.push([weight * along[0], weight * along[1]]);
    }
  }
  return { points: Float64Array.from(points), areas, steps };
}

/** ∫ f curl e, by parts, so that it needs no derivative of e. */
function curlTest({ values, derivatives, count }: Form, { areas, steps }: Samples): number[] {
  return areas.flatMap((area, q) => [
    values[q] * steps[q][0] + area * derivatives[count + q],
    values[q] * steps[q][1] - area * derivatives[q],
  ]);
}

/** ∫ e·(f, g). */
function momentTest(f: Form, g: Form, { areas }: Samples): number[] {
  return areas.flatMap((area, q) => [area * f.values[q], area * g.values[q]]);
}

/**
 * The tests of a face of the given order, with rule `k`: a row for each test, and a column for each of the
 * points and each component of the trace.
 */
export function squareProjection(
  order: number,
  k: number,
): { points: Float64Array; tests: Matrix } {
  const samples = samplesOfRule(k);
  const [inX, inY] = Form.coordinates(samples.points)
    .slice(0, 2)
    .map((x) => jacobiForms(order, 0, 0, x.scaled(2).minus(x.one())));
  const rows: number[][] = [];
  for (let i = 0; i <= order; i++) {
    for (let j = 0; j <= order; j++) {
      // The edges have settled the mean of the curl, and no curl has the highest degree along both axes.
      const isCurl = i + j > 0 && i + j < 2 * order;
      if (isCurl) rows.push(curlTest(inX[i].times(inY[j]), samples));
      // The divergences of these fields span the tests of H1, so the two interpolants commute with grad.
      if (i < order - 1 && j < order - 1) {
        rows.push(momentTest(inX[i + 1].times(inY[j]), inX[i].times(inY[j + 1]), samples));
      }
    }
  }
  return { points: samples.points, tests: new Matrix(rows) };
}
