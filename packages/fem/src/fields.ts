import { TetkitError, type TaskOptions } from '@tetkit/core';
import { requirePoints } from '@tetkit/core/internal';
import {
  componentCounts,
  createInterpolator,
  referenceCell,
  type Element,
  type ReferenceField,
  type Table,
} from '@tetkit/elements';
import { pullBack, pushForward, vertexMap, type MappedPoints } from '@tetkit/pyramid-fe';
import { perKey } from './cache.js';
import { CellView, samplingOf, type Sampling } from './cell-view.js';
import type { DiscreteField, FunctionSpace } from './function-space.js';
import { sampleGiven, type Given, type Value } from './given.js';

/** A field that is known everywhere. */
export interface ExactField {
  /** A number in H1 and L2, and a vector in H(curl) and H(div). */
  value: Given<Value>;
  /** Its gradient, curl or divergence. */
  derivative?: Given<Value>;
}

/** An element's interpolator, and its cell's map at each set of points that the interpolator asks for. */
const interpolationFor = /* @__PURE__ */ perKey((element: Element) => ({
  interpolator: createInterpolator(element),
  mapAt: perKey((points: Float64Array) => vertexMap(element.cell, points)),
}));

/**
 * The coefficients of the global functions in the interpolant on the cell in view, or on one of its faces.
 *
 * @param field - Gives the field, pulled back to the reference cell, at some mapped points.
 */
export function interpolateInCell(
  view: CellView,
  field: (map: MappedPoints) => ReturnType<ReferenceField>,
  face?: number,
): Float64Array {
  const { interpolator, mapAt } = interpolationFor(view.element);
  const local = interpolator((points) => field(mapAt(points)(view.corners)), face);
  view.changeBasis('fromLocal', local);
  return local;
}

/** The interpolant of a field. Given its derivative, it commutes with grad, curl and div as the elements' interpolants do. */
export function interpolate(
  space: FunctionSpace,
  { value, derivative }: ExactField,
  options: TaskOptions = {},
): DiscreteField {
  const view = new CellView(space);
  const coefficients = new Float64Array(space.size);
  const [width, derivativeWidth] = componentCounts(space.space);

  function pulledBack(map: MappedPoints): ReturnType<ReferenceField> {
    const values = sampleGiven('the field', value, width, map.points);
    if (derivative === undefined) return { values: pullBack(space.space, { values }, map).values };
    const derivatives = sampleGiven('the derivative', derivative, derivativeWidth, map.points);
    return pullBack(space.space, { values, derivatives }, map);
  }

  view.forEach('interpolating', options, () => {
    const { dofs } = view;
    const local = interpolateInCell(view, pulledBack);
    for (let n = 0; n < dofs.length; n++) {
      if (dofs[n] >= 0) coefficients[dofs[n]] = local[n];
    }
  });
  return { space, coefficients };
}

/** A field's values and derivatives in the cell in view, given its map at the points of a sampling. */
export function evaluateInCell(
  view: CellView,
  { space, coefficients }: DiscreteField,
  sampling: Sampling,
  map: MappedPoints,
): Table {
  const inReferenceCell = view.combine(coefficients, sampling.table, map.determinants.length);
  return pushForward(space.space, inReferenceCell, map);
}

/** An element made ready at points that are not for integration. */
function samplingAt(element: Element, points: Float64Array): Sampling {
  return samplingOf(element, { points, weights: new Float64Array(0) });
}

/** A field's values and derivatives at some points of a cell, given by their reference coordinates. */
export function evaluate(field: DiscreteField, cell: number, reference: ArrayLike<number>): Table {
  const view = new CellView(field.space);
  const isSolid = cell in field.space.orders && view.moveTo(cell);
  if (!isSolid) throw new TetkitError('bad-option', `the mesh has no solid cell ${cell}`);
  const sampling = samplingAt(view.element, requirePoints(reference));
  return evaluateInCell(view, field, sampling, view.checkedMap(sampling));
}

/** Takes a row of `samples` into the running mean in a row of `means`, as the last of `count`. Rows have `width` numbers. */
function addToMean(
  means: Float64Array,
  row: number,
  samples: Float64Array,
  sampleRow: number,
  width: number,
  count: number,
): void {
  const share = 1 / count;
  for (let k = 0; k < width; k++) {
    means[width * row + k] += share * (samples[width * sampleRow + k] - means[width * row + k]);
  }
}

/** A field's values and derivatives at the points of its space's mesh, averaged over the cells at each. */
export function evaluateAtPoints(field: DiscreteField, options: TaskOptions = {}): Table {
  const { points, cells, cellOffsets } = field.space.mesh;
  const view = new CellView(field.space);
  const counts = new Int32Array(points.length / 3);
  const samplingFor = perKey((element: Element) =>
    samplingAt(element, referenceCell(element.cell).points),
  );
  const [width, derivativeWidth] = componentCounts(field.space.space);
  const values = new Float64Array(width * counts.length);
  const derivatives = new Float64Array(derivativeWidth * counts.length);
  view.forEach('evaluating', options, () => {
    const sampling = samplingFor(view.element);
    const atCorners = evaluateInCell(view, field, sampling, view.checkedMap(sampling));
    for (let corner = 0; 3 * corner < view.corners.length; corner++) {
      const point = cells[cellOffsets[view.cell] + corner];
      counts[point]++;
      addToMean(values, point, atCorners.values, corner, width, counts[point]);
      addToMean(derivatives, point, atCorners.derivatives, corner, derivativeWidth, counts[point]);
    }
  });
  return { values, derivatives };
}
