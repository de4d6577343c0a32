import { TetkitError } from '@tetkit/core';
import { distanceBetween, nextSide } from '@tetkit/core/internal';
import type { Comparison, Condition } from '@tetkit/fields';
import { Gauge, type Reading } from './gauge.js';
import { layOut } from './layout.js';
import { longestSide } from './normals.js';
import { NAMING, type Accuracy } from './schedule.js';
import { snapBorders } from './snap-borders.js';
import type { SplitSurface } from './split-surface.js';

/** With normals in it, a comparison can have two roots on an edge, one for each side. Each takes a round of cuts. */
const CUT_ROUNDS = 2;
/** Triangles within this many times `epsilon` of a border are looked at for snapping. Where they end is then too far off to pass for a crease. */
const SNAPPING_REACH = 3;
const CENTROID = [1 / 3, 1 / 3, 1 / 3];

/**
 * What is known of a comparison on a triangle. `level`: its two sides are equal throughout. `crossed`: its border
 * is nearly straight there, if it is there at all. `unclear`: the triangle must be halved.
 */
type Verdict = 'holds' | 'fails' | 'level' | 'crossed' | 'unclear';

const isMixed = ({ signs }: Reading): boolean => signs.includes(-1) && signs.includes(1);

/** The verdict of corners that do not disagree. */
function byCorners({ signs }: Reading): Verdict {
  if (signs.includes(-1)) return 'holds';
  return signs.includes(1) ? 'fails' : 'level';
}

/** Judges a triangle on which the margin is not linear, and may be 0. */
function judgeCurved(gauge: Gauge, t: number, reading: Reading, variation: number): Verdict {
  const { epsilon, diagonal } = gauge.accuracy;
  const { margins, slope } = reading;
  const length = gauge.lengthOf(t);
  if (length <= NAMING.leastInEpsilons * epsilon) return 'crossed';
  if (length > NAMING.sampledLength * diagonal) return 'unclear';
  if (margins.every(Number.isNaN)) return 'fails';
  const bend = gauge.bendOn(t, reading);
  const change = Math.max(...margins) - Math.min(...margins);
  const mayHideMore =
    variation > NAMING.hiddenVariation * (slope * length + bend) && variation < Infinity;
  const jumps = mayHideMore || !(change <= NAMING.steepestChange * slope * length);
  if (jumps && length <= NAMING.jumpInEpsilons * epsilon) return 'crossed';
  if (mayHideMore) return 'unclear';
  // Intervals are slow to clear a surface that runs close beside the border's own, and say nothing where the margin may be no number.
  if (
    (reading.isTangent || !(variation < Infinity)) &&
    !isMixed(reading) &&
    margins.every((margin) => Math.abs(margin) > 2 * bend)
  ) {
    return byCorners(reading);
  }
  const slopeAlong = change / length;
  const sag = Math.min(NAMING.sagByLength * length, NAMING.sagInEpsilons * epsilon);
  return bend <= sag * slopeAlong ? 'crossed' : 'unclear';
}

function judge(gauge: Gauge, t: number): Verdict {
  const [low, high] = gauge.rangeOn(t);
  if (high < 0) return 'holds';
  if (low > 0) return 'fails';
  if (low === high) return 'level';
  const reading = gauge.read(t);
  if (gauge.comparison.isLinear) return isMixed(reading) ? 'crossed' : byCorners(reading);
  return judgeCurved(gauge, t, reading, high - low);
}

/**
 * The verdict on a given triangle if it is a facet of the border's own surface. It stands for the curved surface through
 * its corners, however it has been cut, so `hypot(x, y) > 4.99` takes the whole of a coarse cylinder of radius 5.
 */
function judgeFacet(gauge: Gauge, root: number): Verdict | undefined {
  const [low, high] = gauge.rangeOn(root);
  if (high < 0) return 'holds';
  if (low > 0) return 'fails';
  const reading = gauge.read(root);
  return reading.isFacet && !isMixed(reading) ? byCorners(reading) : undefined;
}

/** Halves triangles until there is a verdict on each. */
function resolve(gauge: Gauge, among: number[]): Record<Verdict, number[]> {
  const { surface } = gauge;
  const found: Record<Verdict, number[]> = {
    holds: [],
    fails: [],
    level: [],
    crossed: [],
    unclear: [],
  };
  const facets = new Map<number, Verdict | undefined>();
  for (const t of among) {
    const root = surface.rootOf(t);
    if (!gauge.comparison.isLinear && !facets.has(root)) facets.set(root, judgeFacet(gauge, root));
    found[facets.get(root) ?? 'unclear'].push(t);
  }
  while (found.unclear.length > 0) {
    const leaves = surface.leavesOf(found.unclear);
    found.unclear = [];
    for (const t of leaves) found[judge(gauge, t)].push(t);
    for (const t of found.unclear) {
      const side = longestSide(surface.points, surface.triangles, t);
      surface.mark(surface.triangles[side], surface.triangles[nextSide(side)], 1 / 2);
    }
    surface.splitMarked();
    if (surface.count - surface.givenCount > NAMING.maxNewTriangles) {
      throw new TetkitError(
        'limit-exceeded',
        'the border of a patch is too long to follow; use a simpler condition or a larger epsilon',
      );
    }
  }
  return found;
}

