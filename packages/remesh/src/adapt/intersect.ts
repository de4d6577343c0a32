import {
  periodicSidesOf,
  standardMesh,
  type DataArray,
  type TetMesh,
  type TetMeshLike,
} from '@tetkit/core';
import { tensorsAt, toField, type MetricSource } from './source.js';
import { Eigen, ENTRY, TENSOR } from './tensor.js';
import { toUnitMesh } from './unit-mesh.js';

/** Writes T M Tᵀ for a 3 by 3 matrix T, given row by row. */
function transform(
  matrix: Float64Array,
  m: Float64Array,
  from: number,
  out: Float64Array,
  at: number,
): void {
  for (let i = 0; i < 3; i++) {
    const [x, y, z] = [matrix[3 * i], matrix[3 * i + 1], matrix[3 * i + 2]];
    const mx = m[from] * x + m[from + 1] * y + m[from + 3] * z;
    const my = m[from + 1] * x + m[from + 2] * y + m[from + 4] * z;
    const mz = m[from + 3] * x + m[from + 4] * y + m[from + 5] * z;
    for (let j = 0; j <= i; j++) {
      out[at + ENTRY[3 * i + j]] =
        mx * matrix[3 * j] + my * matrix[3 * j + 1] + mz * matrix[3 * j + 2];
    }
  }
}

/**
 * Intersects tensors by simultaneous reduction. In the coordinates in which the first is the identity,
 * the result is the second with its eigenvalues raised to 1.
 */
export class Intersector {
  private readonly eigen = new Eigen();
  /** Cholesky's lower triangle of the first tensor, and its inverse. */
  private readonly factor = new Float64Array(9);
  private readonly inverse = new Float64Array(9);
  private readonly reduced = new Float64Array(TENSOR);

  /**
   * Makes a tensor at least as fine as another in every direction. Returns whether it changed.
   * @param slack - It is left as it is unless the other is finer by this factor, in squared length.
   */
  narrow(m: Float64Array, at: number, other: Float64Array, from: number, slack = 1): boolean {
    const { eigen, reduced } = this;
    this.factorise(m, at);
    transform(this.inverse, other, from, reduced, 0);
    const { values } = eigen.load(reduced, 0);
    if (!(Math.max(values[0], values[1], values[2]) > slack)) return false;
    for (let k = 0; k < 3; k++) values[k] = Math.max(values[k], 1);
    eigen.store(reduced, 0);
    transform(this.factor, reduced, 0, m, at);
    return true;
  }

  private factorise(m: Float64Array, at: number): void {
    const { factor, inverse } = this;
    factor[0] = Math.sqrt(m[at]);
    factor[3] = m[at + 1] / factor[0];
    factor[6] = m[at + 3] / factor[0];
    factor[4] = Math.sqrt(m[at + 2] - factor[3] * factor[3]);
    factor[7] = (m[at + 4] - factor[3] * factor[6]) / factor[4];
    factor[8] = Math.sqrt(m[at + 5] - factor[6] * factor[6] - factor[7] * factor[7]);
    for (let k = 0; k < 9; k += 4) inverse[k] = 1 / factor[k];
    inverse[3] = -factor[3] * inverse[0] * inverse[4];
    inverse[7] = -factor[7] * inverse[4] * inverse[8];
    inverse[6] = -(factor[6] * inverse[0] + factor[7] * inverse[3]) * inverse[8];
  }
}

/** Opposite sides of a periodic cell have one mesh, so each pair of points gets the tensor that is as fine as both. */
export function intersectPairs(mesh: TetMesh, tensors: Float64Array): void {
  const intersector = new Intersector();
  for (const { pairs } of periodicSidesOf(mesh, {})) {
    for (let at = 0; at < pairs.length; at += 2) {
      const [low, high] = [TENSOR * pairs[at], TENSOR * pairs[at + 1]];
      intersector.narrow(tensors, low, tensors, high);
      tensors.copyWithin(high, low, low + TENSOR);
    }
  }
}

/**
 * The metric at a mesh's points that is as fine as each of two, in every direction.
 *
 * @example
 * ```ts
 * import { intersectMetrics } from '@tetkit/remesh';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const fineInX = () => [100, 0, 1, 0, 0, 1];
 * const fineInZ = () => [1, 0, 1, 0, 0, 25];
 * const { values } = intersectMetrics(mesh, fineInX, fineInZ);
 * console.log(Array.from(values.subarray(0, 6), Math.round).join(' ')); // 100 0 1 0 0 25
 * ```
 */
export function intersectMetrics(
  given: TetMeshLike,
  first: MetricSource,
  second: MetricSource,
): DataArray {
  const mesh = standardMesh(given);
  const { scale } = toUnitMesh(mesh);
  const tensors = tensorsAt(mesh, first, scale);
  const others = tensorsAt(mesh, second, scale);
  const intersector = new Intersector();
  for (let at = 0; at < tensors.length; at += TENSOR) intersector.narrow(tensors, at, others, at);
  return toField(tensors, scale);
}
