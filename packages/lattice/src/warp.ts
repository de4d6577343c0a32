import { TetkitError } from '@tetkit/core';
import { LONG_DIRECTIONS } from './bcc.js';
import { isLiveCut } from './cuts.js';
import type { Lattice } from './lattice.js';

/** When a lattice point moves onto the surface (Labelle 2007, section 3.1.3). */
export interface WarpOptions {
  /** A cut within this share of a long edge from an end violates that end. From 0 to 0.5. */
  alphaLong: number;
  /** The same for short edges. */
  alphaShort: number;
  /** Never warp a point towards one that warps too, which improves some bounds. Default: false. */
  ordered?: boolean;
}

/*
 * A cut violates an end of its edge if it is too near it. A violation is stored as twice the cut's
 * index, plus which end that is.
 */
const INSIDE_END = 0;
const OUTSIDE_END = 1;
const NEITHER_END = -1;

/** No edge joins two points of one colour, and the lattice needs this many. */
const COLOURS = 4;

export function violatedEnd({ cuts }: Lattice, violation: number): number {
  return violation & 1 ? cuts.outside[violation >> 1] : cuts.inside[violation >> 1];
}

export function otherEnd(lattice: Lattice, violation: number): number {
  return violatedEnd(lattice, violation ^ 1);
}

/** Which end a cut violates, `fraction` of the way from the point `inside`. */
function endViolatedBy(fraction: number, alpha: number, inside: number): number {
  // With α = ½ a cut in the very middle must warp one end, or a tet could go flat (section 3.6). On a short edge that is the centre.
  if (fraction === 0.5 && alpha === 0.5) return inside & 1 ? INSIDE_END : OUTSIDE_END;
  if (fraction < alpha) return INSIDE_END;
  return 1 - fraction < alpha ? OUTSIDE_END : NEITHER_END;
}

/** The violations, sorted into `groups` lists by `groupOf`. */
export function findViolations(
  lattice: Lattice,
  options: WarpOptions,
  groups: number,
  groupOf: (point: number, violation: number) => number,
): Int32Array[] {
  const { inside, outside, directions, fractions } = lattice.cuts;
  const { alphaLong, alphaShort } = options;
  // Only the part of a list that is filled takes real memory.
  const lists = Array.from({ length: groups }, () => new Int32Array(inside.length));
  const counts = new Int32Array(groups);
  for (let cut = 0; cut < inside.length; cut++) {
    const alpha = directions[cut] < LONG_DIRECTIONS ? alphaLong : alphaShort;
    const end = endViolatedBy(fractions[cut], alpha, inside[cut]);
    if (end === NEITHER_END) continue;
    const violation = 2 * cut + end;
    const group = groupOf(end === OUTSIDE_END ? outside[cut] : inside[cut], violation);
    lists[group][counts[group]++] = violation;
  }
  return lists.map((list, group) => list.subarray(0, counts[group]));
}

/** From one end of its edge to a cut, in half cubes. */
function squaredDistance({ cuts }: Lattice, cut: number, end: number): number {
  const share = end === OUTSIDE_END ? 1 - cuts.fractions[cut] : cuts.fractions[cut];
  return share * share * (cuts.directions[cut] < LONG_DIRECTIONS ? 4 : 3);
}

/** Drops, in place, the violations whose cuts no longer count. */
function keepLive(lattice: Lattice, violations: Int32Array): Int32Array {
  let count = 0;
  for (let n = 0; n < violations.length; n++) {
    if (isLiveCut(lattice, violations[n] >> 1)) violations[count++] = violations[n];
  }
  return violations.subarray(0, count);
}

/** Moves each violated point to its nearest cut. No two of the points may be joined by a cut. */
function snap(lattice: Lattice, violations: Int32Array): void {
  const { signs, cutOf, cuts } = lattice;
  for (let n = 0; n < violations.length; n++) {
    const point = violatedEnd(lattice, violations[n]);
    const cut = violations[n] >> 1;
    const end = violations[n] & 1;
    if (signs[point] === 0) {
      const rival = cutOf[point] - 1;
      const gain = squaredDistance(lattice, rival, end) - squaredDistance(lattice, cut, end);
      // Ties go by direction, so that the choice does not depend on how the blocks are numbered.
      if (gain < 0 || (gain === 0 && cuts.directions[rival] < cuts.directions[cut])) continue;
    }
    signs[point] = 0;
    cutOf[point] = cut + 1;
  }
}

/** Corner or centre, and the parity of the cube's i + j + k. */
function colour(point: number): number {
  return (point & 1) + 2 * (((point >> 1) ^ (point >> 4) ^ (point >> 7)) & 1);
}

/** Outside points go first, but only towards inside points that are not violated themselves. */
function warpInOrder(lattice: Lattice, options: WarpOptions): void {
  const { inside } = lattice.cuts;
  let [ofInside, ofOutside] = findViolations(lattice, options, 2, (_, violation) => violation & 1);
  const violated = new Uint8Array(lattice.signs.length);
  for (;;) {
    for (const violation of ofInside) violated[inside[violation >> 1]] = 1;
    const ready = ofOutside.filter((violation) => !violated[inside[violation >> 1]]);
    if (ready.length === 0) break;
    snap(lattice, ready);
    for (const violation of ofInside) violated[inside[violation >> 1]] = 0;
    ofInside = keepLive(lattice, ofInside);
    ofOutside = keepLive(lattice, ofOutside);
  }
  snap(lattice, ofInside);
}

/** Points of one colour cannot affect each other, so the result does not depend on their order. */
function warpByColour(lattice: Lattice, options: WarpOptions): void {
  for (const violations of findViolations(lattice, options, COLOURS, colour)) {
    snap(lattice, keepLive(lattice, violations));
  }
}

/** Step 3 of section 3.1, changing `signs` and `cutOf`. */
export function warpInPlace(lattice: Lattice, options: WarpOptions): void {
  if (options.ordered) warpInOrder(lattice, options);
  else warpByColour(lattice, options);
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
  warpInPlace(warped, options);
  return warped;
}
