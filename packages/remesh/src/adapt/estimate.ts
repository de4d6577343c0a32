import { orient } from '@tetkit/core';
import { exp, log, seededRandom } from '@tetkit/core/internal';
import { positiveDeterminant, TENSOR } from './tensor.js';
import type { UnitMesh } from './unit-mesh.js';
import type { MetricField } from './vertex-metric.js';

/** Regular tets with unit edges would give 8.5 to a unit of metric volume. Adapted meshes have about this many. */
const TETS_PER_VOLUME = 10;

/** A function is sampled at about this many places at least, so that a coarse mesh does not hide a thin layer. */
const LEAST_SAMPLES = 50_000;

/** The four points of the second-order rule on a tet each give one corner this much more weight than the others. */
const GAUSS_EXCESS = /* @__PURE__ */ Math.sqrt(0.2);

function volumeOf({ points, tets }: UnitMesh, at: number): number {
  return Math.abs(orient(points, tets[at], tets[at + 1], tets[at + 2], tets[at + 3])) / 6;
}

/** About how many tets a metric asks for, when it is interpolated in log space between the vertices. */
export function countForTensors(mesh: UnitMesh, tensors: Float64Array): number {
  const { tets } = mesh;
  // At a Gauss point the density is a product of one factor from each corner, and a further one from the nearest.
  const shared = new Float64Array(tensors.length / TENSOR);
  const nearest = new Float64Array(shared.length);
  for (let v = 0; v < shared.length; v++) {
    const logDensity = log(positiveDeterminant(tensors, TENSOR * v)) / 2;
    shared[v] = exp((logDensity * (1 - GAUSS_EXCESS)) / 4);
    nearest[v] = exp(logDensity * GAUSS_EXCESS);
  }
  let sum = 0;
  for (let at = 0; at < tets.length; at += 4) {
    let product = 1;
    let mean = 0;
    for (let h = at; h < at + 4; h++) {
      product *= shared[tets[h]];
      mean += nearest[tets[h]] / 4;
    }
    sum += volumeOf(mesh, at) * product * mean;
  }
  return TETS_PER_VOLUME * sum;
}

/** The same for a metric that is known everywhere, from seeded random samples in each tet. */
export function countForField(mesh: UnitMesh, field: MetricField): number {
  const { points, tets } = mesh;
  const samples = Math.ceil((4 * LEAST_SAMPLES) / tets.length);
  const random = seededRandom(1);
  const weights = new Float64Array(4);
  const point = new Float64Array(3);
  const tensor = new Float64Array(TENSOR);
  let sum = 0;
  for (let at = 0; at < tets.length; at += 4) {
    const volume = volumeOf(mesh, at);
    for (let n = 0; n < samples; n++) {
      for (let c = 0; c < 4; c++) weights[c] = -log(1 - random());
      const total = weights[0] + weights[1] + weights[2] + weights[3];
      for (let k = 0; k < 3; k++) {
        point[k] = 0;
        for (let c = 0; c < 4; c++) point[k] += (weights[c] / total) * points[3 * tets[at + c] + k];
      }
      field.evaluate(point, 0, tensor);
      sum += volume * Math.sqrt(positiveDeterminant(tensor, 0));
    }
  }
  return (TETS_PER_VOLUME * sum) / samples;
}
