import type { TaskOptions } from '@tetkit/core';
import { cellRule, componentCounts, type Element, type Space } from '@tetkit/elements';
import { exactRule } from './assemble.js';
import { perKey } from './cache.js';
import { CellView, samplingOf } from './cell-view.js';
import { evaluateInCell, type ExactField } from './fields.js';
import type { DiscreteField } from './function-space.js';
import { sampleGiven, type Given, type Value } from './given.js';

/** The result of {@link errorNorms}. */
export interface ErrorNorms {
  /** The L2 norm of the error. */
  l2: number;
  /** That of its gradient, curl or divergence. */
  derivative: number;
  /** The space's own norm: the root of the sum of their squares. */
  full: number;
}

/** The step of differences, as a share of a cell's size. A longer one has more truncation error, and a shorter one more rounding. */
const STEP = 1e-3;

/** Central differences of second order: each sample's distance in steps, and its weight. */
const SECOND_ORDER = [
  { steps: -1, weight: -1 / 2 },
  { steps: 1, weight: 1 / 2 },
];

/** Those of fourth order, for elements whose errors could be smaller than that of the second. */
const FOURTH_ORDER = [
  { steps: -1, weight: -2 / 3 },
  { steps: 1, weight: 2 / 3 },
  { steps: -2, weight: 1 / 12 },
  { steps: 2, weight: -1 / 12 },
];

/** Adds `factor` times some samples to a gradient, curl or divergence, as part of their derivative along an axis. */
function addPartial(
  result: Float64Array,
  space: Space,
  axis: number,
  factor: number,
  samples: Float64Array,
): void {
  if (space === 'H1') {
    for (let q = 0; q < samples.length; q++) result[3 * q + axis] += factor * samples[q];
  } else if (space === 'Hdiv') {
    for (let q = 0; q < result.length; q++) result[q] += factor * samples[3 * q + axis];
  } else {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    for (let at = 0; at < result.length; at += 3) {
      result[at + last] += factor * samples[at + next];
      result[at + next] -= factor * samples[at + last];
    }
  }
}

/** The gradient, curl or divergence by central differences, at some points of a cell with the given Jacobian determinant. */
function differentiate(
  { space, order }: Element,
  value: Given<Value>,
  points: Float64Array,
  determinant: number,
): Float64Array {
  const [width, derivativeWidth] = componentCounts(space);
  const count = points.length / 3;
  const result = new Float64Array(derivativeWidth * count);
  if (space === 'L2') return result;

  // A power of two moves a coordinate without rounding.
  const step = 2 ** Math.round(Math.log2(STEP * Math.cbrt(determinant)));
  const moved = new Float64Array(points.length);
  const samples = new Float64Array(width * count);
  for (let axis = 0; axis < 3; axis++) {
    moved.set(points);
    for (const { steps, weight } of order > 2 ? FOURTH_ORDER : SECOND_ORDER) {
      for (let at = axis; at < points.length; at += 3) moved[at] = points[at] + steps * step;
      sampleGiven('the exact field', value, width, moved, undefined, samples);
      addPartial(result, space, axis, weight / step, samples);
    }
  }
  return result;
}

/** The integral over a cell of the squared difference between two fields. */
function squaredError(
  found: Float64Array,
  wanted: Float64Array,
  weights: Float64Array,
  determinants: Float64Array,
): number {
  const width = found.length / weights.length;
  let sum = 0;
  let at = 0;
  for (let q = 0; q < weights.length; q++) {
    for (let k = 0; k < width; k++) {
      sum += weights[q] * determinants[q] * (found[at] - wanted[at]) ** 2;
      at++;
    }
  }
  return sum;
}

/**
 * How far a field is from an exact one. A derivative that is not given is taken by differences.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { errorNorms, solvePoisson } from '@tetkit/fem';
 *
 * const exact = (x: number, y: number) => x * y - x * x;
 * const u = solvePoisson(hybridBlock(2), { order: 2, source: 2, dirichlet: exact });
 * console.log(errorNorms(u, { value: exact }).l2 < 1e-10); // true
 * ```
 */
export function errorNorms(
  field: DiscreteField,
  exact: ExactField,
  options: TaskOptions = {},
): ErrorNorms {
  const view = new CellView(field.space);
  const [width, derivativeWidth] = componentCounts(field.space.space);
  // One rule more than assembly needs, since the exact field is not in the space.
  const samplingFor = perKey((element: Element) =>
    samplingOf(element, cellRule(element.cell, exactRule(element) + 1)),
  );
  let inValues = 0;
  let inDerivatives = 0;
  view.forEach('measuring', options, () => {
    const sampling = samplingFor(view.element);
    const map = view.checkedMap(sampling);
    const { points, determinants } = map;
    const found = evaluateInCell(view, field, sampling, map);
    const values = sampleGiven('the exact field', exact.value, width, points);
    const derivatives =
      exact.derivative === undefined
        ? differentiate(view.element, exact.value, points, determinants[0])
        : sampleGiven('the derivative', exact.derivative, derivativeWidth, points);
    inValues += squaredError(found.values, values, sampling.weights, determinants);
    inDerivatives += squaredError(found.derivatives, derivatives, sampling.weights, determinants);
  });
  return {
    l2: Math.sqrt(inValues),
    derivative: Math.sqrt(inDerivatives),
    full: Math.sqrt(inValues + inDerivatives),
  };
}
