import { TetkitError, type TaskOptions } from '@tetkit/core';
import { cellRule, referenceCell, type Element, type Table } from '@tetkit/elements';
import { requirePoints, widthsOf } from '@tetkit/elements/internal';
import { pullBack, pushForward } from '@tetkit/pyramid-fe';
import { interpolatorFor } from './boundary.js';
import { CellView, perKey, samplingOf, type Sampling } from './cell-view.js';
import type { DiscreteField, FunctionSpace } from './function-space.js';
import { sampleGiven, type Given, type Value } from './given.js';

/** A field that is known everywhere. */
export interface ExactField {
  /** A number in H1 and L2, and a vector in H(curl) and H(div). */
  value: Given<Value>;
  /** Its gradient, curl or divergence. */
  derivative?: Given<Value>;
}

/** The interpolant of a field. Given its derivative, it commutes with grad, curl and div as the elements' interpolants do. */
export function interpolate(
  space: FunctionSpace,
  { value, derivative }: ExactField,
  options: TaskOptions = {},
): DiscreteField {
  const view = new CellView(space);
  const coefficients = new Float64Array(space.size);
  const [width, slopeWidth] = widthsOf(space);
  view.forEach('interpolating', options, () => {
    const { interpolate: inCell, mapAt } = interpolatorFor(view.element);
    const local = inCell((points) => {
      const map = mapAt(points)(view.corners);
      const values = sampleGiven('the field', value, width, map.points);
      if (derivative === undefined) {
        return { values: pullBack(space.space, { values }, map).values };
      }
      return pullBack(
        space.space,
        { values, derivatives: sampleGiven('the derivative', derivative, slopeWidth, map.points) },
        map,
      );
    });
    view.change('fromLocal', local);
    view.dofs.forEach((dof, n) => dof >= 0 && (coefficients[dof] = local[n]));
  });
  return { space, coefficients };
}

function tableIn(
  view: CellView,
  { space, coefficients }: DiscreteField,
  sampling: Sampling,
): Table & { points: Float64Array; determinants: Float64Array } {
  const map = view.checkedMap(sampling);
  const { points, determinants } = map;
  return {
    ...pushForward(
      space.space,
      view.combine(coefficients, sampling.table, determinants.length),
      map,
    ),
    points,
    determinants,
  };
}

const unweighted = (element: Element, points: Float64Array): Sampling =>
  samplingOf(element, { points, weights: new Float64Array(0) });

/** A field's values and derivatives at some points of a cell, given by their reference coordinates. */
export function evaluate(field: DiscreteField, cell: number, reference: ArrayLike<number>): Table {
  const view = new CellView(field.space);
  if (!(cell in field.space.orders && view.moveTo(cell))) {
    throw new TetkitError('bad-option', `the mesh has no solid cell ${cell}`);
  }
  const { values, derivatives } = tableIn(
    view,
    field,
    unweighted(view.element, requirePoints(reference)),
  );
  return { values, derivatives };
}

/** A field's values and derivatives at the points of its space's mesh, averaged over the cells at each. */
export function evaluateAtPoints(field: DiscreteField, options: TaskOptions = {}): Table {
  const { points, cells, cellOffsets } = field.space.mesh;
  const view = new CellView(field.space);
  const counts = new Int32Array(points.length / 3);
  const samplingFor = perKey((element: Element) =>
    unweighted(element, referenceCell(element.cell).points),
  );
  const widths = widthsOf(field.space);
  const [values, derivatives] = widths.map((width) => new Float64Array(width * counts.length));
  view.forEach('evaluating', options, () => {
    const own = tableIn(view, field, samplingFor(view.element));
    for (let corner = 0; corner < own.determinants.length; corner++) {
      const v = cells[cellOffsets[view.cell] + corner];
      const share = 1 / ++counts[v];
      const average = (into: Float64Array, from: Float64Array, width: number): void => {
        for (let k = 0; k < width; k++) {
          into[width * v + k] += share * (from[width * corner + k] - into[width * v + k]);
        }
      };
      average(values, own.values, widths[0]);
      average(derivatives, own.derivatives, widths[1]);
    }
  });
  return { values, derivatives };
}

/** The step of differences, as a share of a cell's size. */
const STEP = 1e-3;

/** The gradient, curl or divergence by central differences: of second order, or of fourth for elements whose errors could be smaller than that. */
function differentiate(
  { space, order }: Element,
  value: Given<Value>,
  points: Float64Array,
  step: number,
): Float64Array {
  const [width, slopeWidth] = widthsOf({ space });
  const result = new Float64Array((slopeWidth * points.length) / 3);
  const stencil =
    order > 2
      ? [
          [1, 2 / 3],
          [2, -1 / 12],
        ]
      : [[1, 1 / 2]];
  const moved = points.slice();
  const samples = new Float64Array((width * points.length) / 3);
  for (let axis = 0; axis < 3 && slopeWidth > 0; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    for (const [distance, weight] of stencil) {
      for (const sign of [-1, 1]) {
        for (let at = axis; at < points.length; at += 3) {
          moved[at] = points[at] + sign * distance * step;
        }
        sampleGiven('the exact field', value, width, moved, undefined, samples);
        for (let q = 0, factor = (sign * weight) / step; 3 * q < points.length; q++) {
          if (space === 'H1') result[3 * q + axis] += factor * samples[q];
          else if (space === 'Hdiv') result[q] += factor * samples[3 * q + axis];
          else {
            result[3 * q + last] += factor * samples[3 * q + next];
            result[3 * q + next] -= factor * samples[3 * q + last];
          }
        }
      }
    }
    moved.set(points);
  }
  return result;
}

/** The result of {@link errorNorms}. */
export interface ErrorNorms {
  /** The L2 norm of the error. */
  l2: number;
  /** That of its gradient, curl or divergence. */
  derivative: number;
  /** The space's own norm: the root of the sum of their squares. */
  full: number;
}

/** How far a field is from an exact one. A derivative that is not given is taken by differences. */
export function errorNorms(
  field: DiscreteField,
  exact: ExactField,
  options: TaskOptions = {},
): ErrorNorms {
  const view = new CellView(field.space);
  const [width, slopeWidth] = widthsOf(field.space);
  const sums = [0, 0];
  const samplingFor = perKey((element: Element) =>
    samplingOf(
      element,
      cellRule(element.cell, element.order + (element.family === 'optimal' ? 2 : 1)),
    ),
  );
  view.forEach('measuring', options, () => {
    const sampling = samplingFor(view.element);
    const { values, derivatives, points, determinants } = tableIn(view, field, sampling);
    const add = (term: number, found: Float64Array, wanted: Float64Array, each: number): void => {
      let sum = 0;
      for (let q = 0, at = 0; q < determinants.length; q++) {
        for (let k = 0; k < each; k++, at++) {
          sum += sampling.weights[q] * determinants[q] * (found[at] - wanted[at]) ** 2;
        }
      }
      sums[term] += sum;
    };
    // A power of two moves a coordinate without rounding.
    const step = 2 ** Math.round(Math.log2(STEP * Math.cbrt(determinants[0])));
    add(0, values, sampleGiven('the exact field', exact.value, width, points), width);
    add(
      1,
      derivatives,
      exact.derivative === undefined
        ? differentiate(view.element, exact.value, points, step)
        : sampleGiven('the derivative', exact.derivative, slopeWidth, points),
      slopeWidth,
    );
  });
  return {
    l2: Math.sqrt(sums[0]),
    derivative: Math.sqrt(sums[1]),
    full: Math.sqrt(sums[0] + sums[1]),
  };
}
