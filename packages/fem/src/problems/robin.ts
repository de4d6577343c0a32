import { TetkitError } from '@tetkit/core';
import { dot, dot3 } from '@tetkit/core/internal';
import { pushForward } from '@tetkit/pyramid-fe';
import { addCellMatrix, type SymmetricMatrix } from '../algebra/sparse.js';
import type { AssemblyOptions } from '../assemble.js';
import { CellView } from '../cell-view.js';
import type { FunctionSpace } from '../function-space.js';
import { formatPoint, sampleGiven } from '../given.js';
import { faceSampler, facesFor, type SampledFace } from '../side-view.js';
import type { Side } from '../sides.js';
import type { Robin, SideConditions } from './conditions.js';

/** h and u∞ at the points of a face. Throws `bad-field` where h is negative. */
export function sampleRobin(
  robin: Robin,
  { map: { points }, normals }: SampledFace,
): Record<keyof Robin, Float64Array> {
  const transfer = sampleGiven('the transfer coefficient', robin.transfer, 1, points, normals);
  const q = transfer.findIndex((h) => h < 0);
  if (q >= 0) {
    throw new TetkitError(
      'bad-field',
      `the transfer coefficient is ${transfer[q]} at (${formatPoint(points, 3 * q)}); it must not be negative`,
    );
  }
  return { transfer, ambient: sampleGiven('the ambient value', robin.ambient, 1, points, normals) };
}

/** ∫ h over each side that has a Robin condition, unless that is 0: such a side is insulated. */
export function conductances(
  space: FunctionSpace,
  conditions: SideConditions,
  options: AssemblyOptions,
): Map<Side, number> {
  const sample = faceSampler(new CellView(space), options);
  const found = new Map<Side, number>();
  for (const side of space.sides) {
    const robin = conditions.robin(side);
    if (!robin) continue;
    const face = sample(side);
    const conductance = dot(face.weights, sampleRobin(robin, face).transfer);
    if (conductance > 0) found.set(side, conductance);
  }
  return found;
}

/** The traces of an element's functions at each point of a face: values in H1, and normal components in H(div). */
function tracesOn({ element }: CellView, { sampling, map, normals }: SampledFace): Float64Array {
  const { values } = sampling.table;
  if (element.space === 'H1') return values;
  const vectors = pushForward('Hdiv', { values }, map).values;
  return Float64Array.from({ length: vectors.length / 3 }, (_, at) =>
    dot3(vectors, 3 * at, normals, 3 * Math.floor(at / element.size)),
  );
}

/**
 * The mixed form has u = u∞ + σ·n / h, and so needs 1 / h. Where h is 0 in only a part of a side, it counts
 * as this share of its greatest value there.
 */
const LEAST_TRANSFER = 1e-12;

/** The factors of the product of two traces, and of one trace, at the points of a face. */
function robinFactors(
  { element }: CellView,
  { transfer, ambient }: ReturnType<typeof sampleRobin>,
): { mass: Float64Array; data: Float64Array } {
  if (element.space === 'H1') {
    return { mass: transfer, data: ambient.map((u, q) => transfer[q] * u) };
  }
  const least = LEAST_TRANSFER * Math.max(...transfer);
  return { mass: transfer.map((h) => 1 / Math.max(h, least)), data: ambient };
}

/** Adds the terms of the Robin condition on some sides to matrices and a load, whose first unknowns are those of a space in H1 or H(div). */
export function addRobinTerms(
  space: FunctionSpace,
  sides: Iterable<Side>,
  conditions: SideConditions,
  { matrices, load }: { matrices: SymmetricMatrix[]; load: Float64Array },
  options: AssemblyOptions,
): void {
  const view = new CellView(space);
  const sample = faceSampler(view, options);
  for (const side of sides) {
    const face = sample(side);
    const { size } = view.element;
    const { functions } = facesFor(view.element)[side.face];
    const { mass, data } = robinFactors(view, sampleRobin(conditions.robin(side) as Robin, face));
    const traces = tracesOn(view, face);
    const localMatrix = new Float64Array(size * size);
    const localLoad = new Float64Array(size);
    for (const [q, weight] of face.weights.entries()) {
      for (const i of functions) {
        const weighted = weight * traces[q * size + i];
        localLoad[i] += weighted * data[q];
        for (const j of functions) {
          localMatrix[i * size + j] += weighted * mass[q] * traces[q * size + j];
        }
      }
    }
    view.addVector(localLoad, load);
    view.orientMatrix(localMatrix, size, size);
    for (const matrix of matrices) addCellMatrix(matrix, view.dofs, localMatrix, size);
  }
}
