import { TetkitError } from '@tetkit/core';
import { LuDecomposition, Matrix } from 'ml-matrix';
import { differentiator } from './differentiate.js';
import {
  componentCounts,
  SPACES,
  type Element,
  type EntityFunctions,
  type Table,
} from './element.js';
import type { Rule } from './gauss.js';
import { momentsOn } from './moments.js';
import { cellRule } from './quadrature.js';
import { squareProjection } from './square-projection.js';
import { componentsAlong, entityChart, tabulateTraces, traceDirections } from './trace.js';

/** Values at the points x, y, z, … of a reference cell, and if they are known, their gradient, curl or divergence. */
export type ReferenceField = (points: Float64Array) => Pick<Table, 'values'> & Partial<Table>;

/** Options of {@link createInterpolator}. */
export interface InterpolatorOptions {
  /** The rule for the moments. The interpolants commute as exactly as it integrates the field. Default: the order plus 2. */
  rule?: number;
  /**
   * Where a field in H(curl) or H(div) comes without its derivative, take that from its values in the
   * cell, so that the interpolant's curl or divergence keeps its order. Default: false.
   */
  differentiate?: boolean;
}

/** Gives the coefficients of a field's interpolant. With `face`, only those on that face and its edges and vertices; the rest are 0. */
export type Interpolator = (field: ReferenceField, face?: number) => Float64Array;

/** Sets the coefficients of one entity, given those of the entities on its boundary. */
type Step = (field: ReferenceField, coefficients: Float64Array) => void;

/** Sets the coefficients of one entity so that the interpolant gives the same results in some tests as these samples do. */
type Fit = (samples: ArrayLike<number>, coefficients: Float64Array) => void;

/** The columns of the functions that are tied to an entity. */
function columnsOf(matrix: Matrix, { start, count }: EntityFunctions): Matrix {
  return matrix.subMatrix(0, matrix.rows - 1, start, start + count - 1);
}

/**
 * @param tests - A row for each test, and a column for each sample.
 * @param functions - A row for each sample, and a column for each function of the element.
 */
function prepareFit(tests: Matrix, functions: Matrix, entity: EntityFunctions): Fit {
  const tested = tests.mmul(functions);
  const factors = new LuDecomposition(columnsOf(tested, entity));
  return (samples, coefficients) => {
    const wanted = tests.mmul(Matrix.columnVector(samples));
    const reached = tested.mmul(Matrix.columnVector(coefficients));
    coefficients.set(factors.solve(wanted.sub(reached)).to1DArray(), entity.start);
  };
}

/** Evaluates a field. Throws `bad-field` if it gives too many numbers or too few. */
function sample(
  field: ReferenceField,
  points: Float64Array,
  { space }: Element,
): ReturnType<ReferenceField> {
  const found = field(points);
  const count = points.length / 3;
  const [valueCount, derivativeCount] = componentCounts(space).map((width) => width * count);
  const derivativesFit = !found.derivatives || found.derivatives.length === derivativeCount;
  if (found.values.length === valueCount && derivativesFit) return found;
  throw new TetkitError(
    'bad-field',
    `a field in ${space} must give ${valueCount} values, and ${derivativeCount} derivatives if any, for ${count} points`,
  );
}

/** On a vertex, an edge or a face, the interpolant's trace gives the same results in some tests as the field's. */
function boundaryStep(element: Element, entity: EntityFunctions, k: number): Step {
  const chart = entityChart(element.cell, entity.corners);
  const rule = chart.rule(k);
  const directions = traceDirections(chart, element.space);
  const isOptimalSquare = element.family === 'optimal' && entity.corners.length === 4;
  const { points: parameters, tests } = isOptimalSquare
    ? squareProjection(element.order, k)
    : { points: rule.points, tests: momentsOn(element, entity, rule, directions.length) };
  const points = chart.toCell(parameters);
  const fit = prepareFit(tests, new Matrix(tabulateTraces(element, chart, parameters)), entity);
  return (field, coefficients) => {
    const { values } = sample(field, points, element);
    const traces = componentsAlong(values, 1, directions).map(([trace]) => trace);
    fit(traces, coefficients);
  };
}

/** A table of `size` functions as a matrix, with a row for each point and component. */
function toMatrix(table: Float64Array, size: number, width: number): Matrix {
  return new Matrix(componentsAlong(table, size, Matrix.eye(width).to2DArray()));
}

/** The tests that integrate against some functions, which are given as by `toMatrix`. */
function integralsAgainst(functions: Matrix, { weights }: Rule): Matrix {
  const width = functions.rows / weights.length;
  const byRow = Array.from(
    { length: functions.rows },
    (_, row) => weights[Math.floor(row / width)],
  );
  return functions.transpose().mulRowVector(byRow);
}

