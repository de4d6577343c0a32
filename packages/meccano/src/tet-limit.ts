import type { Surface } from '@tetkit/core';
import { crossOf, tooManyTets } from '@tetkit/core/internal';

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
    throw tooManyTets({ maxTets, enough: Math.sqrt((MANY_TETS * area) / maxTets) });
  }
}