/** Splits the sides of a triangle where the border crosses them. */
function markRoots(gauge: Gauge, t: number, isOnBorder: (v: number) => boolean): void {
  const { surface } = gauge;
  const { signs } = gauge.read(t);
  for (let k = 0; k < 3; k++) {
    const a = surface.triangles[3 * t + k];
    const b = surface.triangles[nextSide(3 * t + k)];
    if (signs[k] * signs[(k + 1) % 3] >= 0 || (isOnBorder(a) && isOnBorder(b))) continue;
    const share = gauge.rootOn(t, k, signs[k] < 0);
    const fromEnd = Math.min(share, 1 - share) * distanceBetween(surface.points, a, b);
    if (fromEnd > gauge.accuracy.rounding / 2) surface.mark(a, b, share);
  }
}

/** Cuts some triangles along the border, and returns the pieces on which the comparison holds. */
function cut(gauge: Gauge, crossed: number[]): number[] {
  const { surface } = gauge;
  const firstRoot = surface.pointCount;
  for (let round = 0; round < CUT_ROUNDS; round++) {
    for (const t of surface.leavesOf(crossed)) markRoots(gauge, t, (v) => v >= firstRoot);
    if (!surface.splitMarked()) break;
  }
  return surface.leavesOf(crossed).filter((t) => {
    const reading = gauge.read(t);
    // The corners are surer than the centroid, which may lie between a chord and its arc.
    const verdict = isMixed(reading) ? 'level' : byCorners(reading);
    return verdict === 'level' ? gauge.holds(gauge.marginAt(t, CENTROID)) : verdict === 'holds';
  });
}

/** Whether a comparison holds on the triangles where its sides are equal but for rounding. They get one answer, or a face would be speckled. */
function holdsOnLevel(gauge: Gauge, level: number[]): boolean {
  if (!gauge.comparison.isStrict) return true;
  let sum = 0;
  for (const t of level) {
    for (const margin of gauge.read(gauge.surface.rootOf(t)).margins) {
      sum += margin * gauge.surface.areaOf(t);
    }
  }
  return sum < 0;
}

function without(surface: SplitSurface, among: number[], taken: number[]): number[] {
  const isTaken = new Uint8Array(surface.count);
  for (const t of surface.leavesOf(taken)) isTaken[t] = 1;
  return surface.leavesOf(among).filter((t) => !isTaken[t]);
}

/** A surface that is being named. */
export interface Selecting {
  surface: SplitSurface;
  accuracy: Accuracy;
  /** The patch of each triangle, as of before the present condition. Borders snap to theirs too. */
  patches: Int32Array;
  /** Set when a comparison has lost all its triangles to snapping. */
  wasTooNarrow?: boolean;
}

function selectByComparison(state: Selecting, comparison: Comparison, among: number[]): number[] {
  const { surface, accuracy } = state;
  const gauge = new Gauge(surface, comparison, accuracy);
  const { holds, level, crossed } = resolve(gauge, among);
  const held = surface.leavesOf(
    holds.concat(holdsOnLevel(gauge, level) ? level : [], cut(gauge, crossed)),
  );
  const leaves = surface.leavesOf(among);
  if (held.length === 0 || held.length === leaves.length) return held;

  const isHeld = new Uint8Array(surface.count);
  for (const t of held) isHeld[t] = 1;
  // Snapping reaches only so far from a border that has been cut. One between given triangles may be anywhere.
  const near = leaves.filter((t) => {
    if (crossed.length === 0) return true;
    const [low, high] = gauge.rangeOn(t, SNAPPING_REACH * accuracy.epsilon);
    return !(low > 0 || high < 0);
  });
  const isSelected = new Uint8Array(near.length).map((_, n) => isHeld[near[n]]);
  const layout = layOut(surface, accuracy.creaseCosine, surface.inherit(state.patches), near);
  snapBorders(layout, isSelected, accuracy.epsilon);
  for (let n = 0; n < near.length; n++) isHeld[near[n]] = isSelected[n];
  const snapped = leaves.filter((t) => isHeld[t]);
  state.wasTooNarrow ||= snapped.length === 0;
  return snapped;
}

/**
 * Cuts some triangles along the border of a condition, and returns the triangles on which it holds. Those may have
 * children. Each comparison cuts and snaps only where the earlier ones have left the answer open.
 */
export function select(state: Selecting, condition: Condition, among: number[]): number[] {
  switch (condition.kind) {
    case 'constant':
      return condition.holds ? among : [];
    case 'not':
      return without(state.surface, among, select(state, condition.part, among));
    case 'and':
      return select(state, condition.parts[1], select(state, condition.parts[0], among));
    case 'or': {
      const first = select(state, condition.parts[0], among);
      return first.concat(select(state, condition.parts[1], without(state.surface, among, first)));
    }
    case 'comparison':
      return selectByComparison(state, condition, among);
  }
}
