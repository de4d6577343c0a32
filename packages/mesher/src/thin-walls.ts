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

function twoDigits(value: number): number {
  return Number(value.toPrecision(2));
}

/** The size that keeps a wall of some thickness, for a message. */
function sizeToKeep(thickness: number, bounds: Box): string {
  const size = twoDigits(thickness / CUBES_PER_WALL);
  return `size ${size} (${twoDigits((100 * size) / boxDiagonal(bounds))}%)`;
}

export function inspectWalls(tree: WindingTree, size: number, bounds: Box): WallReport {
  // The samples rise in thickness.
  const samples = sampleWallThickness(tree, { reach: size });
  const walls = samples.filter((thickness) => thickness > 0);
  const thinCount = walls.filter((thickness) => thickness < size).length;
  if (thinCount <= NOTABLE_SHARE * walls.length) return { solid: walls.length > 0 };

  const nearlyThinnest = walls[Math.floor((NOTABLE_SHARE / 2) * walls.length)];
  const median = walls[thinCount >> 1];
  let advice =
    `${twoDigits((100 * thinCount) / samples.length)}% of the surface is on walls thinner than the size ${Number(size.toPrecision(3))}, ` +
    `which may get holes or vanish; ${sizeToKeep(nearlyThinnest, bounds)} would keep them`;
  // Walls that taper to nothing ask for a size that nobody can afford, so a milder one is named too.
  if (median > 2 * nearlyThinnest) advice += `, and ${sizeToKeep(median, bounds)} half of them`;
  return { solid: true, advice };
}
