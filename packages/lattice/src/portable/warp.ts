/*
 * Warping (Labelle 2007, section 3.1.3), as passes over ranges of cuts. A cut violates an end of its edge if it is too near it.
 * Which end that is cannot be foreseen, so arithmetic stands in for branches on it.
 */
import type { Double } from '@tetkit/core/internal';
import type { Lattice } from '../lattice.js';
import { LONG_DIRECTIONS } from './places.js';
import { isLiveCut } from './queries.js';

/** The bits of a violation that say which end it is; above them is one bit for each colour that this end may have. */
export const INSIDE_END = 1;
export const OUTSIDE_END = 2;
export const EITHER_END = 3;
export const FIRST_COLOUR = 4;

/** No edge joins two points of one colour, and the lattice needs this many. */
export const COLOURS = 4;

/** A lattice that is being warped. */
export interface Warping {
  lattice: Lattice;
  alphaLong: Double;
  alphaShort: Double;
  /** For each cut its violation, or 0. */
  violations: Uint8Array;
  /** In ordered warping: 1 for each inside point that is violated. */
  violated: Uint8Array;
  /** The bit of the violations that {@link snapWanted} takes. */
  wanted: number;
}

/** Corner or centre, and the parity of the cube's i + j + k. */
function colourOf(point: number): number {
  return (point & 1) + 2 * (((point >> 1) ^ (point >> 4) ^ (point >> 7)) & 1);
}

/** Which end a cut violates, `fraction` of the way from the point `inside`; 0 for neither. */
function endViolatedBy(fraction: Double, alpha: Double, inside: number): number {
  // With α = ½ a cut in the very middle must warp one end, or a tet could go flat (section 3.6). On a short edge that is the centre.
  if (fraction === 0.5 && alpha === 0.5) return inside & 1 ? INSIDE_END : OUTSIDE_END;
  return INSIDE_END * Number(fraction < alpha) + OUTSIDE_END * Number(1 - fraction < alpha);
}

export function violatedEnd(lattice: Lattice, cut: number, violation: number): number {
  const inside = lattice.cuts.inside[cut];
  return inside + ((violation >> 1) & 1) * (lattice.cuts.outside[cut] - inside);
}

export function findViolations(warping: Warping, from: number, to: number): number {
  const { lattice, violations, alphaLong, alphaShort } = warping;
  const { inside, directions, fractions } = lattice.cuts;
  for (let cut = from; cut < to; cut++) {
    const alpha = directions[cut] < LONG_DIRECTIONS ? alphaLong : alphaShort;
    const end = endViolatedBy(fractions[cut], alpha, inside[cut]);
    violations[cut] =
      Number(end !== 0) * (end | (FIRST_COLOUR << colourOf(violatedEnd(lattice, cut, end))));
  }
  return 0;
}

/** From one end of its edge to a cut, in half cubes. */
function squaredDistance(lattice: Lattice, cut: number, violation: number): Double {
  const { fractions, directions } = lattice.cuts;
  const share = ((violation >> 1) & 1) - fractions[cut];
  return share * share * (3 + Number(directions[cut] < LONG_DIRECTIONS));
}

/** Moves a violated point to its cut, unless it has been moved to a nearer one. */
function snap(lattice: Lattice, cut: number, violation: number): void {
  const { signs, cutOf, cuts } = lattice;
  const point = violatedEnd(lattice, cut, violation);
  if (signs[point] === 0) {
    const rival = cutOf[point] - 1;
    const gain =
      squaredDistance(lattice, rival, violation) - squaredDistance(lattice, cut, violation);
    // Ties go by direction, so that the choice does not depend on how the blocks are numbered.
    if (gain < 0 || (gain === 0 && cuts.directions[rival] < cuts.directions[cut])) return;
  }
  signs[point] = 0;
  cutOf[point] = cut + 1;
}

/** Warps the ends of the violations that have the wanted bit. No cut joins two such points, so the result does not depend on their order. */
export function snapWanted(warping: Warping, from: number, to: number): number {
  const { lattice, violations, wanted } = warping;
  for (let cut = from; cut < to; cut++) {
    const violation = violations[cut];
    if ((violation & wanted) === 0) continue;
    const other = violatedEnd(lattice, cut, violation ^ EITHER_END);
    if (lattice.signs[other] !== 0) snap(lattice, cut, violation);
  }
  return 0;
}

/** Drops the violations whose cuts no longer count, and marks the inside points that are still violated. */
export function markViolated(warping: Warping, from: number, to: number): number {
  const { lattice, violations, violated } = warping;
  for (let cut = from; cut < to; cut++) {
    if (violations[cut] === 0) continue;
    if (!isLiveCut(lattice, cut)) violations[cut] = 0;
    else if (violations[cut] & INSIDE_END) violated[lattice.cuts.inside[cut]] = 1;
  }
  return 0;
}

/** Warps the violated ends of the cuts whose inside points are not marked, and returns how many those are. */
export function snapUnmarked(warping: Warping, from: number, to: number): number {
  const { lattice, violations, violated } = warping;
  let count = 0;
  for (let cut = from; cut < to; cut++) {
    if (violations[cut] === 0 || violated[lattice.cuts.inside[cut]] === 1) continue;
    snap(lattice, cut, violations[cut]);
    count++;
  }
  return count;
}
