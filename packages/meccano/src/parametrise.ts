import { distanceBetween } from '@tetkit/core/internal';
import type { Frame } from './frame.js';
import { placeByMeanValues } from './mean-values.js';
import type { Atlas, Path } from './patches.js';

/** Spreads the vertices of a path along its edge by their arc length, and writes them to `places`. */
function placePath(points: Float64Array, path: Path, frame: Frame, places: Float64Array): void {
  const { from, to, vertices } = path;
  const arcLengths = [0];
  for (let n = 1; n < vertices.length; n++) {
    arcLengths.push(arcLengths[n - 1] + distanceBetween(points, vertices[n], vertices[n - 1]));
  }
  const length = arcLengths[vertices.length - 1];
  for (const [n, v] of vertices.entries()) {
    for (let k = 0; k < 3; k++) {
      const start = frame.points[3 * from + k];
      places[3 * v + k] = start + (arcLengths[n] / length) * (frame.points[3 * to + k] - start);
    }
  }
}

/** Where each vertex of an atlas is on the meccano: paths by their arc length, and the rest by Floater's mean-value coordinates. */
export function parametrise(atlas: Atlas, frame: Frame): Float64Array {
  const places = new Float64Array(atlas.points.length);
  for (const path of atlas.paths) placePath(atlas.points, path, frame, places);
  const isFixed = new Uint8Array(places.length / 3);
  for (const { vertices } of atlas.paths) for (const v of vertices) isFixed[v] = 1;
  placeByMeanValues(atlas, isFixed, places);
  return places;
}