/** The derivatives of the interior functions of the space before, as by `toMatrix`, if there are any. */
function potentialDerivatives(element: Element, rule: Rule): Matrix | undefined {
  const potentials = element.potentials?.();
  const interior = potentials?.entities.at(-1);
  if (!potentials || !interior?.count) return undefined;
  const [width] = componentCounts(element.space);
  const { derivatives } = potentials.tabulate(rule.points);
  return columnsOf(toMatrix(derivatives, potentials.size, width), interior);
}

/** Fits the interior to a field's values, by least squares. */
function leastSquaresFit(
  element: Element,
  interior: EntityFunctions,
  rule: Rule,
  table: Table,
): Fit {
  const [width] = componentCounts(element.space);
  const values = toMatrix(table.values, element.size, width);
  return prepareFit(integralsAgainst(columnsOf(values, interior), rule), values, interior);
}

/**
 * Fits the interior to a field's derivatives followed by its values. This is projection-based interpolation
 * (Nigam and Phillips 2012, appendix).
 */
function commutingFit(element: Element, interior: EntityFunctions, rule: Rule, table: Table): Fit {
  const [width, derivativeWidth] = componentCounts(element.space);
  const values = toMatrix(table.values, element.size, width);
  const derivatives = toMatrix(table.derivatives, element.size, derivativeWidth);
  const tests = new Matrix(interior.count, derivatives.rows + values.rows);

  // The error's derivative is orthogonal to those of the interior functions.
  tests.setSubMatrix(integralsAgainst(columnsOf(derivatives, interior), rule), 0, 0);

  // The error itself is orthogonal to the derivatives of the interior potentials.
  const kernel = potentialDerivatives(element, rule);
  if (kernel) {
    // Both sets of conditions can be met at once, so this sum of them, which is definite, has the same solution.
    const kernelTests = integralsAgainst(kernel, rule);
    const coupling = kernelTests.mmul(columnsOf(values, interior));
    const added = coupling.transpose().mmul(kernelTests).div(coupling.norm('frobenius'));
    tests.setSubMatrix(added, 0, derivatives.rows);
  }
  const functions = new Matrix([...derivatives.to2DArray(), ...values.to2DArray()]);
  return prepareFit(tests, functions, interior);
}

function interiorStep(
  element: Element,
  interior: EntityFunctions,
  k: number,
  differentiate = false,
): Step {
  const rule = cellRule(element.cell, k);
  const table = element.tabulate(rule.points);
  let commuting: Fit | undefined;
  let leastSquares: Fit | undefined;
  const degree = SPACES.indexOf(element.space);
  const isVector = degree === 1 || degree === 2;
  const derive = differentiate && isVector ? differentiator(element.cell, degree, k) : undefined;
  return (field, coefficients) => {
    const { values, derivatives = derive?.(values) } = sample(field, rule.points, element);
    if (derivatives?.length) {
      commuting ??= commutingFit(element, interior, rule, table);
      commuting([...derivatives, ...values], coefficients);
    } else {
      leastSquares ??= leastSquaresFit(element, interior, rule, table);
      leastSquares(values, coefficients);
    }
  };
}

/** A face with its edges and vertices. Throws `bad-option` if the cell has no such face. */
function closureOfFace({ cell, entities }: Element, face: number): EntityFunctions[] {
  const found = entities.find(({ dimension, index }) => dimension === 2 && index === face);
  if (!found) throw new TetkitError('bad-option', `a ${cell} has no face ${face}`);
  return entities.filter(({ corners }) =>
    corners.every((corner) => found.corners.includes(corner)),
  );
}

/**
 * The interpolation operator of an element. It is a projection, and its result on a face depends only
 * on the field's trace there. Given the field's derivatives, the operators of H1, of H(curl) in the
 * `nigam-phillips` family, of H(div) and of L2 commute with grad, curl and div, and that of the
 * optimal family with grad. Without them, or `differentiate`, the interior is fitted by least squares.
 *
 * @example
 * ```ts
 * import { createInterpolator, polynomialElement } from '@tetkit/elements';
 *
 * const element = polynomialElement('tet', { space: 'H1', order: 1 });
 * // The function x, at the points that the interpolator asks for.
 * const x = (points: Float64Array) => ({ values: points.filter((_, at) => at % 3 === 0) });
 * const coefficients = createInterpolator(element)(x);
 * console.log(coefficients.map(Math.round).join(' ')); // 0 1 0 0
 * ```
 */
export function createInterpolator(
  element: Element,
  options: InterpolatorOptions = {},
): Interpolator {
  const k = Math.max(options.rule ?? element.order + 2, element.order + 1);
  // Each entity's step is prepared when it is first needed, and kept under its first function.
  const steps: Step[] = [];
  return (field, face) => {
    const entities = face === undefined ? element.entities : closureOfFace(element, face);
    const coefficients = new Float64Array(element.size);
    for (const entity of entities) {
      if (entity.count === 0) continue;
      steps[entity.start] ??=
        entity.dimension < 3
          ? boundaryStep(element, entity, k)
          : interiorStep(element, entity, k, options.differentiate);
      steps[entity.start](field, coefficients);
    }
    return coefficients;
  };
}
