import type { Surface } from '@tetkit/core';
import { crossOf, tooManyTets } from '@tetkit/core/internal';

/** The fewest tets for each square of the size on the surface, as on a ball. Refusing by this turns away no size that would fit. */
const FEW_TETS = 15;
/** The same with room for a map that stretches. The suggested size goes by this, so that it is not refused in its turn. */
const MANY_TETS = 60;

/** Throws `limit-exceeded`, with a size that would do, if boundary edges of that length are sure to pass the limit. */
export function requireRoom({ points, triangles }: Surface, size: number, maxTets: number): void {
  const normal = new Float64Array(3);
  let area = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    area += crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normal) / 2;
  }
  if (FEW_TETS * area > maxTets * size * size) {
    throw tooManyTets({ maxTets, enough: Math.sqrt((MANY_TETS * area) / maxTets) });
  }
}
