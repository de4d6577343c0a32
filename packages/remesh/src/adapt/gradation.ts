import { standardMesh, type DataArray, type TetMeshLike } from '@tetkit/core';
import { requirePositive } from '@tetkit/core/internal';
import { Intersector } from './intersect.js';
import { tensorsAt, toField, type MetricSource } from './source.js';
import { positiveDeterminant, squareIn, TENSOR } from './tensor.js';
import { adjacencyOf, toUnitMesh, type Adjacency } from './unit-mesh.js';

/** A length within 1% of its limit is left alone. Without some slack the sweeps would never end. */
const SLACK = 1.02;

/** Holds the growth of tensors along a mesh's edges to a limit, in place (Alauzet 2010, the law that is homogeneous in the metric). */
export function grade(
  points: Float64Array,
  { starts, ends }: Adjacency,
  tensors: Float64Array,
  grading: number,
): void {
  const intersector = new Intersector();
  const grown = new Float64Array(TENSOR);
  const isWaiting = new Uint8Array(points.length / 3).fill(1);
  const densities = Float64Array.from(isWaiting, (_, v) =>
    positiveDeterminant(tensors, TENSOR * v),
  );
  // The finest go first, since they limit the most.
  let waiting = Array.from(isWaiting.keys()).sort((a, b) => densities[b] - densities[a]);
  while (waiting.length > 0) {
    const next: number[] = [];
    for (const a of waiting) {
      isWaiting[a] = 0;
      for (let at = starts[a]; at < starts[a + 1]; at++) {
        const b = ends[at];
        const x = points[3 * b] - points[3 * a];
        const y = points[3 * b + 1] - points[3 * a + 1];
        const z = points[3 * b + 2] - points[3 * a + 2];
        const growth = 1 + grading * Math.sqrt(squareIn(tensors, TENSOR * a, x, y, z));
        for (let k = 0; k < TENSOR; k++) grown[k] = tensors[TENSOR * a + k] / (growth * growth);
        if (!intersector.narrow(tensors, TENSOR * b, grown, 0, SLACK) || isWaiting[b]) continue;
        isWaiting[b] = 1;
        next.push(b);
      }
    }
    waiting = next;
  }
}

/**
 * Shortens the lengths of a metric at a mesh's points until none grows too fast. Over an edge of metric
 * length `l`, each grows at most by the factor 1 + `grading` × `l`. For sizes, `grading` is their greatest gradient.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { limitMetricGradient, metricFit } from '@tetkit/remesh';
 * import { splitMesh } from '@tetkit/tetra-split';
 *
 * const { mesh } = splitMesh(hybridBlock(2, ['hexahedron'])); // The unit cube, as tets.
 * const steep = (x: number) => (x === 0 ? 0.1 : 10);
 * const graded = limitMetricGradient(mesh, steep, 0.3);
 * console.log(metricFit(mesh, graded).length.min > metricFit(mesh, steep).length.min); // true
 * ```
 */
export function limitMetricGradient(
  given: TetMeshLike,
  metric: MetricSource,
  grading: number,
): DataArray {
  const mesh = standardMesh(given);
  const { points, scale } = toUnitMesh(mesh);
  const tensors = tensorsAt(mesh, metric, scale);
  grade(points, adjacencyOf(mesh), tensors, requirePositive('grading', grading));
  return toField(tensors, scale);
}
