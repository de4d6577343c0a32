import { TetkitError, type Surface } from '@tetkit/core';
import { crossOf } from '@tetkit/core/internal';

/** The tets for each square of the size on the surface: at least, on a ball, and with room for a map that stretches. */
const [FEW_TETS, MANY_TETS] = [15, 60];

/** Throws `limit-exceeded`, with a size that would do, if boundary edges of that length are sure to pass the limit. */
export function requireRoom({ points, triangles }: Surface, size: number, maxTets: number): void {
  const normal = new Float64Array(3);
  let area = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    area += crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normal) / 2;
  }
  if (FEW_TETS * area > maxTets * size * size) {
    throw new TetkitError(
      'limit-exceeded',
      `the size needs more than the limit of ${maxTets.toLocaleString('en-US')} tets; use size ${Number(Math.sqrt((MANY_TETS * area) / maxTets).toPrecision(2))} or more, or raise the tet limit`,
    );
  }
}
