import { cellShape, type HalfFaces, type HybridMesh } from '@tetkit/core';
import { cbrt, crossOf, dot3, halfFaceCorners } from '@tetkit/core/internal';

/** A face as a finite-volume solver sees it. A quad is the fan of triangles round the mean of its corners. */
export class Face {
  /** x, y, z of the corners, and then of their mean. */
  readonly points = new Float64Array(15);
  count = 0;
  readonly centre = new Float64Array(3);
  /** The normal, out of the cell, as long as the face's area. */
  readonly area = new Float64Array(3);
  private readonly corners = new Int32Array(4);
  private readonly normal = new Float64Array(3);

  load(mesh: HybridMesh, table: HalfFaces, halfFace: number): void {
    const { points, centre, area, normal, corners } = this;
    const count = halfFaceCorners(mesh, table, halfFace, corners);
    this.count = count;
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      for (let n = 0; n < count; n++) {
        points[3 * n + k] = mesh.points[3 * corners[n] + k];
        sum += points[3 * n + k];
      }
      centre[k] = sum / count;
      points[12 + k] = centre[k];
      area[k] = 0;
    }
    if (count === 3) {
      crossOf(points, 0, 1, 2, area);
      for (let k = 0; k < 3; k++) area[k] /= 2;
    }
    if (count < 4) return;
    let weights = 0;
    centre.fill(0);
    for (let n = 0; n < 4; n++) {
      const next = (n + 1) % 4;
      const weight = crossOf(points, n, next, 4, normal);
      weights += weight;
      for (let k = 0; k < 3; k++) {
        area[k] += normal[k] / 2;
        centre[k] += (weight * (points[3 * n + k] + points[3 * next + k] - 2 * points[12 + k])) / 3;
      }
    }
    for (let k = 0; k < 3; k++) centre[k] = points[12 + k] + centre[k] / (weights || 1);
  }
}

/** What a finite-volume solver knows of each cell. */
export interface CellGeometry {
  centres: Float64Array;
  volumes: Float64Array;
  aspectRatios: Float64Array;
}

/** Takes each solid as the pyramids from its faces to the mean of their centres. */
export function cellGeometry(mesh: HybridMesh, table: HalfFaces): CellGeometry {
  const count = mesh.cellTypes.length;
  const centres = new Float64Array(3 * count);
  const volumes = new Float64Array(count);
  const aspectRatios = new Float64Array(count).fill(NaN);
  const faces = Array.from({ length: 6 }, () => new Face());
  const apex = new Float64Array(3);
  const rise = new Float64Array(3);
  const shadows = new Float64Array(3);
  for (let cell = 0; cell < count; cell++) {
    const faceCount = cellShape(mesh.cellTypes[cell]).faces.length;
    if (faceCount === 0) continue;
    apex.fill(0);
    shadows.fill(0);
    for (let f = 0; f < faceCount; f++) {
      faces[f].load(mesh, table, table.faceOffsets[cell] + f);
      for (let k = 0; k < 3; k++) apex[k] += faces[f].centre[k] / faceCount;
    }
    for (let f = 0; f < faceCount; f++) {
      const { centre, area } = faces[f];
      for (let k = 0; k < 3; k++) rise[k] = centre[k] - apex[k];
      const volume = dot3(area, 0, rise, 0) / 3;
      volumes[cell] += volume;
      for (let k = 0; k < 3; k++) {
        centres[3 * cell + k] += 0.75 * volume * rise[k];
        shadows[k] += Math.abs(area[k]);
      }
    }
    for (let k = 0; k < 3; k++) {
      centres[3 * cell + k] = apex[k] + centres[3 * cell + k] / (volumes[cell] || 1);
    }
    const [x, y, z] = shadows;
    const width = cbrt(Math.max(0, volumes[cell]));
    const flatness = Math.max(x, y, z) / Math.min(x, y, z);
    aspectRatios[cell] = Math.max(flatness, (x + y + z) / (6 * width * width)) || Infinity;
  }
  return { centres, volumes, aspectRatios };
}
