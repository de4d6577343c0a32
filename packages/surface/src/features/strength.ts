/** How firmly a crease or a corner is to be kept. A greater number is firmer, and 0 is no feature. */
export const FeatureStrength = {
  /** A sharp bend among others that are nearly as sharp, as on a coarse copy of something smooth. */
  faint: 1,
  /** A sharp bend between smooth flanks. Like a faint one, it may be given up within the tolerance. */
  soft: 2,
  /** A rim, a junction of sheets or a border of patches, which must stay. */
  hard: 3,
} as const;
