import { boxDiagonal, type Box } from '@tetkit/core';
import { sizeWithin, tooManyTets } from '@tetkit/core/internal';
import type { LevelSet } from '@tetkit/fields';

/** The fewest tets of the hierarchy for each square of the size on the surface, as on thin plates. Refusing by this turns away no size that would fit. */
const FEW_TETS = 25;
/** The same with room for curvature. The suggested size goes by this, so that it is not refused in its turn. */
const MANY_TETS = 90;
/** A BCC lattice has this many tets for each cube. */
const TETS_PER_CUBE = 12;

/** The samples within a spacing of the surface fill a shell that is two spacings thick. */
function areaOf({ values, spacing: [h] }: LevelSet): number {
  let count = 0;
  for (let v = 0; v < values.length; v++) if (Math.abs(values[v]) < h) count++;
  return (count * h * h) / 2;
}

/** Throws `limit-exceeded`, with a size that would do, if refining the lattice of `coarsest` cubes in a box down to `size` is sure to pass the limit. */
export function requireRoom(
  set: LevelSet,
  box: Box,
  { size, coarsest, maxTets }: { size: number; coarsest: number; maxTets: number },
): void {
  const squares = areaOf(set) / (size * size);
  const countAt = (factor: number, perSquare: number): number =>
    (perSquare * squares) / (factor * factor) +
    [0, 1, 2].reduce(
      (count, k) => count * ((box[k + 3] - box[k]) / (factor * coarsest) + 2),
      TETS_PER_CUBE,
    );
  if (!(countAt(1, FEW_TETS) > maxTets)) return;
  const mostAt = (length: number): number => countAt(length / size, MANY_TETS);
  throw tooManyTets({ maxTets, enough: sizeWithin(maxTets, mostAt, size, boxDiagonal(box)) });
}
