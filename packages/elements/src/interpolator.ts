import { TetkitError } from '@tetkit/core';
import { LuDecomposition, Matrix } from 'ml-matrix';
import { SPACES, type Element, type EntityFunctions, type Table } from './element.js';
import type { Rule } from './gauss.js';
import { jacobi } from './jacobi.js';
import { cellRule } from './quadrature.js';
import {
  chartOf,
  chartPoints,
  chartRule,
  elementTraces,
  takeTraces,
  traceDirections,
  widthsOf,
} from './trace.js';

/** Values at the points x, y, z, … of a reference cell, and if they are known, their gradient, curl or divergence. */
export type ReferenceField = (points: Float64Array) => Pick<Table, 'values'> & Partial<Table>;

/** Options of {@link createInterpolator}. */
export interface InterpolatorOptions {
  /** The rule for the moments. The interpolants commute as exactly as it integrates the field. Default: the order plus 2. */
  rule?: number;
}

/** Gives the coefficients of a field's interpolant. With `face`, only those on that face and its edges and vertices; the rest are 0. */
export type Interpolator = (field: ReferenceField, face?: number) => Float64Array;

/** Sets the coefficients of one entity, given those of the entities on its boundary. */
type Step = (field: ReferenceField, coefficients: Float64Array) => void;

/** Nédélec's moments on a vertex, an edge or a face: a row for each test function, a column for each point and direction. */
function momentsOn(
  element: Element,
  { dimension, corners }: EntityFunctions,
  { points, weights }: Rule,
  directions: number,
): Matrix {
  const degree = SPACES.indexOf(element.space);
  const { order } = element;
  const triangle = corners.length === 3;
  const rows: Float64Array[] = [];
  for (let direction = 0; direction < directions; direction++) {
    const across = order - (element.family === 'optimal' ? 1 : 2);
    const highest = [0, 1].map((axis) =>
      axis >= dimension
        ? 0
        : triangle
          ? order + degree - 3
          : degree === 2 || (degree === 1 && axis === direction)
            ? order - 1
            : across,
    );
    for (let i = 0; i <= highest[0]; i++) {
      for (let j = 0; j <= highest[1] - (triangle ? i : 0); j++) {
        const row = new Float64Array(weights.length * directions);
        weights.forEach((weight, q) => {
          const x = points[3 * q];
          const y = points[3 * q + 1];
          const width = triangle ? 1 - y : 1;
          row[q * directions + direction] =
            weight *
            jacobi(i, 0, 0, (2 * x) / width - 1) *
            width ** i *
            jacobi(j, triangle ? 2 * i + 1 : 0, 0, 2 * y - 1);
        });
        rows.push(row);
      }
    }
  }
  return new Matrix(rows);
}

function own(matrix: Matrix, { start, count }: EntityFunctions): Matrix {
  return matrix.subMatrix(0, matrix.rows - 1, start, start + count - 1);
}

/** Returns what makes `tests` of the functions equal to `tests` of some samples, by the coefficients of one entity. */
function matcher(
  tests: Matrix,
  functions: Matrix,
  entity: EntityFunctions,
): (samples: ArrayLike<number>, coefficients: Float64Array) => void {
  const tested = tests.mmul(functions);
  const factors = new LuDecomposition(own(tested, entity));
  return (samples, coefficients) => {
    const missing = tests
      .mmul(Matrix.columnVector(samples))
      .sub(tested.mmul(Matrix.columnVector(coefficients)));
    coefficients.set(factors.solve(missing).to1DArray(), entity.start);
  };
}

function sample(
  field: ReferenceField,
  points: Float64Array,
  element: Element,
): ReturnType<ReferenceField> {
  const found = field(points);
  const [width, slopeWidth] = widthsOf(element).map((each) => (each * points.length) / 3);
  if (found.values.length === width && (found.derivatives?.length ?? slopeWidth) === slopeWidth) {
    return found;
  }
  throw new TetkitError(
    'bad-field',
    `a field in ${element.space} must give ${width} values, and ${slopeWidth} derivatives if any, for ${points.length / 3} points`,
  );
}

