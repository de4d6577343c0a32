import type { HybridMeshLike, TetMeshLike } from '@tetkit/core';
import { atan2, checkedHybridMesh, dot3, matchFaces, normalize3 } from '@tetkit/core/internal';
import { cellGeometry, Face } from './finite-volume-geometry.js';
import type { MeasureInfo } from './measures.js';
import { startSummary, type SummaryOptions } from './report.js';
import type { MeasureSummary } from './summary.js';

/** The measures of a mesh that finite-volume solvers go by, as OpenFOAM's `checkMesh` defines them. */
export interface FiniteVolumeMeasures<Value> {
  /** The angle in degrees between a face's normal and the line between its cells' centres. Over 70 is severe, and 90 fails. */
  nonOrthogonality: Value;
  /** How far from a face's centre that line passes, over the face's reach in that direction. Over 4 fails. */
  skewness: Value;
  /** The smaller volume at a face over the larger. Under 0.01 is poor. */
  volumeRatio: Value;
  /** The ratio of a cell's shadows along the axes, or of its surface to that of a cube of its volume if that is more. Over 1000 fails. */
  cellAspectRatio: Value;
}

/** A face reaches at least this share of the distance between its cells' centres. A boundary face has a mirrored cell. */
const LEAST_REACH = 0.2;

const offset = /* @__PURE__ */ new Float64Array(3);

/** @param line - From the cell's centre to that of the other cell. */
function skewnessOf(face: Face, toFace: Float64Array, line: Float64Array): number {
  const { area, points, centre } = face;
  const share = dot3(area, 0, toFace, 0) / dot3(area, 0, line, 0);
  if (!Number.isFinite(share)) return Infinity;
  for (let k = 0; k < 3; k++) offset[k] = toFace[k] - share * line[k];
  const distance = normalize3(offset);
  let reach = LEAST_REACH * Math.sqrt(dot3(line, 0, line, 0));
  for (let n = 0; n < face.count; n++) {
    let along = 0;
    for (let k = 0; k < 3; k++) along += offset[k] * (points[3 * n + k] - centre[k]);
    reach = Math.max(reach, Math.abs(along));
  }
  return distance / reach;
}

function degreesBetween(u: Float64Array, v: Float64Array): number {
  const cosine = dot3(u, 0, v, 0) / Math.sqrt(dot3(u, 0, u, 0)) / Math.sqrt(dot3(v, 0, v, 0)) || 0;
  return (atan2(Math.sqrt(Math.max(0, 1 - cosine * cosine)), cosine) * 180) / Math.PI;
}

/**
 * For each cell, the worst value of each measure on its faces. It is NaN for cells that are not solid. Second-order cells are measured by their corners.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { finiteVolumeMeasures } from '@tetkit/quality';
 *
 * const { nonOrthogonality } = finiteVolumeMeasures(hybridBlock(2, ['hexahedron']));
 * console.log(nonOrthogonality.length, nonOrthogonality[0].toFixed(1)); // 8 0.0
 * ```
 */
export function finiteVolumeMeasures(
  input: HybridMeshLike | TetMeshLike,
): FiniteVolumeMeasures<Float64Array> {
  const mesh = checkedHybridMesh(
    'tets' in input ? { points: input.points, tets: input.tets } : input,
  );
  const table = matchFaces(mesh);
  const { centres, volumes, aspectRatios } = cellGeometry(mesh, table);
  const filled = (value: number): Float64Array =>
    aspectRatios.map((ratio) => (Number.isNaN(ratio) ? NaN : value));
  const nonOrthogonality = filled(0);
  const skewness = filled(0);
  const volumeRatio = filled(1);
  const face = new Face();
  const toFace = new Float64Array(3);
  const line = new Float64Array(3);
  for (let h = 0; h < table.opposite.length; h++) {
    const twin = table.opposite[h];
    if (twin > h) continue;
    face.load(mesh, table, h);
    if (face.count < 3) continue;
    const cell = table.cellOf[h];
    for (let k = 0; k < 3; k++) toFace[k] = face.centre[k] - centres[3 * cell + k];
    if (twin < 0) {
      const mirror = (2 * dot3(face.area, 0, toFace, 0)) / dot3(face.area, 0, face.area, 0);
      for (let k = 0; k < 3; k++) line[k] = mirror * face.area[k];
      skewness[cell] = Math.max(skewness[cell], skewnessOf(face, toFace, line));
      continue;
    }
    const other = table.cellOf[twin];
    for (let k = 0; k < 3; k++) line[k] = centres[3 * other + k] - centres[3 * cell + k];
    const angle = degreesBetween(face.area, line);
    const skew = skewnessOf(face, toFace, line);
    const smaller = Math.min(volumes[cell], volumes[other]);
    const ratio = smaller > 0 ? smaller / Math.max(volumes[cell], volumes[other]) : 0;
    for (let side = 0; side < 2; side++) {
      const own = side === 0 ? cell : other;
      nonOrthogonality[own] = Math.max(nonOrthogonality[own], angle);
      skewness[own] = Math.max(skewness[own], skew);
      volumeRatio[own] = Math.min(volumeRatio[own], ratio);
    }
  }
  return { nonOrthogonality, skewness, volumeRatio, cellAspectRatio: aspectRatios };
}

/**
 * Sums up {@link finiteVolumeMeasures} over the solid cells. The worst values are those that `checkMesh` prints;
 * the means are over each cell's worst face, where its own are over all faces.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { finiteVolumeReport } from '@tetkit/quality';
 *
 * const { nonOrthogonality } = finiteVolumeReport(hybridBlock(2, ['prism']));
 * console.log(nonOrthogonality.max.toFixed(1)); // 26.6
 * ```
 */
export function finiteVolumeReport(
  mesh: HybridMeshLike | TetMeshLike,
  options: SummaryOptions = {},
): FiniteVolumeMeasures<MeasureSummary> {
  const measures = finiteVolumeMeasures(mesh);
  const one = new Float64Array(1);
  function summarize(
    name: keyof typeof measures,
    bad: MeasureInfo['bad'],
    high: number,
  ): MeasureSummary {
    const info = { description: name, perTet: 1, bad };
    const summary = startSummary(info, [0, high], { bins: 20, ...options });
    measures[name].forEach((value, cell) => {
      if (!Number.isNaN(value)) summary.add(cell, one.fill(value));
    });
    return summary.finish();
  }
  return {
    nonOrthogonality: summarize('nonOrthogonality', 'high', 90),
    skewness: summarize('skewness', 'high', 4),
    volumeRatio: summarize('volumeRatio', 'low', 1),
    cellAspectRatio: summarize('cellAspectRatio', 'high', 1000),
  };
}
