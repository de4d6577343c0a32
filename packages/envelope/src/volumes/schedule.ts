// The thresholds of keeping each solid's volume. The values were found by trial on real models.

/** Foreseeing what a solid will lose. */
export const FORECASTING = {
  /** A shell is tested at this many points for being buried in another. Fewer would miss the ends of a rod that is set in a larger part. */
  probes: 400,
  /** Faces whose corners are on a curved surface lie this share of the tolerance from it on average, if the tolerance sets their size. */
  meanDepth: 0.32,
  /** If the target length sets it, they lie this many times its square, times the sum of the curvatures, from it. */
  depthPerCurvature: 1 / 20,
  /** Losses on convex parts and gains on concave ones are not trusted to cancel to less than this share of their sum. */
  uncancelled: 0.3,
  /** Each try lowers the tolerance by this factor. Nearer to 1 would spare a few tets, for more tries. */
  step: 0.9,
} as const;

/** Choosing tolerances, and meshing again with lower ones. */
export const KEEPING = {
  /** Tolerances aim at this share of the allowed error. Higher spares tets, but more meshes then have to be made twice. */
  aim: 0.7,
  /** A measured error counts as too large from this share of the allowed one, since it is only sampled. */
  margin: 0.95,
  /** A solid under this many tolerances thick may be thickened or rounded all over, flat or not. */
  thin: 3,
  /** One measurement lowers a tolerance by this factor at most. A larger error says little about the tolerance that it takes. */
  steepest: 1 / 16,
  /** Meshing again is not worth its time unless some solid's tolerance falls to this share. */
  worthwhile: 0.8,
  /** The most meshes that are made. The second is nearly always right. */
  attempts: 3,
  /** A mesh with more tets than this is not made again, which would take too long. */
  mostTetsRemade: 200_000,
  /** Nor is one that has a tet below this rating, about 1°. Its surface has faults that no refinement mends, and a lower tolerance multiplies the work on those. */
  leastRatingRemade: 0.02,
  /** Lower tolerances may add about this many tets in all. It is enough for a wire some thousand times as long as it is thick. */
  budget: 250_000,
  /** Nor may they take more than this share of the user's limit on tets. */
  shareOfLimit: 0.5,
  /** A curved surface takes this many tets for each tolerance of bend. */
  tetsPerBend: 0.4,
  /** But a triangle takes no more than this many for each square that fits along it, which is enough to follow it exactly. */
  tetsPerSquare: 3,
  /** The least tolerance is this many snapping distances. Fewer would leave the walls no room beyond what snapping has used. */
  snapsPerTolerance: 16,
  /** A piece of a material under this share of its largest piece is a crumb that crossing surfaces have left, unless it is a shell of its own. */
  crumb: 0.01,
} as const;
