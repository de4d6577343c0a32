/** The effort and thresholds of `simplify`. Values with no other source were found by trial on real meshes. */
export const SIMPLIFYING = {
  /** The share by which the count may fall short of its target. It is room for the last trials, which add and remove a few tets. */
  countTolerance: 0.02,

  /** The share of the tets in the first block, and what each iteration adds to it. The worst tets go first (Cutler et al., figure 3). */
  blockGrowth: 0.1,
  /** The least factor on the allowed error from one iteration to the next. With less, the last few percent take many iterations. */
  leastErrorGrowth: 1.04,
  /** The greatest such factor. The paper's is the cube root of the reduction to come, which lets one block do far more harm than it needs to. */
  mostErrorGrowth: 1.2,
  /** Far from the target, a collapse may cost this share of the worst rating at it. Those tets will be collapsed again anyway. */
  mostSetback: 0.9,
  /** What each idle iteration adds to the share that a collapse may cost, so that the count is reached at the price of quality. */
  setbackWhenIdle: 0.1,
  /** With more than this many times the target, flips and smoothing are wasted on tets that are about to go. The paper always tries them. */
  tidyingExcess: 4,
  /** How many of a tet's shortest edges are tried. Collapsing a longer one seldom leaves good tets. */
  edgesTried: 3,
  /** An iteration that removes less than this share of the tets is idle. */
  idleShare: 0.002,
  /** After this many idle iterations the error has doubled, so it is the creases that hold the count up, and they are given up. */
  idleBeforeReleasing: 4,
  /** After this many it has grown ninefold, and the topology must be what allows no fewer tets. */
  idleBeforeStopping: 12,
  /** Curves may stray by this share of the allowed error. They carry the look of a shape, so they get far less than its faces. */
  curveShare: 0.03,

  /** The last stage raises ratings towards this, the sine of 25°. More would cost trials that have no tets to spare. */
  goodRating: 0.42,
  /** Tets below this rating, about 12°, get many times the effort, and no collapse that only sets the count may make one. */
  poorRating: 0.21,
  /** How many times a tet's volume-length ratio its rating may be. Collapses make needles, so they count more than in `improve`. */
  needleWeight: 1.5,
  /** Trials may take one step for each tet, and this many besides. */
  baseEffort: 10_000,

  /** Passes that push walls back to each material's volume. Each leaves only what its limits held back, so a few are enough. */
  volumePasses: 3,
  /** A vertex is pushed by at most this share of its edges' length. More would leave bumps. */
  mostPush: 0.25,
  /** Its tets keep this share of their worst rating. It trades angles for volume. */
  ratingAfterPush: 0.7,
  /** An interface is pushed by this share of what its two sides lack. Each counts on all of its walls moving, so the whole would overshoot. */
  interfacePush: 0.7,
} as const;
