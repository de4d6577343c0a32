import { TetkitError } from '@tetkit/core';
import {
  atOnce,
  inSlices,
  PLAIN_ENGINE,
  type Engine,
  type PortableKernel,
  type Slices,
} from '@tetkit/core/internal';
import type { Lattice } from './lattice.js';
import { isLiveCut } from './portable/queries.js';
import {
  COLOURS,
  findViolations,
  FIRST_COLOUR,
  INSIDE_END,
  markViolated,
  snapUnmarked,
  snapWanted,
  type Warping,
} from './portable/warp.js';

/** When a lattice point moves onto the surface (Labelle 2007, section 3.1.3). */
export interface WarpOptions {
  /** A cut within this share of a long edge from an end violates that end. From 0 to 0.5. */
  alphaLong: number;
  /** The same for short edges. */
  alphaShort: number;
  /** Never warp a point towards one that warps too, which improves some bounds. Default: false. */
  ordered?: boolean;
}

/** A pass over this many cuts takes about a millisecond. */
const CUTS_PER_SLICE = 0x10000;

function overCuts(
  engine: Engine,
  kernel: PortableKernel<Warping>,
  warping: Warping,
): Slices<number> {
  return inSlices(warping.violations.length, CUTS_PER_SLICE, engine.bind(kernel, warping));
}

/** Finds the violations of a lattice, and moves nothing yet. */
export function* beginWarping(
  engine: Engine,
  lattice: Lattice,
  options: WarpOptions,
): Slices<Warping> {
  const warping = {
    ...options,
    lattice,
    violations: engine.allocate(Uint8Array, lattice.cuts.inside.length),
    violated: engine.allocate(Uint8Array, options.ordered ? lattice.signs.length : 0),
    wanted: INSIDE_END,
  };
  yield* overCuts(engine, findViolations, warping);
  return warping;
}

/** Step 3 of section 3.1, changing `signs` and `cutOf`. */
export function* warpInPlace(engine: Engine, lattice: Lattice, options: WarpOptions): Slices {
  const warping = yield* beginWarping(engine, lattice, options);
  if (!options.ordered) {
    for (let colour = 0; colour < COLOURS; colour++) {
      yield* overCuts(engine, snapWanted, { ...warping, wanted: FIRST_COLOUR << colour });
    }
    return;
  }
  // Outside points go first, but only towards inside points that are not violated themselves.
  do {
    warping.violated.fill(0);
    yield* overCuts(engine, markViolated, warping);
  } while ((yield* overCuts(engine, snapUnmarked, warping)) > 0);
  yield* overCuts(engine, snapWanted, warping);
}

/**
 * The lattice with every point that is too near a cut moved onto it, and given the sign 0.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { cutPoints, sampleLattice, warpLattice } from '@tetkit/lattice';
 * import { PRESETS } from '@tetkit/stencils';
 *
 * const lattice = sampleLattice(sphere(1), { size: 0.4, origin: [0, 0, 0] });
 * const warped = warpLattice(lattice, PRESETS['min-dihedral']);
 * // A point that moves onto a cut removes all the cuts on its edges.
 * console.log(cutPoints(warped).length < cutPoints(lattice).length); // true
 * ```
 */
export function warpLattice(lattice: Lattice, options: WarpOptions): Lattice {
  if (![options.alphaLong, options.alphaShort].every((alpha) => alpha >= 0 && alpha <= 0.5)) {
    throw new TetkitError(
      'bad-option',
      `alphaLong and alphaShort must be from 0 to 0.5, not ${options.alphaLong} and ${options.alphaShort}`,
    );
  }
  if (lattice.cuts.inside.some((_, cut) => !isLiveCut(lattice, cut))) {
    throw new TetkitError(
      'bad-option',
      'the lattice is warped already; warp the one that sampleLattice returned',
    );
  }
  const warped = { ...lattice, signs: lattice.signs.slice(), cutOf: lattice.cutOf.slice() };
  atOnce(warpInPlace(PLAIN_ENGINE, warped, options));
  return warped;
}
