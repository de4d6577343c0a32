import {
  boundingBox,
  boxDiagonal,
  TetkitError,
  type Box,
  type Surface,
  type TaskOptions,
  type TetMesh,
} from '@tetkit/core';
import { checkpoint, requirePositive } from '@tetkit/core/internal';
import { measureTets } from '@tetkit/quality';
import { orientSurface } from '@tetkit/surface';
import { fill, type Limits } from './fill.js';
import { makeFrame } from './frame.js';
import { cutIntoPatches } from './patches.js';
import { requireSphere, subdivide } from './surfaces.js';
import { requireRoom } from './tet-limit.js';

/** Options of {@link meshMeccano}. Lengths are in model units. */
export interface MeccanoOptions extends TaskOptions {
  /** Cuboids that roughly make up the solid, in its own coordinates, joined by faces. Default: one cube. */
  cuboids?: readonly Box[];
  /** Bisection goes on until every vertex of the surface is this near the mesh's boundary, and the middle of every boundary face this near the surface. Smoothing may then add to that. Default: 0.1% of the diagonal. */
  epsilon?: number;
  /** It also goes on while a boundary edge is longer than this. Default: 10% of the diagonal. */
  size?: number;
  /** More tets than this are refused. Default: 5 million. */
  maxTets?: number;
}

/** The result of {@link meshMeccano}. */
export interface MeccanoMesh extends TetMesh {
  /** x, y, z of each point in the meccano. The same tets are positive there, so this is a map between the two solids. */
  parameters: Float64Array;
}

const UNIT_CUBE: Box = [0, 0, 0, 1, 1, 1];
/** A surface with fewer vertices is subdivided, so that the paths of the meccano's edges find room on it. */
const LEAST_VERTICES = 2000;
/**
 * The one cube is tried at these insets from the surface's box, as shares of its sides: first where its
 * corners are nearest to the body, and not to the tips of limbs.
 */
const INSETS = [0.25, 0.33, 0.18, 0.1];
/** Trying ends at this {@link meanQuality}, since each try is a whole meshing. If none reaches it, the best is kept. */
const GOOD_QUALITY = 0.7;

function limitsOf(options: MeccanoOptions, diagonal: number): Limits {
  return {
    epsilon: requirePositive('epsilon', options.epsilon ?? diagonal / 1000),
    size: requirePositive('size', options.size ?? diagonal / 10),
    maxTets: options.maxTets ?? 5_000_000,
  };
}

function withEnoughVertices(surface: Surface): Surface {
  let finer = surface;
  while (finer.points.length / 3 < LEAST_VERTICES) finer = subdivide(finer).surface;
  return finer;
}

/** Moves the corners of the unit cube to those of a box, less an inset on every side. */
function placeInBox(corners: Float64Array, box: Box, inset: number): Float64Array {
  return corners.map((coordinate, at) => {
    const axis = at % 3;
    const share = inset + (1 - 2 * inset) * coordinate;
    return box[axis] + share * (box[axis + 3] - box[axis]);
  });
}

/** The mean of 1 / condition number, which is 1 for regular tets. */
function meanQuality(mesh: TetMesh): number {
  const conditions = measureTets(mesh, 'condition');
  return conditions.reduce((sum, condition) => sum + 1 / (condition * conditions.length), 0);
}

/** Whether an error came from where the meccano was put, so that another place might do. */
function isBadPlacement(thrown: unknown): boolean {
  return thrown instanceof TetkitError && ['not-converged', 'bad-option'].includes(thrown.code);
}

/**
 * Meshes a solid of genus 0 as the image of a few cuboids (Escobar et al. 2009), and keeps the map. Throws `not-converged`
 * if the mesh cannot be untangled, which cuboids that follow the solid's limbs will mend.
 *
 * @example
 * ```ts
 * const { points, tets, parameters } = meshMeccano(surface);
 * ```
 */
export function meshMeccano(input: Surface, options: MeccanoOptions = {}): MeccanoMesh {
  const oriented = orientSurface(input).surface;
  requireSphere(oriented);
  const frame = makeFrame(options.cuboids ?? [UNIT_CUBE]);
  const box = boundingBox(oriented.points);
  const limits = limitsOf(options, boxDiagonal(box));
  requireRoom(oriented, limits.size, limits.maxTets);
  const surface = withEnoughVertices(oriented);
  const placements = options.cuboids
    ? [frame.points]
    : INSETS.map((inset) => placeInBox(frame.points, box, inset));

  let best: { mesh: MeccanoMesh; quality: number } | undefined;
  let failure: unknown;
  for (const places of placements) {
    try {
      checkpoint(options, 'parametrising', 0);
      const atlas = cutIntoPatches(surface, frame, places);
      const mesh = fill(surface, frame, atlas, limits, options);
      const quality = meanQuality(mesh);
      if (!best || quality > best.quality) best = { mesh, quality };
      if (quality >= GOOD_QUALITY) break;
    } catch (thrown) {
      if (!isBadPlacement(thrown)) throw thrown;
      failure = thrown;
    }
  }
  if (!best) throw failure;
  return best.mesh;
}
