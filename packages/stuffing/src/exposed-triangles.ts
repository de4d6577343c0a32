import type { Surface, TaskOptions } from '@tetkit/core';
import { compactPoints, wallsOf } from '@tetkit/core/internal';
import { fillBand } from './band.js';
import type { Census } from './count-tets.js';

/** The boundary of the whole mesh is that of its band, less the band's inner side. */
export function exposedTriangles(census: Census, options: TaskOptions): Surface {
  const band = fillBand(census, { ...options, bothSides: false }).mesh;
  const points = band.points.finish();
  // A face of the inner side has no vertex on the surface.
  const onSurface = Uint8Array.from(band.signs.finish(), (sign) => Number(sign === 0));
  const compact = compactPoints({ points }, wallsOf(band.tets.finish(), onSurface).triangles);
  return { points: compact.points, triangles: compact.indices };
}
