import {
  boundingBox,
  boxDiagonal,
  TetkitError,
  type Box,
  type SurfaceLike,
  type TaskOptions,
  type TetMesh,
  type WithLengths,
} from '@tetkit/core';
import { checkpoint, requirePositive, standardArguments } from '@tetkit/core/internal';
import { measureTets } from '@tetkit/quality';
import { orientSurface } from '@tetkit/surface';
import type { Chart } from './chart.js';
import { fill, type Filled, type Limits } from './fill.js';
import { makeFrame } from './frame.js';
import { chartOfPatches, placementsOfCube } from './placements.js';
import { resolveSurface } from './resolve-surface.js';
import { requireSphere } from './surfaces.js';
import { requireRoom } from './tet-limit.js';
import { placeInWords } from './words.js';

/** Options of {@link meshMeccano}. Lengths are in model units. */
export interface MeccanoOptions extends TaskOptions {
  /** Cuboids that roughly make up the solid, in its own coordinates, joined by faces. Default: one cube, which is placed unaided. */
  cuboids?: readonly Box[];
  /** The mesh's boundary is within this of the surface, and the surface within this of it. If that cannot be reached, the warning `tolerance-missed` says so. Default: 0.1% of the diagonal. */
  epsilon?: number;
  /** Bisection goes on while a boundary edge is longer than this. Default: 10% of the diagonal. */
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
/** A mesh within the tolerance and of this {@link meanQuality} is taken at once. */
const GOOD_QUALITY = 0.68;
/** Otherwise the best of this many placements is, since each try is a whole meshing. More are tried only while there is no mesh. */
const PLACEMENTS_COMPARED = 2;

function limitsOf(options: MeccanoOptions, diagonal: number): Limits {
  return {
    epsilon: requirePositive('epsilon', options.epsilon ?? diagonal / 1000),
    size: requirePositive('size', options.size ?? diagonal / 10),
    maxTets: options.maxTets ?? 5_000_000,
  };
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

/** Fills charts in turn, and returns the result that is nearest to the tolerance, and then has the best tets. */
function bestOf(
  charts: (() => Chart)[],
  fillChart: (chart: Chart) => Filled,
  options: TaskOptions,
): Filled {
  const results: { filled: Filled; gap: number; quality: number }[] = [];
  let failure: unknown;
  for (const [tried, makeChart] of charts.entries()) {
    if (tried >= PLACEMENTS_COMPARED && results.length > 0) break;
    try {
      checkpoint(options, 'parametrising', 0);
      const filled = fillChart(makeChart());
      const quality = meanQuality(filled.mesh);
      if (!filled.gap && quality >= GOOD_QUALITY) return filled;
      results.push({ filled, gap: filled.gap?.distance ?? 0, quality });
    } catch (thrown) {
      // A later placement may need more tets than one that has fitted already.
      const isTooLarge = thrown instanceof TetkitError && thrown.code === 'limit-exceeded';
      if (!isBadPlacement(thrown) && !(isTooLarge && tried > 0)) throw thrown;
      failure ??= thrown;
    }
  }
  if (results.length === 0) throw failure;
  return results.sort((a, b) => a.gap - b.gap || b.quality - a.quality)[0].filled;
}

/**
 * Meshes a solid of genus 0 as the image of a few cuboids (Escobar et al. 2009), and keeps the map. Throws `not-converged`
 * if the mesh cannot be untangled, which cuboids that follow the solid's limbs will mend.
 *
 * @example
 * ```ts
 * import { validate } from '@tetkit/core';
 * import { convexHull } from '@tetkit/delaunay';
 * import { meshMeccano } from '@tetkit/meccano';
 *
 * const points = Float64Array.of(1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1);
 * const octahedron = convexHull(points);
 * const { tets, parameters } = meshMeccano(octahedron, { epsilon: 0.3, size: 2 });
 * // The same tets fill a cube, in which their points are the `parameters`.
 * console.log(validate({ points: parameters, tets }).valid); // true
 * ```
 */
export function meshMeccano(
  given: SurfaceLike,
  givenOptions: WithLengths<MeccanoOptions> = {},
): MeccanoMesh {
  const [input, options] = standardArguments(given, givenOptions);
  const oriented = orientSurface(input).surface;
  requireSphere(oriented);
  const frame = makeFrame(options.cuboids ?? [UNIT_CUBE]);
  const box = boundingBox(oriented.points);
  const limits = limitsOf(options, boxDiagonal(box));
  requireRoom(oriented, limits.size, limits.maxTets);
  const resolved = resolveSurface(oriented, limits.epsilon, options);
  const charts = options.cuboids
    ? [() => chartOfPatches(resolved.surface, frame, frame.points)]
    : placementsOfCube(resolved, frame);

  const { mesh, gap } = bestOf(
    charts,
    (chart) => fill(oriented, frame, chart, limits, options),
    options,
  );
  if (gap) {
    const [distance, epsilon] = [gap.distance, limits.epsilon].map((x) => Number(x.toPrecision(3)));
    options.onWarning?.({
      code: 'tolerance-missed',
      message: `the mesh and the surface are ${distance} apart at ${placeInWords(gap.place, limits.epsilon)}, where the tolerance is ${epsilon}; give each long limb a --cuboid, or use --method envelope`,
    });
  }
  return mesh;
}
