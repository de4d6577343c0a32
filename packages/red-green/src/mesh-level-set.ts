import {
  boxDiagonal,
  TetkitError,
  type Box,
  type TaskOptions,
  type TetMesh,
  type WithLengths,
} from '@tetkit/core';
import {
  cbrt,
  checkpoint,
  growBox,
  requireBox,
  requireChoice,
  requirePositive,
  resolveLengths,
} from '@tetkit/core/internal';
import { clip, fieldBounds, flowByMeanCurvature, toLevelSet, type FieldLike } from '@tetkit/fields';
import { RedGreenHierarchy } from '@tetkit/lattice';
import { selectCandidate } from './candidate.js';
import { compress, COMPRESSIONS, limitsOf, type Compression } from './compress.js';
import { indicatorOf, INNER_LEVELS } from './indicator.js';
import { requireRoom } from './tet-limit.js';

/** Options of {@link meshLevelSet}. */
export interface RedGreenOptions extends TaskOptions {
  /** The width of the cubes at the surface, where it is flat. Those inside are up to four times as wide. Default: 5% of the diagonal. */
  size?: number;
  /** How often that may be halved where the surface is curved. Default: 2. */
  levels?: number;
  /** How the mesh is fitted to the surface. Default: `'optimise'`. */
  compression?: Compression;
  /** The box at which the shape is cut off. Default: the field's own. */
  bounds?: Box;
  /** More tets than this in the lattice, those outside the shape too, are refused. Default: 20 million. */
  maxTets?: number;
}

/** The result of {@link meshLevelSet}. */
export interface LevelSetMesh extends TetMesh {
  /** The size that was used. */
  size: number;
  /** The range of its dihedral angles, in degrees. */
  guarantee: { dihedral: readonly [number, number] };
}

/** The grid of the level set has about this many samples at most, which bounds its time and memory. */
const MAX_SAMPLES = 8e6;
/** It has at least this many spacings along the diagonal, so that a coarse mesh is still fitted to an accurate surface. */
const LEAST_SPACINGS = 80;
/** It has at most this many, since for a flat or long box the volume says little about the samples. */
const MOST_SPACINGS = 2000;
/** Distances are first found within this many spacings of the surface: enough for smoothing it. A wider band takes longer. */
const BAND = 6;
/** The grid reaches this many spacings beyond the box, which is room for that band, but no further than the size. */
const MARGIN = 8;
/** The smoothed distances reach this many of the coarsest cubes' widths from the surface: just beyond where the indicator looks. */
const DISTANCE_REACH = 0.65;

/** The spacing of the level set's grid: half the finest cubes' width, within the limits above. */
function gridSpacing(box: Box, size: number, levels: number): number {
  const diagonal = boxDiagonal(box);
  const volume = (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
  const wanted = Math.min(size / (2 << levels), diagonal / LEAST_SPACINGS);
  return Math.max(wanted, cbrt(volume / MAX_SAMPLES), diagonal / MOST_SPACINGS);
}

/**
 * Makes a coarse mesh that stands up to large deformation (Bridson, Teran, Molino and Fedkiw): its boundary is a
 * manifold, and neither a tet nor an inner edge lies wholly on it. Sharp edges are rounded off.
 *
 * @example
 * ```ts
 * import { validate } from '@tetkit/core';
 * import { sphere } from '@tetkit/fields';
 * import { meshLevelSet } from '@tetkit/red-green';
 *
 * const body = meshLevelSet(sphere(1), { size: 0.5, levels: 0 });
 * console.log(validate(body, { manifold: true }).valid); // true
 * ```
 */
export function meshLevelSet(
  field: FieldLike,
  givenOptions: WithLengths<RedGreenOptions> = {},
): LevelSetMesh {
  const options = resolveLengths(givenOptions, () => givenOptions.bounds ?? fieldBounds(field));
  const box = options.bounds ? requireBox('bounds', options.bounds) : fieldBounds(field);
  const compression = requireChoice('compression', options.compression ?? 'optimise', COMPRESSIONS);
  if (!box) throw new TetkitError('bad-option', 'the field is unbounded; give bounds');
  const size = requirePositive('size', options.size ?? 0.05 * boxDiagonal(box));
  const levels = requireChoice('levels', options.levels ?? 2, [0, 1, 2, 3, 4, 5]);
  const coarsest = size * (1 << INNER_LEVELS);
  const { maxTets = 20_000_000 } = options;

  // Sample the field as a signed distance on a grid.
  const spacing = gridSpacing(box, size, levels);
  const sampled = toLevelSet(options.bounds ? clip(field, box) : field, {
    ...options,
    bounds: growBox(box, Math.min(size, MARGIN * spacing)),
    spacing,
    reach: BAND * spacing,
  });
  requireRoom(sampled, box, { size, coarsest, maxTets });
  // One step of the flow takes out what the grid cannot resolve, and with it the noise in the curvatures.
  const set = flowByMeanCurvature(sampled, (spacing * spacing) / 6, DISTANCE_REACH * coarsest);

  // Refine a BCC lattice towards the surface.
  checkpoint(options, 'refining', 0);
  const hierarchy = new RedGreenHierarchy(growBox(box, coarsest / 2), coarsest, maxTets);
  hierarchy.refine(indicatorOf(set, size, levels));

  // Pick the tets that roughly fill the shape.
  checkpoint(options, 'selecting', 0);
  const candidate = selectCandidate(hierarchy, set);
  if (candidate.tets.length === 0) {
    throw new TetkitError(
      'no-volume',
      'no node of the lattice is well inside the shape; use a smaller size or more levels',
    );
  }

  // Press their boundary onto the surface.
  return {
    ...compress(candidate, set, compression, options),
    size,
    guarantee: { dihedral: limitsOf(compression).dihedral },
  };
}
