import type { EditableMesh, Surface } from '@tetkit/core';
import { buildBvh, nearestTriangleWithin } from '@tetkit/surface';
import { INNER } from './schedule.js';

/** The weights of a face's corners at the points where it is tried: its centroid, and the middle of each side. */
const SAMPLES = [
  [1 / 3, 1 / 3, 1 / 3],
  [0.5, 0.5, 0],
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
];

/** In the result of {@link facesOnSoup}, a face that is on no triangle. */
export const OFF_SOUP = -1;

/** For each half-face of a mesh, a triangle that it lies on, among some that have been inserted; or {@link OFF_SOUP}. */
export function facesOnSoup(mesh: EditableMesh, soup: Surface, snap: number): Int32Array {
  const { points, tets, opposite } = mesh;
  const triangleOf = new Int32Array(4 * mesh.slots).fill(OFF_SOUP);
  const bvh = buildBvh(soup);
  const reach = INNER.onSoupSnaps * snap;
  const isOn = new Uint8Array(mesh.vertexCount).map((_, v) =>
    Number(nearestTriangleWithin(bvh, points, 3 * v, reach) >= 0),
  );
  const point = new Float64Array(3);
  const placeAt = (h: number, weights: number[]): number => {
    point.fill(0);
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * tets[h ^ (corner + 1)];
      for (let k = 0; k < 3; k++) point[k] += weights[corner] * points[at + k];
    }
    return nearestTriangleWithin(bvh, point, 0, reach);
  };

  for (let h = 0; h < 4 * mesh.slots; h++) {
    if (!mesh.isSolid(h >> 2) || opposite[h] < h) continue;
    if (!(isOn[tets[h ^ 1]] && isOn[tets[h ^ 2]] && isOn[tets[h ^ 3]])) continue;
    if (SAMPLES.some((weights) => placeAt(h, weights) < 0)) continue;
    triangleOf[h] = bvh.order[placeAt(h, SAMPLES[0])];
    triangleOf[opposite[h]] = triangleOf[h];
  }
  return triangleOf;
}
