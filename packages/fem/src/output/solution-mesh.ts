import {
  TetkitError,
  type CellShape,
  type DataArray,
  type HybridMesh,
  type TaskOptions,
} from '@tetkit/core';
import { requireCount } from '@tetkit/core/internal';
import { componentCounts } from '@tetkit/elements';
import { perKey } from '../cache.js';
import { evaluateAtNodes, evaluateAtPoints } from '../fields.js';
import type { DiscreteField } from '../function-space.js';
import { numberNodes } from './node-numbers.js';
import { nodePattern } from './node-pattern.js';
import { subdividedMesh } from './subdivided-mesh.js';

/** Options of {@link solutionMesh}. */
export interface SolutionMeshOptions extends TaskOptions {
  /**
   * Into how many second-order cells each edge is cut, up to 8; 0 keeps the mesh as it is. Default: 0 at
   * order 1, and else half the order, rounded up, which gives an edge at least as many nodes as unknowns.
   */
  subdivide?: number;
}

/** Well above the default of the highest order. Each cell then has 512 parts. */
const MAX_PARTS = 8;

/** The most parts in all. Their nodes stay far within 32-bit indices, and take a few gigabytes. */
const MAX_CELLS = 2e7;

function partsPerEdge(fields: DiscreteField[], { subdivide }: SolutionMeshOptions): number {
  const order = Math.max(
    ...fields.map(({ space }) => space.orders.reduce((a, b) => Math.max(a, b))),
  );
  const count = requireCount(
    'subdivide',
    subdivide ?? (order === 1 ? 0 : Math.ceil(order / 2)),
    0,
    MAX_PARTS,
  );
  const cells = fields[0].space.orders.length * count ** 3;
  if (cells <= MAX_CELLS) return count;
  throw new TetkitError(
    'limit-exceeded',
    `the output would have about ${cells} cells, over the limit of ${MAX_CELLS}; subdivide less`,
  );
}

function isSameMesh(a: HybridMesh, b: HybridMesh): boolean {
  return (['points', 'cells'] as const).every(
    (key) => a[key].length === b[key].length && a[key].every((x, at) => x === b[key][at]),
  );
}

/** The mesh that shows some fields, and what gives a field's values at its points. */
function meshToShow(
  mesh: HybridMesh,
  count: number,
  options: TaskOptions,
): { shown: HybridMesh; valuesOf: (field: DiscreteField) => Float64Array } {
  if (count === 0) {
    return { shown: mesh, valuesOf: (field) => evaluateAtPoints(field, options).values };
  }
  const patternOf = perKey((shape: CellShape) => nodePattern(shape, count));
  const numbers = numberNodes(mesh, patternOf, count);
  const nodes = { ...numbers, referenceOf: (shape: CellShape) => patternOf(shape).points };
  return {
    shown: subdividedMesh({ ...numbers, mesh, patternOf }),
    valuesOf: (field) => evaluateAtNodes(field, nodes, options).values,
  };
}

/**
 * The mesh of some fields, with each as a point field of its name, ready to be written. Above order 1 it
 * has second-order cells, so that a viewer shows what was computed. The mesh's own points come first, and
 * its labels, fields and sets carry over. Where a field jumps between cells, a point has their mean.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { solutionMesh, solvePoisson } from '@tetkit/fem';
 * import { readMesh, writeMesh } from '@tetkit/io';
 *
 * const u = solvePoisson(hybridBlock(2), { order: 2, source: 1 });
 * const bytes = writeMesh(solutionMesh({ temperature: u }), 'heat.vtu');
 * console.log(readMesh(bytes, 'heat.vtu').pointData?.[0].name); // temperature
 * ```
 */
export function solutionMesh(
  fields: Readonly<Record<string, DiscreteField>>,
  options: SolutionMeshOptions = {},
): HybridMesh {
  const all = Object.values(fields);
  if (all.length === 0 || !all.every(({ space }) => isSameMesh(space.mesh, all[0].space.mesh))) {
    throw new TetkitError('bad-option', 'there must be one or more fields, all on the same mesh');
  }
  const { shown, valuesOf } = meshToShow(all[0].space.mesh, partsPerEdge(all, options), options);
  const added = Object.entries(fields).map(([name, field]): DataArray => ({
    name,
    components: componentCounts(field.space.space)[0],
    values: valuesOf(field),
  }));
  const old = shown.pointData ?? [];
  const kept = old.filter(({ name }) => !Object.hasOwn(fields, name));
  if (kept.length < old.length) {
    options.onWarning?.({
      code: 'data-dropped',
      message: 'the solution replaces point fields of the same names',
    });
  }
  return { ...shown, pointData: [...added, ...kept] };
}
