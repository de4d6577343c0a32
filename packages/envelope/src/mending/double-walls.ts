import type { Surface } from '@tetkit/core';
import { sequence, sortedFace, TripleTable } from '@tetkit/core/internal';
import { weld, type OrientedSurface } from '@tetkit/surface';
import { withTriangles } from './derive.js';

/**
 * The triangles that orienting has left out because they are given from both sides, each once. They are the walls
 * between solids that touch, and double-sided sheets.
 */
export function findDoubleWalls(input: Surface, oriented: OrientedSurface, snap: number): Surface {
  const { surface, parents } = weld(input, { tolerance: snap });
  const faces = new TripleTable(parents.length);
  const isNew = (t: number): boolean => {
    const [a, b, c] = surface.triangles.subarray(3 * t, 3 * t + 3);
    const count = faces.size;
    return sortedFace(faces, a, b, c, true) === count;
  };
  const kept = new Set(oriented.parents);
  const all = sequence(parents.length);
  all.filter((t) => kept.has(parents[t])).forEach(isNew);
  return withTriangles(surface, all.filter(isNew));
}
