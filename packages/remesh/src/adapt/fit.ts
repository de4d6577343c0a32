import {
  cellShape,
  CellType,
  standardMesh,
  TetkitError,
  type HybridMesh,
  type HybridMeshLike,
  type TetMesh,
  type TetMeshLike,
} from '@tetkit/core';
import { cbrt, cellsWhere, log } from '@tetkit/core/internal';
import { tensorsAt, type MetricSource } from './source.js';
import { adjacencyOf, toUnitMesh } from './unit-mesh.js';
import { VertexMetric } from './vertex-metric.js';

/** How well a mesh fits a metric, by the measures of the Unstructured Grid Adaptation Working Group. */
export interface MetricFit {
  /** The share of the edges whose length in the metric is from 1/√2 to √2. */
  unitEdges: number;
  /** The least and greatest length of an edge in the metric. */
  length: { min: number; max: number };
  /** The tets' mean ratio in the metric: 1 if regular there, and 0 if flat or inverted. */
  meanRatio: { min: number; mean: number };
  /** The tet with the least, counted among the tets. */
  worstTet: number;
}

/** Lengths that differ by less than this share have the arithmetic mean as their logarithmic one, but for rounding. */
const NEARLY_EQUAL = 1e-6;

function logarithmicMean(a: number, b: number): number {
  return Math.abs(a - b) > NEARLY_EQUAL * a ? (a - b) / log(a / b) : (a + b) / 2;
}

/** The tets among a mesh's cells, by their corners, on all its points. */
function tetsOf(mesh: HybridMesh): TetMesh {
  const { points, pointData, cells, cellOffsets } = mesh;
  const chosen = cellsWhere(mesh, (_, type) => cellShape(type).linearType === CellType.tet);
  const tets = new Int32Array(4 * chosen.length);
  for (let at = 0; at < tets.length; at++) {
    tets[at] = cells[cellOffsets[chosen[at >> 2]] + (at & 3)];
  }
  return { points, tets, pointData };
}

/**
 * Measures a mesh's tets in a metric. An edge's length is the logarithmic mean of those in the tensors of its ends, and
 * a tet is measured in the tensor of its corner with the greatest determinant.
 *
 * @example
 * ```ts
 * import { metricFit } from '@tetkit/remesh';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * // Three edges are 1 long and three are √2 long, so all are near enough to 1.2.
 * console.log(metricFit(mesh, () => 1.2).unitEdges); // 1
 * ```
 */
export function metricFit(input: TetMeshLike | HybridMeshLike, source: MetricSource): MetricFit {
  const given = standardMesh(input);
  const mesh = 'tets' in given ? given : tetsOf(given);
  if (mesh.tets.length === 0) throw new TetkitError('no-volume', 'the mesh has no tets to measure');
  const { points, tets, scale } = toUnitMesh(mesh);
  const metric = new VertexMetric(points, tensorsAt(mesh, source, scale));
  const { starts, ends } = adjacencyOf(mesh);
  const length = { min: Infinity, max: 0 };
  let unit = 0;
  for (let a = 0; a + 1 < starts.length; a++) {
    for (let at = starts[a]; at < starts[a + 1]; at++) {
      const b = ends[at];
      if (b < a) continue;
      const own = logarithmicMean(metric.lengthFrom(points, a, b), metric.lengthFrom(points, b, a));
      length.min = Math.min(length.min, own);
      length.max = Math.max(length.max, own);
      if (own >= Math.SQRT1_2 && own <= Math.SQRT2) unit++;
    }
  }

  let min = Infinity;
  let sum = 0;
  let worstTet = 0;
  for (let at = 0; at < tets.length; at += 4) {
    const rating = metric.rate(points, tets[at], tets[at + 1], tets[at + 2], tets[at + 3]);
    const ratio = rating > 0 ? cbrt(rating * rating) : 0;
    sum += ratio;
    if (ratio < min) {
      min = ratio;
      worstTet = at / 4;
    }
  }
  const meanRatio = { min, mean: (4 * sum) / tets.length };
  return { unitEdges: (2 * unit) / ends.length, length, meanRatio, worstTet };
}
