import type { Energy } from './newton-step.js';

/** What one round of adapting allows. Lengths are in the metric, and a rating is a mean ratio to the power 3/2. */
export interface Round {
  /** Edges longer than this are split. */
  splitAbove: number;
  /** Edges shorter than this are collapsed. */
  collapseBelow: number;
  /** No collapse makes an edge longer than this, or else than the longest that its vertex has. */
  longest: number;
  /** No split puts its vertex nearer than this to another. It would only be collapsed again. */
  leastGap: number;
  /** An edit that is made for a length may lower the worst rating at it to this. */
  floor: number;
  /** A split may also lower the worst rating at it to this share. */
  splitShare: number;
  /** Tets that are rated below this are flipped. */
  flipBelow: number;
  /** A step that is shorter than this is not taken, so that settled parts cost nothing. */
  leastStep: number;
  energy: Energy;
}

/** The rounds that bring the number of vertices near to what the metric asks for. */
export const SIZING: Round = {
  splitAbove: 1.6,
  collapseBelow: 0.62,
  longest: 1.6,
  leastGap: 0.55,
  floor: 0.15,
  splitShare: 0.05,
  flipBelow: 0.25,
  leastStep: 0.1,
  energy: { power: 1, lengthWeight: 0 },
};

/** The rounds that bring edges within the unit range, and keep the tets good. */
export const FITTING: Round = {
  splitAbove: Math.SQRT2,
  collapseBelow: Math.SQRT1_2,
  longest: 1.5,
  leastGap: 0.4,
  floor: 0.35,
  splitShare: 1,
  flipBelow: 0.55,
  leastStep: 0.07,
  energy: { power: 2, lengthWeight: 1.3 },
};

/** The other numbers of the schedule. All were chosen by trial. */
export const ADAPTING = {
  /** Each round halves the long edges, so this many are enough for any metric within the limit on tets. */
  maxSizingRounds: 40,
  /** Sizing ends when a round splits and collapses fewer edges than this share of the tets. */
  settledShare: 0.1,
  /** Flips in sizing may make edges as long as the longest that was split, times this for each round so far. So flips and splits cannot undo each other for ever. */
  shrinking: 0.57,
  /** They may always make edges this long. Sizing does not end while it must split longer ones, since a small fine spot needs many rounds of few edits. */
  settledLength: 2,
  /** A mesh that is adapted again and again gains little from more. */
  fittingRounds: 3,
  /** A function is known everywhere, so its one pass is the last, and is worth more rounds. */
  fittingRoundsForFunction: 5,
  /** A round flips at most this share of the tets, the worst. Where a metric allows no good tets, trying them all gains little. */
  flipShare: 0.15,
  /** A move may lower the worst rating at its vertex to this. */
  moveFloor: 0.5,
  /** Tets that are rated below this are rescued, at some cost to the lengths. */
  rescueBelow: 0.45,
  /** The rounds of rescue alone that come last. */
  rescueRounds: 4,
  /** A round of rescue takes at most this share of the tets, the worst first. */
  rescueShare: 0.002,
  /** And so many more, for small meshes. */
  leastRescues: 50,
  /** No rescue makes an edge longer than this. */
  rescueLongest: 2,
  /** A rescue moves vertices for little but their worst tet. */
  rescueEnergy: { power: 8, lengthWeight: 0 },
} as const;
