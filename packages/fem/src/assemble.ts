import { TetkitError, type TaskOptions } from '@tetkit/core';
import { cellRule, SPACES, type Element } from '@tetkit/elements';
import { widthsOf } from '@tetkit/elements/internal';
import { pullBack, type MappedPoints } from '@tetkit/pyramid-fe';
import { PADDING } from './algebra/dense.js';
import {
  addCellMatrix,
  emptyMatrix,
  type MemoryOptions,
  type SymmetricMatrix,
} from './algebra/sparse.js';
import { CellIntegral } from './cell-integral.js';
import { CellView, perKey, samplingOf, type Sampling } from './cell-view.js';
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

export function ruleFor({ order, family }: Element, options: AssemblyOptions): number {
  return options.rule ?? order + (family === 'optimal' ? 1 : 0);
}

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
  const terms = [form.mass, form.stiffness].flatMap((given, derivative) =>
    given ? [{ derivative, inMaterial: byMaterial(mesh, 'the coefficient', given) }] : [],
  );
  const samplingFor = samplings(options);
  const preparedFor = perKey((element: Element) => {
    const sampling = samplingFor(element);
    const { table, weights } = sampling;
    const integrals = terms.map(
      ({ derivative }) =>
        new CellIntegral(
          SPACES.indexOf(space) + derivative,
          element.size,
          derivative ? table.derivatives : table.values,
          weights,
        ),
    );
    return { sampling, integrals, coefficient: new Float64Array(weights.length) };
  });
  return (out, stride) => {
    const { sampling, integrals, coefficient } = preparedFor(view.element);
    const map = view.checkedMap(sampling);
    for (let n = 0; n < terms.length; n++) {
      integrals[n].add(
        out,
        stride,
        map,
        sampleGiven(
          'the coefficient',
          terms[n].inMaterial(view.label),
          1,
          map.points,
          undefined,
          coefficient,
        ),
      );
    }
  };
}

/** The matrix of a bilinear form. Throws `bad-mesh` for a cell whose Jacobian is not positive. */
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
  const { size, space } = view.element;
  const width = samples.length / weights.length;
  const local = new Float64Array(size);
  // That product is the wedge with a form of the complementary degree, which needs no metric.
  const pulled = pullBack(SPACES[3 - SPACES.indexOf(space)], { values: samples }, map).values;
  for (let q = 0, at = 0; q < weights.length; q++) {
    for (let n = 0; n < size; n++) {
      for (let k = 0; k < width; k++) local[n] += weights[q] * pulled[q * width + k] * values[at++];
    }
  }
  view.addVector(local, load);
}

/** The integrals of a source against each function. A material that is left out has none. */
export function assembleVector(
  space: FunctionSpace,
  source: ByLabel<Given<Value>>,
  options: AssemblyOptions = {},
): Float64Array {
  const view = new CellView(space);
  const samplingFor = samplings(options);
  const load = new Float64Array(space.size);
  const inMaterial = byMaterial(space.mesh, 'the source', source, 0);
  const [width] = widthsOf(space);
  if (source === 0) return load;
  view.forEach('assembling the load', options, () => {
    const sampling = samplingFor(view.element);
    const map = view.checkedMap(sampling);
    addIntegrals(
      view,
      sampling,
      map,
      sampleGiven('the source', inMaterial(view.label), width, map.points),
      load,
    );
  });
  return load;
}
