import { boxDiagonal, TetkitError, type Box, type TaskOptions, type TetMesh } from '@tetkit/core';
import {
  cbrt,
  checkpoint,
  distanceBetween,
  growBox,
  requireBox,
  requireChoice,
  requirePositive,
} from '@tetkit/core/internal';
import {
  clip,
  fieldBounds,
  flowByMeanCurvature,
  levelSetAt,
  principalCurvatures,
  toLevelSet,
  type FieldLike,
  type LevelSet,
} from '@tetkit/fields';
import { RedGreenHierarchy, type RefinementIndicator } from '@tetkit/lattice';
import { selectCandidate } from './candidate.js';
import { compress, COMPRESSIONS, limitsOf, type Compression } from './compress.js';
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

const INNER_LEVELS = 2;
const MAX_SAMPLES = 8e6;
/** A tet is refined while its width is over this many radii of curvature, 1 / (|k1| + |k2|). */
const MAX_BEND = 0.9;

/** Refines by distance down to the size, and by curvature beyond (Bridson et al., sections 5 and 6). */
function indicatorOf(set: LevelSet, size: number, levels: number): RefinementIndicator {
  const point = new Float64Array(15);
  return (corners, level) => {
    const width = (size * (1 << INNER_LEVELS)) / (1 << level);
    if (level >= INNER_LEVELS + levels) return false;
    point.set(corners);
    for (let k = 0; k < 3; k++) {
      point[12 + k] = (corners[k] + corners[3 + k] + corners[6 + k] + corners[9 + k]) / 4;
    }
    if (
      Math.abs(levelSetAt(set, point[12], point[13], point[14])) >
      distanceBetween(point, 0, 4) * (level < INNER_LEVELS ? 1.1 : 0.8)
    ) {
      return false;
    }
    if (level < INNER_LEVELS) return true;
    for (let at = 0; at < 15; at += 3) {
      const [x, y, z] = [0, 1, 2].map((k) => (point[at + k] + 2 * point[12 + k]) / 3);
      if (Math.abs(levelSetAt(set, x, y, z)) > width / 4) continue;
      const [first, second] = principalCurvatures(
        set,
        x,
        y,
        z,
        Math.max(1.5 * set.spacing[0], width / 2),
      );
      if (width * (Math.abs(first) + Math.abs(second)) > MAX_BEND) return true;
    }
    return false;
  };
}

/**
 * Makes a coarse mesh that stands up to large deformation (Bridson, Teran, Molino and Fedkiw): its boundary is a
 * manifold, and neither a tet nor an inner edge lies wholly on it. Sharp edges are rounded off.
 *
 * @example
 * ```ts
 * const body = meshLevelSet(fromSurface(surface), { size: 0.1 });
 * ```
 */
export function meshLevelSet(field: FieldLike, options: RedGreenOptions = {}): LevelSetMesh {
  const box = options.bounds ? requireBox('bounds', options.bounds) : fieldBounds(field);
  const compression = requireChoice('compression', options.compression ?? 'optimise', COMPRESSIONS);
  if (!box) throw new TetkitError('bad-option', 'the field is unbounded; give bounds');
  const size = requirePositive('size', options.size ?? 0.05 * boxDiagonal(box));
  const levels = requireChoice('levels', options.levels ?? 2, [0, 1, 2, 3, 4, 5]);
  const coarsest = size * (1 << INNER_LEVELS);
  const { maxTets = 2e7 } = options;
  const spacing = Math.max(
    Math.min(size / (2 << levels), boxDiagonal(box) / 80),
    cbrt(((box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2])) / MAX_SAMPLES),
    boxDiagonal(box) / 2000,
  );
  const sampled = toLevelSet(options.bounds ? clip(field, box) : field, {
    ...options,
    bounds: growBox(box, Math.min(size, 8 * spacing)),
    spacing,
    reach: 6 * spacing,
  });
  requireRoom(sampled, box, { size, coarsest, maxTets });
  // One step of the flow takes out what the grid cannot resolve, and with it the noise in the curvatures.
  const set = flowByMeanCurvature(sampled, (spacing * spacing) / 6, 0.65 * coarsest);
  checkpoint(options, 'refining', 0);
  const hierarchy = new RedGreenHierarchy(growBox(box, coarsest / 2), coarsest, maxTets);
  hierarchy.refine(indicatorOf(set, size, levels));
  checkpoint(options, 'selecting', 0);
  const candidate = selectCandidate(hierarchy, set);
  if (candidate.tets.length === 0) {
    throw new TetkitError(
      'no-volume',
      'no node of the lattice is well inside the shape; use a smaller size or more levels',
    );
  }
  return {
    ...compress(candidate, set, compression, options),
    size,
    guarantee: { dihedral: limitsOf(compression).dihedral },
  };
}
