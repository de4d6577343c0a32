import { boxDiagonal, type Box } from '@tetkit/core';
import { areaNormal, sequence } from '@tetkit/core/internal';
import { intersectSegment } from './intersect-segment.js';
import { windingNumber, type WindingTree } from './winding-number.js';
import { sampleByArea, spreadPoint, triangleAreas } from './triangle.js';

/** Options of {@link sampleWallThickness}. */
export interface WallThicknessOptions {
  /** How many points of the surface to measure at, spread by area. Default: 1000. */
  samples?: number;
  /** Walls thicker than this count as Infinity; a short reach is faster. Default: no limit. */
  reach?: number;
}

/** Crossings nearer than this share of the diagonal count as one. */
const RESOLUTION = 1e-7;

/**
 * The thickness of the solid behind points of its surface, in rising order: the distance along the
 * inward normal to where the solid ends. Points on faces buried in the solid are left out, and a
 * sheet with no solid behind it has thickness 0.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { buildWindingTree, sampleWallThickness, toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const [thinnest] = sampleWallThickness(buildWindingTree(cube));
 * console.log(thinnest.toFixed(2)); // 1.00
 * ```
 */
export function sampleWallThickness(
  tree: WindingTree,
  options: WallThicknessOptions = {},
): Float64Array {
  const { corners, boxes } = tree;
  const diagonal = boxDiagonal(Array.from(boxes.subarray(0, 6)) as [...Box]);
  const reach = Math.min(options.reach ?? Infinity, 2 * diagonal);
  // The resolution, as a fraction of a probe.
  const gap = (RESOLUTION * diagonal) / reach;
  const areas = triangleAreas(corners);
  const normal = new Float64Array(3);
  const start = new Float64Array(3);
  const found: number[] = [];
  sampleByArea(sequence(areas.length), areas, options.samples ?? 1000).forEach((t, n) => {
    const scale = -reach / areaNormal(corners, 9 * t, normal);
    spreadPoint(corners, 9 * t, n, start);
    const along = (fraction: number): Float64Array =>
      start.map((x, axis) => x + fraction * scale * normal[axis]);
    const solid = (fraction: number): boolean => {
      const [x, y, z] = along(fraction);
      return Math.abs(windingNumber(tree, x, y, z)) > 0.5;
    };
    const isBuried = solid(-gap);
    if (isBuried) return;
    if (!solid(gap)) {
      found.push(0);
      return;
    }
    const { fractions } = intersectSegment(tree, along(0), along(1));
    const exit = fractions.find((fraction) => fraction > gap && !solid(fraction + gap));
    found.push(exit === undefined ? Infinity : exit * reach);
  });
  return Float64Array.from(found).sort();
}
