import { TetkitError, type DataArray, type TetMeshLike, type WithLengths } from '@tetkit/core';
import { log, pow, requirePositive, standardArguments } from '@tetkit/core/internal';
import { Clamp, requireBounds, type MetricBounds } from './bounds.js';
import { countForTensors } from './estimate.js';
import { grade } from './gradation.js';
import { hessiansOf } from './hessian.js';
import { pointField, toField } from './source.js';
import { Eigen, TENSOR } from './tensor.js';
import { adjacencyOf, toUnitMesh } from './unit-mesh.js';

/** Options of {@link errorMetric}. */
export interface ErrorMetricOptions extends MetricBounds {
  /** About how many tets the metric is to ask for. */
  tets: number;
  /** The p of the Lp norm in which the error is made least. The higher, the more goes to the sharpest features. Default: 2. */
  norm?: number;
}

/** The defaults of {@link ErrorMetricOptions}; `maxSize` is a share of the diagonal. */
export const ERROR_METRIC_DEFAULTS = {
  norm: 2,
  maxSize: 0.25,
  maxStretch: 1000,
  grading: 1,
} as const;

/** A bend is taken to be at least this share of the greatest in the mesh, so that every tensor has an inverse. */
const LEAST_BEND = 1e-12;

/** The search for the scale ends when the count is within this share of the one that is wanted. */
const CLOSE_ENOUGH = 0.02;

/** It takes about four steps, unless the bounds put the count out of reach. */
const MAX_STEPS = 12;

/** Where the bounds hold most lengths, the count hardly follows the scale. The search takes it to follow at least as this power. */
const LEAST_POWER = 0.3;

/** The sum over a field's components of their Hessians with the signs of the eigenvalues dropped, as a share of the greatest. */
function absoluteSums(hessians: Float64Array, components: number): Float64Array {
  const greatest = hessians.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0) || 1;
  const shares = hessians.map((entry) => entry / greatest);
  const sums = new Float64Array(hessians.length / components);
  const eigen = new Eigen();
  for (let row = 0; TENSOR * row < shares.length; row++) {
    const { values } = eigen.load(shares, TENSOR * row);
    for (let k = 0; k < 3; k++) values[k] = Math.abs(values[k]) + LEAST_BEND;
    eigen.store(shares, TENSOR * row);
    const to = TENSOR * Math.floor(row / components);
    for (let k = 0; k < TENSOR; k++) sums[to + k] += shares[TENSOR * row + k];
  }
  return sums;
}

/** Turns each |H| into det(|H|)^(-1 / (2p + 3)) |H|, which is the best metric but for one factor. */
function weighForNorm(tensors: Float64Array, norm: number): Float64Array {
  const eigen = new Eigen();
  for (let at = 0; at < tensors.length; at += TENSOR) {
    const { values } = eigen.load(tensors, at);
    const factor = pow(values[0] * values[1] * values[2], -1 / (2 * norm + 3));
    for (let k = 0; k < TENSOR; k++) tensors[at + k] *= factor;
  }
  return tensors;
}

/**
 * The metric that makes the error of interpolating a point field least, for about so many tets (Loseille and
 * Alauzet 2011). The errors of several components are added. The bounds come before the count.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { errorMetric } from '@tetkit/remesh';
 * import { splitMesh } from '@tetkit/tetra-split';
 *
 * const { mesh } = splitMesh(hybridBlock(2, ['hexahedron'])); // The unit cube, as tets.
 * const values = mesh.points.filter((_, at) => at % 3 === 2).map((z) => z * z);
 * const field = { name: 'z²', components: 1, values };
 * const metric = errorMetric(mesh, field, { tets: 500 });
 * // The field bends only along z, so the metric asks for its shortest edges there.
 * console.log(metric.values[5] > metric.values[0]); // true
 * ```
 */
export function errorMetric(
  input: TetMeshLike,
  field: string | DataArray,
  givenOptions: WithLengths<ErrorMetricOptions>,
): DataArray {
  const [mesh, options] = standardArguments(input, givenOptions);
  const defaults = ERROR_METRIC_DEFAULTS;
  const { norm = defaults.norm, maxStretch = defaults.maxStretch, isotropic, minSize } = options;
  const wanted = requirePositive('tets', options.tets);
  requireBounds(options);
  if (!(norm >= 1)) throw new TetkitError('bad-option', `norm must be 1 or more, not ${norm}`);
  const given = typeof field === 'string' ? pointField(mesh, field) : field;
  const unit = toUnitMesh(mesh);
  const { points, scale, diagonal } = unit;
  const adjacency = adjacencyOf(mesh);

  const bends = absoluteSums(hessiansOf(mesh, points, adjacency, given), given.components);
  const best = weighForNorm(new Clamp({ maxStretch, isotropic }, scale).applyToAll(bends), norm);
  const maxSize = options.maxSize ?? Math.max((defaults.maxSize * diagonal) / scale, minSize ?? 0);
  const clamp = new Clamp({ minSize, maxSize, maxStretch, isotropic }, scale);
  const unbounded = countForTensors(unit, best);
  if (!(unbounded > 0)) throw new TetkitError('no-volume', 'the mesh has no volume');

  // Without bounds the count goes as the factor to the power 3/2. With them, the secant method finds the power.
  let factor = pow(wanted / unbounded, 2 / 3);
  let power = 3 / 2;
  let last: { factor: number; count: number } | undefined;
  for (let step = 1; ; step++) {
    const tensors = clamp.applyToAll(best.map((entry) => factor * entry));
    grade(points, adjacency, tensors, options.grading ?? defaults.grading);
    const count = countForTensors(unit, clamp.applyToAll(tensors));
    const isDone = Math.abs(count / wanted - 1) < CLOSE_ENOUGH || count === last?.count;
    if (isDone || step === MAX_STEPS) return toField(tensors, scale);
    if (last) power = Math.max(LEAST_POWER, log(count / last.count) / log(factor / last.factor));
    last = { factor, count };
    factor *= pow(wanted / count, 1 / power);
  }
}
