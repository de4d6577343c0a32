/** The thresholds of mending an open surface. Lengths are shares of the diagonal unless they say otherwise. */
export const MENDING = {
  /** The widest crack that is closed by joining vertices. Wider gaps are bridged by new triangles, which leaves the panels as they are. */
  widestCrack: 0.02,
  /** A crack is also narrower than this share of the borders along it. With more, the two sides of a small hole would pass for one. */
  widthOfBorder: 0.3,
  /** Cracks are closed in rounds, the narrowest first, and each round looks this many times as far. So a border takes its true partner, and searches stay small. */
  widening: 4,
  /** The number of rounds. The first then closes what single precision has opened. */
  rounds: 7,
  /** Below this width a crack is closed whichever way its panels lie, since no wall of a model is meant to be that thin. */
  hairline: 5e-5,
  /** Borders run alongside each other if the cosine between them is at least this. It allows for two tessellations of one curve. */
  alongside: 0.9,
  /** Two panels lie on each other if the cosine between their inward directions is above this. They are then the skins of a thin wall, which joining would pinch. */
  folded: 0.95,
  /** Joining may take a vertex this far out of the plane of a triangle. A higher step between two panels is bridged. */
  mostBend: 0.003,

  /** A gap is bridged if it is narrower than this share of the width of the rims on both sides. Its strip then has far less area than their caps. */
  widestGap: 0.15,
  /** And only if at least this share of one of the two rims runs alongside others. A hole that merely passes near a border keeps its cap. */
  seamedShare: 0.5,

  /** An open shell whose caps have over this share of its own area is a sheet. A half sphere has 0.5 and is a solid; half a tube has over 0.63. */
  sheetCapShare: 0.6,
  /** But it is a blister, and solid, if it bulges out of a solid that holds this share of its rim. The rest allows for a rim that is a little too wide. */
  blisterRimShare: 0.8,
  /** A rim this near a solid rests on it. Modellers leave such gaps where they cannot be seen. */
  blisterGap: 0.005,
  /** An open shell whose caps have over this share of its area is too flat to be a blister. It is a decal, and would only make a film. */
  decalCapShare: 0.95,
  /** An open shell that faces inward within a solid is a cavity only if they have under this share. A box with one side missing has 0.2. */
  cavityCapShare: 0.25,
  /** The mean of the winding numbers on the two sides of a wall is a half. A panel whose mean is within this of a whole number bounds nothing. */
  sheetWinding: 0.3,
  /** A point of an open shell is within the others if they wind round it more than this. On a panel of a cracked solid they give about a half. */
  buriedWinding: 0.8,
  /** The points of a panel at which winding numbers are probed. Each is a costly query, and they vary slowly. */
  probes: 8,
} as const;
