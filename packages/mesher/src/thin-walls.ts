import { boxDiagonal, type Box } from '@tetkit/core';
import { sampleWallThickness, type WindingTree } from '@tetkit/surface';

/** Thin parts with less than this share of the area, such as the tips of wedges, are not worth a message. */
const NOTABLE_SHARE = 0.01;
/** Warping takes up to a third of a cube from each side of a wall, which one of this many cubes survives. */
const CUBES_PER_WALL = 1.25;

/** What a size would do to the walls of a surface. */
export interface WallReport {
  /** Whether there is a solid behind any part of the surface. */
  solid: boolean;
  /** Words on the walls that are thinner than the size, if there are any. */
  advice?: string;
}

export function inspectWalls(tree: WindingTree, size: number, bounds: Box): WallReport {
  const samples = sampleWallThickness(tree, { reach: size });
  const walls = samples.filter((thickness) => thickness > 0);
  const thin = walls.filter((thickness) => thickness < size).length;
  if (thin <= NOTABLE_SHARE * walls.length) return { solid: walls.length > 0 };
  const round = (value: number): number => Number(value.toPrecision(2));
  const sizeFor = (rank: number): string => {
    const enough = round(walls[Math.floor(rank)] / CUBES_PER_WALL);
    return `size ${enough} (${round((100 * enough) / boxDiagonal(bounds))}%)`;
  };
  const lowest = (NOTABLE_SHARE / 2) * walls.length;
  // Walls that taper to nothing ask for a size that nobody can afford, so a milder one is named too.
  const milder =
    walls[thin >> 1] > 2 * walls[Math.floor(lowest)]
      ? `, and ${sizeFor(thin / 2)} half of them`
      : '';
  return {
    solid: true,
    advice:
      `${round((100 * thin) / samples.length)}% of the surface is on walls thinner than the size ${Number(size.toPrecision(3))}, ` +
      `which may get holes or vanish; ${sizeFor(lowest)} would keep them${milder}`,
  };
}
