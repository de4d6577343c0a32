import { stepsInArena } from '#arena';
import { TetkitError, type PiecePlan, type WithLengths } from '@tetkit/core';
import {
  boxOfPiece,
  checkpoint,
  requireIds,
  resolveLengths,
  TETS_PER_PIECE,
} from '@tetkit/core/internal';
import { createSampler, fieldBounds, type FieldLike } from '@tetkit/fields';
import { mapWork, placeLattice } from '@tetkit/lattice/internal';
import { runJob } from '@tetkit/workers';
import type { StuffOptions } from './options.js';
import { IDS_PER_BLOCK, pieceSteps } from './piece.js';
import { CUBES_PER_BLOCK, TETS_PER_CUBE } from './portable/cube.js';
import { program } from './program.js';
import { rulesOf } from './rules.js';

/** Sampling a block of a formula, as a share of filling, measuring and writing a whole one. It only balances the pieces, and is a rough figure. */
const FORMULA_WORK = 0.05;

/** The same for a triangle soup, where each sample is a search of a tree. */
const SURFACE_WORK = 0.6;

/** Options of {@link planStuffing}. The limits on tets and memory are those of each piece. */
export interface StuffPlanOptions extends Omit<StuffOptions, 'graded' | 'bothSides' | 'seeds'> {
  /** Give each piece, as its `boundary`, its faces that are on the boundary of the whole. It doubles the halo. Default: false. */
  boundary?: boolean;
}

/**
 * Uniform {@link stuff} in pieces. It takes a fraction of a second at any size, and meshes nothing yet.
 *
 * @example
 * ```ts
 * import { streamPieces } from '@tetkit/core';
 * import { sphere } from '@tetkit/fields';
 * import { planStuffing, stuff } from '@tetkit/stuffing';
 *
 * const plan = planStuffing(sphere(1), { size: 0.3 });
 * let tets = 0;
 * for (const piece of streamPieces(plan, 3)) tets += piece.tets.length / 4;
 * console.log(tets === stuff(sphere(1), { size: 0.3 }).tets.length / 4); // true
 * ```
 */
export function planStuffing(
  input: FieldLike,
  givenOptions: WithLengths<StuffPlanOptions>,
): PiecePlan {
  const options = resolveLengths(givenOptions, () => givenOptions.bounds ?? fieldBounds(input));
  const { graded, bothSides, seeds }: StuffOptions = options;
  const rules = rulesOf(options);
  if (graded || bothSides || seeds || rules.quadrupleZero === 'refine') {
    throw new TetkitError(
      'bad-option',
      'a mesh in pieces cannot be graded, two-sided, grown from seeds or refined, since each of those needs the whole',
    );
  }
  const { field, placement } = placeLattice(input, options);
  const sampler = createSampler(field);
  checkpoint(options, 'planning', 0);
  const isSoup = typeof input !== 'function' && input.kind === 'surface';
  const map = mapWork(sampler, placement, isSoup ? SURFACE_WORK : FORMULA_WORK);
  const [i0, j0, k0, i1, j1, k1] = map.box;
  requireIds(IDS_PER_BLOCK * (i1 - i0) * (j1 - j0) * (k1 - k0));
  if (map.work.length === 0) {
    throw new TetkitError(
      'no-volume',
      'no part of the bounds is inside the shape; check that the field is negative inside',
    );
  }
  const work = map.work.reduce((a, b) => a + b, 0);
  return {
    size: placement.size,
    dihedral: rules.preset.bounds.dihedral,
    count: Math.ceil((work * CUBES_PER_BLOCK * TETS_PER_CUBE) / TETS_PER_PIECE),
    piece(index, count) {
      // A piece beyond the work gets an empty box.
      const own = boxOfPiece(map, index, count) ?? ([i0, j0, k0, i0, j0, k0] as const);
      const part = { ...rules, own, whole: map.box, boundary: options.boundary === true };
      return runJob(
        { ...program, prepare: () => sampler },
        {
          setup: field,
          steps: (scope) => stepsInArena(scope, (inner) => pieceSteps(inner, placement, part)),
        },
        options,
      );
    },
  };
}
