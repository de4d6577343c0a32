import { cos } from '@tetkit/core/internal';

/** The thresholds of naming. */
export const NAMING = {
  /** Points this share of the diagonal from a border are on it. That covers the rounding of single precision and of six printed digits. */
  rounding: 1e-5,
  /** The same distance is at most this share of `epsilon`. */
  roundingInEpsilons: 0.01,
  /** A chord of a curved border may stray by this share of its length, at which a disc loses 0.1% of its area. */
  sagByLength: 0.01,
  /** It may also stray by no more than this share of `epsilon`, which leaves the rest to the mesher. */
  sagInEpsilons: 0.2,
  /** Triangles shorter than this share of `epsilon` are not halved, which ends the search at corners and jumps. */
  leastInEpsilons: 0.25,
  /** At a jump, as of `floor` or `atan2`, halving would never end. It stops at this many times `epsilon`. */
  jumpInEpsilons: 4,
  /** A margin jumps if it changes by this many times what its slope at the corners explains. */
  steepestChange: 2,
  /** The tolerance at a curved border, as a share of its patch's area over its length. Chords then cost about 0.3% of the area. */
  toleranceByWidth: 0.008,
  /** It is lowered only if that takes it under this share of `epsilon`. Less gains too little for the tets that it costs. */
  worthwhileTolerance: 2 / 3,
  /** That tolerance is at least this share of `epsilon`. */
  leastTolerance: 0.02,
  /** A few samples say nothing of a triangle longer than this share of the diagonal. */
  sampledLength: 1 / 8,
  /** Nor do they if interval arithmetic allows this many times the variation that they show: there may be a spike between them. */
  hiddenVariation: 16,
  /** A triangle is a facet of a condition's own surface if their normals are within 25° at its corners, as on a cylinder of 8 facets. */
  tangentCosine: 0.9,
  /** A condition whose border needs more triangles than this is refused. */
  maxNewTriangles: 2_000_000,
  /** A border runs along a crease, and a face lies on another, if they are within 10°. */
  parallelCosine: 0.985,
  /** A cap closes an open end if it meets the surface at over 30°, which allows for a slanting cut. */
  endCosine: 0.866,
  /** It must do so along this share of its rim. A triangle that is missing from a box has up to 0.6, and a hole in a scan next to none. */
  endRimShare: 0.75,
  /** Seen from the front, its cap has at least this share of its area. A pipe that is cut by another has 0.8 or more; a crumpled hole has less. */
  endFlatness: 0.78,
  /** At most this share of its cap may be out of the open. That allows for slivers along a ragged rim. */
  endHiddenShare: 0.02,
  /** That share is measured at this many places. */
  endSteps: 100,
  /** An open end is wider than this many times `epsilon`. Pinholes and slits are faults. */
  endWidth: 2,
} as const;

/** The cosine below which a bend is a crease. No bend is sharper than 180°. */
export function creaseCosineOf(degrees: number): number {
  return degrees >= 180 ? -Infinity : cos((degrees * Math.PI) / 180);
}

/** The lengths and the angle that naming works with. */
export interface Accuracy {
  /** Borders this near a crease snap to it. */
  epsilon: number;
  /** Points this near a border are on it. */
  rounding: number;
  /** The diagonal of the surface's box. */
  diagonal: number;
  /** Edges whose bend has a lower cosine are creases. */
  creaseCosine: number;
}
