import { Matrix } from 'ml-matrix';
import { SPACES, type Element } from './element.js';
import type { Entity } from './entities.js';
import type { Rule } from './gauss.js';
import { jacobi } from './jacobi.js';

/** The highest degree of the test functions along one axis of an edge or a square, for one component of the trace. */
function highestDegree({ space, order }: Element, axis: number, component: number): number {
  const isAlong = space === 'Hcurl' && axis === component;
  if (space === 'Hdiv' || isAlong) return order - 1;
  return order - 2;
}

/** The two degrees of each test function on an entity, for one component of the trace. */
function testDegrees(element: Element, entity: Entity, component: number): [number, number][] {
  const degrees: [number, number][] = [];
  if (entity.corners.length === 3) {
    const total = element.order + SPACES.indexOf(element.space) - 3;
    for (let i = 0; i <= total; i++) {
      for (let j = 0; i + j <= total; j++) degrees.push([i, j]);
    }
    return degrees;
  }
  const highestI = entity.dimension > 0 ? highestDegree(element, 0, component) : 0;
  const highestJ = entity.dimension > 1 ? highestDegree(element, 1, component) : 0;
  for (let i = 0; i <= highestI; i++) {
    for (let j = 0; j <= highestJ; j++) degrees.push([i, j]);
  }
  return degrees;
}

/** A test function times the weights of a rule: Dubiner's polynomial on a triangle, and else a product of Legendre's. */
function weightedTest(i: number, j: number, isTriangle: boolean, rule: Rule): Float64Array {
  return rule.weights.map((weight, q) => {
    const x = rule.points[3 * q];
    const y = rule.points[3 * q + 1];
    const width = isTriangle ? 1 - y : 1;
    const inX = jacobi(i, 0, 0, (2 * x) / width - 1);
    const inY = jacobi(j, isTriangle ? 2 * i + 1 : 0, 0, 2 * y - 1);
    return weight * inX * width ** i * inY;
  });
}

/** Nédélec's moments on a vertex, an edge or a face: a row for each test function, and a column for each point and component of the trace. */
export function momentsOn(
  element: Element,
  entity: Entity,
  rule: Rule,
  components: number,
): Matrix {
  const rows: Float64Array[] = [];
  for (let component = 0; component < components; component++) {
    for (const [i, j] of testDegrees(element, entity, component)) {
      const test = weightedTest(i, j, entity.corners.length === 3, rule);
      const row = new Float64Array(test.length * components);
      for (let q = 0; q < test.length; q++) row[q * components + component] = test[q];
      rows.push(row);
    }
  }
  return new Matrix(rows);
}