function boundaryStep(element: Element, entity: EntityFunctions, k: number): Step {
  const chart = chartOf(element.cell, entity.corners);
  const rule = chartRule(entity.corners.length, k);
  const points = chartPoints(chart, rule.points);
  const directions = traceDirections(chart, SPACES.indexOf(element.space));
  const match = matcher(
    momentsOn(element, entity, rule, directions.length),
    new Matrix(elementTraces(element, entity.corners, rule)),
    entity,
  );
  return (field, coefficients) =>
    match(
      takeTraces(sample(field, points, element).values, 1, directions).map(([value]) => value),
      coefficients,
    );
}

/**
 * Projection-based interpolation (Nigam and Phillips 2012, appendix): the error's derivative is
 * orthogonal to those of the inner functions, and the error to the derivatives of the inner potentials.
 */
function interiorStep(element: Element, entity: EntityFunctions, k: number): Step {
  const { points, weights } = cellRule(element.cell, k);
  const [width, slopeWidth] = widthsOf(element);
  const asRows = (table: Float64Array, size: number, components: number): Matrix =>
    new Matrix(takeTraces(table, size, Matrix.eye(components).to2DArray()));
  const asTests = (rows: Matrix): Matrix =>
    rows
      .transpose()
      .mulRowVector(
        Array.from(
          { length: rows.rows },
          (_, row) => weights[Math.floor((row * weights.length) / rows.rows)],
        ),
      );
  const table = element.tabulate(points);
  const values = asRows(table.values, element.size, width);
  let [plain, commuting]: (ReturnType<typeof matcher> | undefined)[] = [];

  function commutingMatcher(): ReturnType<typeof matcher> {
    const slopes = asRows(table.derivatives, element.size, slopeWidth);
    const tests = new Matrix(entity.count, slopes.rows + values.rows).setSubMatrix(
      asTests(own(slopes, entity)),
      0,
      0,
    );
    const lower = element.potentials?.();
    const inner = lower?.entities.at(-1);
    if (lower && inner?.count) {
      const gradients = asTests(
        own(asRows(lower.tabulate(points).derivatives, lower.size, width), inner),
      );
      // Both sets of conditions can be met at once, so this sum of them, which is definite, has the same solution.
      const coupling = gradients.mmul(own(values, entity));
      tests.setSubMatrix(
        coupling.transpose().mmul(gradients).div(coupling.norm('frobenius')),
        0,
        slopes.rows,
      );
    }
    return matcher(tests, new Matrix([...slopes.to2DArray(), ...values.to2DArray()]), entity);
  }
  return (field, coefficients) => {
    const found = sample(field, points, element);
    if (found.derivatives?.length) {
      (commuting ??= commutingMatcher())([...found.derivatives, ...found.values], coefficients);
    } else {
      (plain ??= matcher(asTests(own(values, entity)), values, entity))(found.values, coefficients);
    }
  };
}

/**
 * The interpolation operator of an element. It is a projection, and its result on a face depends only
 * on the field's trace there. Given the field's derivatives, the operators of H1, of H(curl) in the
 * `nigam-phillips` family, of H(div) and of L2 commute with grad, curl and div; without them the
 * interior is fitted by least squares.
 */
export function createInterpolator(
  element: Element,
  options: InterpolatorOptions = {},
): Interpolator {
  const k = Math.max(options.rule ?? element.order + 2, element.order + 1);
  const steps: Step[] = [];
  return (field, face) => {
    const within =
      face === undefined
        ? undefined
        : element.entities.find(({ dimension, index }) => dimension === 2 && index === face);
    if (face !== undefined && !within) {
      throw new TetkitError('bad-option', `a ${element.cell} has no face ${face}`);
    }
    const coefficients = new Float64Array(element.size);
    element.entities.forEach((entity, n) => {
      if (
        entity.count === 0 ||
        (within && !entity.corners.every((corner) => within.corners.includes(corner)))
      ) {
        return;
      }
      (steps[n] ??= (entity.dimension < 3 ? boundaryStep : interiorStep)(element, entity, k))(
        field,
        coefficients,
      );
    });
    return coefficients;
  };
}
