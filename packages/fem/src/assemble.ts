import { TetkitError, type TaskOptions } from '@tetkit/core';
import { cellRule, componentCounts, SPACES, type Element } from '@tetkit/elements';
import { pullBack, type MappedPoints } from '@tetkit/pyramid-fe';
import { PADDING } from './algebra/dense.js';
import {
  addCellMatrix,
  emptyMatrix,
  type MemoryOptions,
  type SymmetricMatrix,
} from './algebra/sparse.js';
import { perKey } from './cache.js';
import { CellIntegral } from './cell-integral.js';
import { CellView, samplingOf, type Sampling } from './cell-view.js';
import type { FunctionSpace } from './function-space.js';
import { byMaterial, sampleGiven, type ByLabel, type Given, type Value } from './given.js';

/** Options of assembly. */
export interface AssemblyOptions extends TaskOptions, MemoryOptions {
  /** The quadrature rule. Default: the order, and one more for the optimal family of H(curl). */
  rule?: number;
}

/** The coefficients of the form ∫ mass u·v + stiffness du·dv, where d is grad, curl or div. */
export interface BilinearForm {
  /** Default: 0. */
  mass?: ByLabel<Given>;
  /** Default: 0. */
  stiffness?: ByLabel<Given>;
}

/** The mass or the stiffness of a form. */
interface Term {
  /** What it multiplies. */
  of: 'values' | 'derivatives';
  /** Its coefficient in each material. */
  inMaterial: (label: number) => Given;
}

/** The lowest rule that is exact for the product of two of an element's functions. */
export function exactRule({ order, family }: Element): number {
  return family === 'optimal' ? order + 1 : order;
}

export function ruleFor(element: Element, options: AssemblyOptions): number {
  return options.rule ?? exactRule(element);
}

/** Returns a function that gives each element at the points of its rule. */
export function samplings(options: AssemblyOptions): (element: Element) => Sampling {
  return perKey((element: Element) =>
    samplingOf(element, cellRule(element.cell, ruleFor(element, options))),
  );
}

/** Returns what adds the lower triangle of a form, on the cell in view, to a dense matrix. */
export function formAdder(
  view: CellView,
  { mesh, space }: FunctionSpace,
  form: BilinearForm,
  options: AssemblyOptions,
): (out: Float64Array, stride: number) => void {
  if (space === 'L2' && form.stiffness) {
    throw new TetkitError('bad-option', 'L2 has no derivative, and so no stiffness');
  }
  const terms: Term[] = [];
  if (form.mass) {
    terms.push({ of: 'values', inMaterial: byMaterial(mesh, 'the coefficient', form.mass) });
  }
  if (form.stiffness) {
    terms.push({
      of: 'derivatives',
      inMaterial: byMaterial(mesh, 'the coefficient', form.stiffness),
    });
  }
  const degree = SPACES.indexOf(view.mappedAs);
  const degrees = { values: degree, derivatives: degree + 1 };
  const samplingFor = samplings(options);
  const preparedFor = perKey((element: Element) => {
    const sampling = samplingFor(element);
    const { table, weights } = sampling;
    const integrals = terms.map(
      ({ of }) => new CellIntegral(degrees[of], element.size, table[of], weights),
    );
    return { sampling, integrals, samples: new Float64Array(weights.length) };
  });
  return (out, stride) => {
    const { sampling, integrals, samples } = preparedFor(view.element);
    const map = view.checkedMap(sampling);
    for (let n = 0; n < terms.length; n++) {
      const coefficient = terms[n].inMaterial(view.label);
      sampleGiven('the coefficient', coefficient, 1, map.points, undefined, samples);
      integrals[n].add(out, stride, map, samples);
    }
  };
}

/**
 * The matrix of a bilinear form. Throws `bad-mesh` for a cell whose Jacobian is not positive.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { assembleMatrix, functionSpace } from '@tetkit/fem';
 *
 * const space = functionSpace(hybridBlock(2), { space: 'H1', order: 1 });
 * const matrix = assembleMatrix(space, { stiffness: (x) => 1 + x, mass: 2 });
 * console.log(matrix.rowStarts.length - 1 === space.size); // true
 * ```
 */
export function assembleMatrix(
  space: FunctionSpace,
  form: BilinearForm,
  options: AssemblyOptions = {},
): SymmetricMatrix {
  const view = new CellView(space);
  const addForm = formAdder(view, space, form, options);
  const matrix = emptyMatrix(space, options);
  const localFor = perKey(({ size }: Element) => new Float64Array((size + PADDING) ** 2));
  view.forEach('assembling', options, () => {
    const { size } = view.element;
    const local = localFor(view.element).fill(0);
    addForm(local, size + PADDING);
    view.orientMatrix(local, size, size + PADDING);
    addCellMatrix(matrix, view.dofs, local, size + PADDING);
  });
  return matrix;
}

/** Adds to `load` the sums over the points of the weight, the determinant, and the samples dotted with each function of the cell in view. */
export function addIntegrals(
  view: CellView,
  { table: { values }, weights }: Sampling,
  map: MappedPoints,
  samples: Float64Array,
  load: Float64Array,
): void {
  const { size } = view.element;
  const width = samples.length / weights.length;
  const local = new Float64Array(size);
  // That product is the wedge with a form of the complementary degree, which needs no metric.
  const complement = SPACES[3 - SPACES.indexOf(view.mappedAs)];
  const pulled = pullBack(complement, { values: samples }, map).values;
  let at = 0;
  for (let q = 0; q < weights.length; q++) {
    for (let n = 0; n < size; n++) {
      for (let k = 0; k < width; k++) local[n] += weights[q] * pulled[q * width + k] * values[at++];
    }
  }
  view.addVector(local, load);
}

/**
 * The integrals of a source against each function. A material that is left out has none.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { assembleVector, functionSpace } from '@tetkit/fem';
 *
 * const space = functionSpace(hybridBlock(2), { space: 'H1', order: 1 });
 * const load = assembleVector(space, (x) => 6 * x);
 * console.log(load.reduce((a, b) => a + b).toFixed(3)); // 3.000
 * ```
 */
export function assembleVector(
  space: FunctionSpace,
  source: ByLabel<Given<Value>>,
  options: AssemblyOptions = {},
): Float64Array {
  const view = new CellView(space);
  const samplingFor = samplings(options);
  const load = new Float64Array(space.size);
  const inMaterial = byMaterial(space.mesh, 'the source', source, 0);
  const [width] = componentCounts(space.space);
  if (source === 0) return load;
  view.forEach('assembling the load', options, () => {
    const sampling = samplingFor(view.element);
    const map = view.checkedMap(sampling);
    const samples = sampleGiven('the source', inMaterial(view.label), width, map.points);
    addIntegrals(view, sampling, map, samples, load);
  });
  return load;
}
