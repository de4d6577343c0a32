import { boundaryFaces, type Surface, type TaskOptions } from '@tetkit/core';
import { compactPoints, pickRows, sequence } from '@tetkit/core/internal';
import { fillBand } from './band.js';
import type { Census } from './count-tets.js';

/** The boundary of the whole mesh is that of its band, less the band's inner side. */
export function exposedTriangles(census: Census, options: TaskOptions): Surface {
  const band = fillBand(census, { ...options, bothSides: false }).mesh;
  const points = band.points.finish();
  const { cells } = boundaryFaces({ points, tets: band.tets.finish() }).faces;
  // A face of the inner side has no vertex on the surface, so one corner tells which it is.
  const outer = sequence(cells.length / 3).filter((face) => band.signs.data[cells[3 * face]] === 0);
  const compact = compactPoints({ points }, pickRows(cells, 3, outer));
  return { points: compact.points, triangles: compact.indices };
}
