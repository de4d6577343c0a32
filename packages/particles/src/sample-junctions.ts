import type { TaskOptions } from '@tetkit/core';
import { checkpoint, type IntList } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';
import { findCandidates } from './candidates.js';
import type { Crowd } from './crowd.js';
import type { Junction, Space } from './space.js';

// Gaps and reaches are shares of the local spacing. The paper gives none of these values.

/** The gap from a new particle to those on its junction and that junction's rim. A smaller one gives more particles. */
const OWN_GAP = 0.72;
/** The gap to any other particle. It is smaller, so that both sides of a thin layer get particles. */
const ANY_GAP = 0.6;
/** The gap that a candidate needs before it is projected, which saves most projections. */
const CANDIDATE_GAP = 0.8 * ANY_GAP;
/** No move may bring a particle nearer than this to another, which would make a short edge. */
const MOVE_GAP = 0.3;
/** How far particles push each other: a little over the spacing, so that neighbours still do. */
const REACH = 1.2;
/** The share of their overlap by which a particle is pushed by one on its junction or that junction's rim. More spreads them faster, but overshoots. */
const OWN_PUSH = 0.35;
/** The same for any other particle. It is weaker, so that near interfaces do not clear each other. */
const OTHER_PUSH = 0.1;
/** The shares of a push that are tried in turn, until one leads to a free place on the junction. */
const PUSH_SHARES = [1, 0.5, 0.25];
/** Rounds of pushing. More give rounder triangles, and take time in proportion. */
const RELAXATIONS = 10;
/** How far a candidate may be from its junction along each axis, in voxels. */
const CANDIDATE_REACH = 1.5;

/** The stage that progress reports name, for each dimension. */
const STAGES = ['points', 'curves', 'surfaces'];

/** Whether all the conditions of one junction hold on another, as those of a surface do on its curves. */
function bounds(lower: Junction, upper: Junction): boolean {
  return (
    lower === upper ||
    (upper.materials.every((material) => lower.materials.includes(material)) &&
      upper.sides.every((side, axis) => side === 0 || lower.sides[axis] === side))
  );
}

/** Lets the particles from `first` on push each other apart, and those before push them (Whitaker et al. 2008, section 2). */
function relax(space: Space, crowd: Crowd, homes: Junction[], first: number): void {
  const point = new Float64Array(3);
  const push = new Float64Array(3);
  const points = crowd.points.data;
  const spacings = crowd.spacings.data;
  for (let p = first; p < crowd.count; p++) {
    // Sum the pushes of the neighbours.
    for (let k = 0; k < 3; k++) point[k] = points[3 * p + k];
    const { data, length } = crowd.gather(point, REACH * spacings[p]);
    push.fill(0);
    for (let n = 0; n < length; n++) {
      const q = data[n];
      const reach = (REACH * (spacings[p] + spacings[q])) / 2;
      const squared = crowd.squaredDistanceTo(point, q);
      if (q === p || squared >= reach * reach || squared === 0) continue;
      const strength =
        (bounds(homes[q], homes[p]) ? OWN_PUSH : OTHER_PUSH) * (reach / Math.sqrt(squared) - 1);
      for (let k = 0; k < 3; k++) push[k] += strength * (point[k] - points[3 * q + k]);
    }

    // Move as far as there is room, and back onto the junction.
    for (const share of PUSH_SHARES) {
      for (let k = 0; k < 3; k++) point[k] = points[3 * p + k] + share * push[k];
      const isOnJunction = space.project(point, homes[p], spacings[p] / 2);
      if (!isOnJunction) continue;
      if (!crowd.hasRoom(point, MOVE_GAP * spacings[p], (q) => (q === p ? 0 : Infinity))) continue;
      points.set(point, 3 * p);
      break;
    }
    spacings[p] = space.sizeAt(points.subarray(3 * p, 3 * p + 3));
  }
  crowd.refile();
}

/** Adds a particle for each candidate that has room once it is projected, and adds its junction to `homes`. */
function seed(
  space: Space,
  crowd: Crowd,
  homes: Junction[],
  junctions: Junction[],
  { data, length }: IntList,
): void {
  const point = new Float64Array(3);
  const reach = CANDIDATE_REACH * Math.max(...space.spacing);
  for (let at = 0; at < length; at += 4) {
    const junction = junctions[data[at + 3]];
    for (let k = 0; k < 3; k++) point[k] = data[at + k] * space.spacing[k];
    const size = space.sizeAt(point);
    if (!crowd.hasRoom(point, CANDIDATE_GAP * size)) continue;
    const isOnJunction = space.project(point, junction, reach);
    if (!isOnJunction) continue;
    const gapTo = (q: number): number => (bounds(homes[q], junction) ? OWN_GAP : ANY_GAP) * size;
    if (!crowd.hasRoom(point, OWN_GAP * size, gapTo)) continue;
    crowd.add(point, size);
    homes.push(junction);
  }
}

/** Puts particles on the junctions of four materials, then of three, then of two, and relaxes each kind before the next. */
export function sampleJunctions(
  indicators: Indicators,
  space: Space,
  crowd: Crowd,
  skipped: number,
  options: TaskOptions,
): void {
  const { junctions, corners } = findCandidates(indicators, skipped);
  const homes: Junction[] = [];
  for (const [dimension, stage] of STAGES.entries()) {
    const first = crowd.count;
    checkpoint(options, stage, 0);
    seed(space, crowd, homes, junctions, corners[dimension]);
    if (dimension === 0) continue;
    for (let round = 1; round <= RELAXATIONS; round++) {
      checkpoint(options, stage, round / (RELAXATIONS + 1));
      relax(space, crowd, homes, first);
      // A second seeding fills the holes that relaxing has opened.
      if (round === RELAXATIONS >> 1) seed(space, crowd, homes, junctions, corners[dimension]);
    }
  }
}
