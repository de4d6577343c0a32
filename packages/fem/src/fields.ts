import { cellShape, TetkitError, type CellShape, type TaskOptions } from '@tetkit/core';
import { requirePoints } from '@tetkit/core/internal';
import {
  componentCounts,
  createInterpolator,
  type Element,
  type ReferenceField,
  type Table,
} from '@tetkit/elements';
import { pullBack, pushForward, type MappedPoints } from '@tetkit/pyramid-fe';
import { perKey } from './cache.js';
import { CellView, samplingOf, type Sampling } from './cell-view.js';
import type { DiscreteField, FunctionSpace } from './function-space.js';
import { nodesOfShape } from './geometry/cell-map.js';
import { sampleGiven, type Given, type Value } from './given.js';

/** A field that is known everywhere. */
export interface ExactField {
  /** A number in H1 and L2, and a vector in H(curl) and H(div). */
  value: Given<Value>;
  /** Its gradient, curl or divergence. */
  derivative?: Given<Value>;
}

const interpolatorFor = /* @__PURE__ */ perKey((element: Element) =>
  createInterpolator(element, { differentiate: true }),
);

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
  const local = interpolatorFor(view.element)((points) => field(view.map.at(points)), face);
  view.changeBasis('fromLocal', local);
  return local;
}

/**
 * The interpolant of a field. Given its derivative, it commutes with grad and curl as the elements' interpolants do, and on affine cells with div.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { errorNorms, functionSpace, interpolate } from '@tetkit/fem';
 *
 * const space = functionSpace(hybridBlock(2), { space: 'Hcurl', order: 1 });
 * const swirl = { value: (x: number, y: number) => [-y, x, 0] };
 * console.log(errorNorms(interpolate(space, swirl), swirl).l2 < 1e-10); // true
 * ```
 */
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
    if (derivative === undefined || space.space === 'L2') {
      return { values: pullBack(view.mappedAs, { values }, map).values };
    }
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
  { coefficients }: DiscreteField,
  sampling: Sampling,
  map: MappedPoints,
): Table {
  const inReferenceCell = view.combine(coefficients, sampling.table, map.determinants.length);
  return pushForward(view.mappedAs, inReferenceCell, map);
}

/** An element made ready at points that are not for integration. */
function samplingAt(element: Element, points: Float64Array): Sampling {
  return samplingOf(element, { points, weights: new Float64Array(0) });
}

/**
 * A field's values and derivatives at some points of a cell, given by their reference coordinates.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { evaluate, functionSpace, interpolate } from '@tetkit/fem';
 *
 * const space = functionSpace(hybridBlock(1, ['hexahedron']), { space: 'H1', order: 2 });
 * const u = interpolate(space, { value: (x) => x * x });
 * const { values, derivatives } = evaluate(u, 0, [0.5, 0.5, 0.5]);
 * console.log(values[0].toFixed(2), derivatives[0].toFixed(2)); // 0.25 1.00
 * ```
 */
export function evaluate(field: DiscreteField, cell: number, reference: ArrayLike<number>): Table {
  const view = new CellView(field.space);
  const isSolid = cell in field.space.orders && view.moveTo(cell);
  if (!isSolid) throw new TetkitError('bad-option', `the mesh has no solid cell ${cell}`);
  const sampling = samplingAt(view.element, requirePoints(reference).slice());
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

/** Nodes of each solid, and the points that they are. */
interface CellNodes {
  /** The reference coordinates of the nodes of a type of cell. */
  referenceOf: (shape: CellShape) => Float64Array;
  /** The points of cell `c` start at `points[offsets[c]]`. */
  offsets: Int32Array;
  points: Int32Array;
  pointCount: number;
}

/** A field's values and derivatives at the points of some nodes, averaged over the cells at each. */
export function evaluateAtNodes(
  field: DiscreteField,
  nodes: CellNodes,
  options: TaskOptions,
): Table {
  const { referenceOf, offsets, points, pointCount } = nodes;
  const view = new CellView(field.space);
  const counts = new Int32Array(pointCount);
  const samplingFor = perKey((element: Element) =>
    perKey((shape: CellShape) => samplingAt(element, referenceOf(shape))),
  );
  const [width, derivativeWidth] = componentCounts(field.space.space);
  const values = new Float64Array(width * pointCount);
  const derivatives = new Float64Array(derivativeWidth * pointCount);
  view.forEach('evaluating', options, () => {
    const sampling = samplingFor(view.element)(cellShape(field.space.mesh.cellTypes[view.cell]));
    const found = evaluateInCell(view, field, sampling, view.checkedMap(sampling));
    for (let node = 0; 3 * node < sampling.points.length; node++) {
      const point = points[offsets[view.cell] + node];
      counts[point]++;
      addToMean(values, point, found.values, node, width, counts[point]);
      addToMean(derivatives, point, found.derivatives, node, derivativeWidth, counts[point]);
    }
  });
  return { values, derivatives };
}

/**
 * A field's values and derivatives at the points of its space's mesh, averaged over the cells at each.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { evaluateAtPoints, solvePoisson } from '@tetkit/fem';
 *
 * const u = solvePoisson(hybridBlock(2), { order: 1, dirichlet: (x) => 20 + 10 * x });
 * const { values } = evaluateAtPoints(u);
 * console.log(Math.min(...values).toFixed(1), Math.max(...values).toFixed(1)); // 20.0 30.0
 * ```
 */
export function evaluateAtPoints(field: DiscreteField, options: TaskOptions = {}): Table {
  const { points, cells, cellOffsets } = field.space.mesh;
  const pointCount = points.length / 3;
  const nodes = { referenceOf: nodesOfShape, offsets: cellOffsets, points: cells, pointCount };
  return evaluateAtNodes(field, nodes, options);
}
