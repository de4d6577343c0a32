import { TetkitError, type Box } from '@tetkit/core';
import { LONG_DIRECTIONS } from './bcc.js';
import { BLOCK_SPAN, coordinate, isLive, type Lattice } from './lattice.js';

/** When a lattice point moves onto the surface (Labelle 2007, section 3.1.3). */
export interface WarpOptions {
  /** A cut within this share of a long edge from an end violates that end. From 0 to 0.5. */
  alphaLong: number;
  /** The same for short edges. */
  alphaShort: number;
  /** Never warp a point towards one that warps too, which improves some bounds. Default: false. */
  ordered?: boolean;
}

/** A violation is twice a cut's index, plus 1 if the end that it violates is the outside one. */
function violatedEnd({ cuts }: Lattice, violation: number): number {
  return violation & 1 ? cuts.outside[violation >> 1] : cuts.inside[violation >> 1];
}

/** The violations, sorted into `groups` lists by `groupOf`. */
function findViolations(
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
    const t = fractions[cut];
    // With α = ½ a cut in the very middle must warp one end, or a tet could go flat (section 3.6).
    const end =
      t === 0.5
        ? alpha === 0.5
          ? 1 - (inside[cut] & 1)
          : -1
        : t < alpha
          ? 0
          : 1 - t < alpha
            ? 1
            : -1;
    if (end < 0) continue;
    const group = groupOf(end ? outside[cut] : inside[cut], 2 * cut + end);
    lists[group][counts[group]++] = 2 * cut + end;
  }
  return lists.map((list, group) => list.subarray(0, counts[group]));
}

function squaredDistance({ cuts }: Lattice, cut: number, fromOutside: number): number {
  const t = fromOutside ? 1 - cuts.fractions[cut] : cuts.fractions[cut];
  return t * t * (cuts.directions[cut] < LONG_DIRECTIONS ? 4 : 3);
}

/** Drops, in place, the violations whose cuts no longer count. */
function keepLive(lattice: Lattice, violations: Int32Array): Int32Array {
  let count = 0;
  for (let n = 0; n < violations.length; n++) {
    if (isLive(lattice, violations[n] >> 1)) violations[count++] = violations[n];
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

/** No edge joins two points of one colour: corner or centre, and the parity of i + j + k. */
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
    [ofInside, ofOutside] = [keepLive(lattice, ofInside), keepLive(lattice, ofOutside)];
  }
  snap(lattice, ofInside);
}

/**
 * Whether ordered warping of a region of a lattice does in a box within it, and two cubes round that, what it does to the whole.
 * Points at the region's rim may lack cuts, and doubt spreads from a point to each one that a cut between them violates.
 */
export function isWarpSettled(
  lattice: Lattice,
  options: WarpOptions,
  box: Box,
  region: Box,
  whole: Box,
): boolean {
  const [violations] = findViolations(lattice, options, 1, () => 0);
  const doubtful = new Uint8Array(lattice.signs.length);
  const isNear = (point: number, near: Box, reach: number): boolean =>
    near.every(
      (side, k) =>
        side === whole[k] ||
        (k < 3 ? 1 : -1) * (coordinate(lattice.blocks, point, k % 3) - BLOCK_SPAN * side) >= -reach,
    );
  for (const violation of violations) {
    const other = violatedEnd(lattice, violation ^ 1);
    if (!isNear(other, region, -3)) doubtful[other] = 1;
  }
  for (let hasSpread = true; hasSpread;) {
    hasSpread = false;
    for (const violation of violations) {
      const point = violatedEnd(lattice, violation);
      if (doubtful[point] || !doubtful[violatedEnd(lattice, violation ^ 1)]) continue;
      if (isNear(point, box, 4)) return false;
      doubtful[point] = 1;
      hasSpread = true;
    }
  }
  return true;
}

/** Step 3 of section 3.1, changing `signs` and `cutOf`. */
export function warpInPlace(lattice: Lattice, options: WarpOptions): void {
  if (options.ordered) return warpInOrder(lattice, options);
  for (const violations of findViolations(lattice, options, 4, colour)) {
    snap(lattice, keepLive(lattice, violations));
  }
}

/** The lattice with every point that is too near a cut moved onto it, and given the sign 0. */
export function warpLattice(lattice: Lattice, options: WarpOptions): Lattice {
  if (![options.alphaLong, options.alphaShort].every((alpha) => alpha >= 0 && alpha <= 0.5)) {
    throw new TetkitError(
      'bad-option',
      `alphaLong and alphaShort must be from 0 to 0.5, not ${options.alphaLong} and ${options.alphaShort}`,
    );
  }
  if (lattice.cuts.inside.some((_, cut) => !isLive(lattice, cut))) {
    throw new TetkitError(
      'bad-option',
      'the lattice is warped already; warp the one that sampleLattice returned',
    );
  }
  const warped = { ...lattice, signs: lattice.signs.slice(), cutOf: lattice.cutOf.slice() };
  warpInPlace(warped, options);
  return warped;
}
