// The effort and thresholds of each schedule. A rating is the sine of a tet's worst dihedral angle, and effort is
// counted in steps: smoothings of a vertex and searches for a flip. Values with no other source were found by trial on real meshes.

/** `improve`, as a whole. */
export const IMPROVING = {
  /** The angle in degrees at which a tet is left alone. The best published results are about 31°, so more would only cost time. */
  aim: 35,
  /** Tets under this angle get many times the effort. It is the worst angle that most meshes can reach. */
  poor: 31,
  /** From this angle on, trials go on only while they have been cheap. The last half degree takes a third of their time. */
  nearlyThere: 34.5,
  /** The steps that count as cheap. */
  lastEffort: 16_000,
  /** Under this angle a tet is worth rounding a sharp edge within the tolerance. Higher gives better angles, and fewer edges kept. */
  desperate: 15,
  /** Trials may take one step for each tet, and this many besides, since a small mesh has as many hard cases as a large one. */
  baseEffort: 25_000,
  /** A few trials come before the sweeps, on tets below this rating. */
  openingRating: 0.3,
  /** They take this many steps, which is about as long as their code stays uncompiled. */
  openingEffort: 1000,
  /** The least share of the tets that is left. It keeps collapses from coarsening a mesh that was only to be improved. */
  leastShareOfTets: 0.5,
  /** How many times a tet's volume-length ratio its rating may be. Edges of a given mesh may be long on purpose, so needles count little. */
  needleWeight: 3,
  /** How many times worse a disposable tet may be. It is enough for the solid's tets to win every conflict, yet keeps flat tets away. */
  lenience: 30,
} as const;

/** Getting rid of flat and inverted tets, where moving vertices was not enough. */
export const REPAIRING = {
  /** The rating that counts as no longer flat. Raising it further is the job of what follows. */
  rating: 1e-9,
  /** The steps for each round. Few tets are left by then, so it need not grow with the mesh. */
  effort: 25_000,
  /** Rounds stop after this many that leave no fewer inverted tets. Each costs a whole untangling. */
  idleRounds: 3,
} as const;

/** Which stepper smooths a vertex, and how hard it tries. Each vertex gets many turns, so each turn is short. */
export const SMOOTHING = {
  /** Below this rating, about 2°, the powers of sines are too steep for Newton's method, and AMIPS takes over. */
  nearlyFlat: 0.03,
  /** Newton's iterations on AMIPS. A flat tet is far from its best shape, so it gets one more. */
  roughIterations: 3,
  /** The share of AMIPS that a move must gain. Smaller gains wake the neighbours for nothing. */
  roughGain: 0.01,
  /** Newton's iterations on the sines. */
  fineIterations: 2,
  /** The share of the sum of sines to the power -16 that a move must gain. It is 0.3% of the worst angle. */
  fineGain: 0.05,
  /** Below this rating, 30°, the sines have the power -8. That mends several tets of a star at once, in fewer steps. */
  nearlyGood: 0.5,
  /** The share of that sum that a move must gain. */
  broadGain: 0.05,
  /** Steps go this many times as far as the best place, since the neighbours will follow: successive over-relaxation. */
  overshoot: 1.3,
} as const;

/** Which flips are tried at a tet. */
export const FLIPPING = {
  /** Above this rating, about 15°, a tet is of fair shape. Below it any flip may help, and all are tried. */
  fair: 0.26,
  /** At a fair tet, an edge is tried if its angle has a cosine under this. That is 40% of the edges, and 95% of those that gain. */
  wideCosine: 0.3,
  /** And if it has at most this many tets. Larger rings cost the most, and give under one gain in a thousand. */
  fairRing: 5,
} as const;

/** Sweeps of single operations over all the bad tets. */
export const SWEEPING = {
  /** The most sweeps. After three, trials on the worst tets gain more for the time. */
  maxSweeps: 3,
  /** Sweeps treat at most this share of the tets, the worst. More improves the mean, in time that the worst angle does not repay. */
  sweptShare: 0.2,
  /** The least bar of a sweep, for when more than that share is flat. */
  leastBar: 1e-3,
  /** Smoothing may make a good tet worse for a bad one's sake, down to this share of the bar. Lower frees more moves, and makes more bad tets. */
  smoothingFloor: 0.7,
  /** Collapses lose detail, so sweeps keep them for tets below this share of the bar. Higher saves smoothing, and leaves fewer tets. */
  collapseShare: 0.75,
} as const;

/** Rescuing: trials on the worst tet, again and again. */
export const RESCUING = {
  /** Once this many tets have defied all trials, better ones are not worth the effort, since the worst angle will stay. */
  stuckTets: 20,
  /** Until this many have, pairs of operations are tried too. They cost ten times as much, so only the very worst tets get them. */
  deepTets: 3,
  /** How many times the effort a poor tet may have. */
  persistence: 12,
  /** Where tets are scarce, what each new one must gain, as a share of getting rid of the worst. It keeps them for where they help most. */
  price: 0.15,
  /** An operation may leave tets at this share of the rating to beat. Lower lets more trials start, and more of them fail. */
  setback: 0.2,
  /** The same for an insertion, which has more choice, and so can be asked for more. */
  insertionSetback: 0.4,
  /** A circumcentre that is more edge lengths away than this belongs to a sliver, and is no place for a vertex. */
  farthestSite: 8,
  /** Room is made when the mesh is within this many tets of its limit, which is about what one trial adds. */
  headroom: 16,
  /** Collapses that make room must leave tets this many times as good as the worst, or they would need rescuing next. */
  thinningFloor: 1.15,
  /** They must also keep this share of the rating that they promised, since collapses beside them may have spoilt it. */
  thinningPromise: 0.8,
  /** They stop at this share of the limit. A hundredth is room for many trials, and costs the mesh little detail. */
  thinningShare: 0.99,
  /** And this many tets below that, so that a small mesh has room too. */
  thinningTets: 20,
} as const;

/** One trial: an operation, and the tidying after it. */
export const TIDYING = {
  /** Tidying treats tets up to this share above the one that the trial is for. Those just above it would be the next worst. */
  aim: 0.15,
  /** And up to this rating above that, so that there is an aim when the tet is flat. */
  leastAim: 1e-3,
  /** The most rounds of flips and smoothing. Most trials end in two or three, by a gain or for want of hope. */
  rounds: 8,
  /** Tidying goes on only while this many more rounds like the last would reach the tet's rating. More saves a few trials, and prolongs all others. */
  hope: 3,
  /** The least gain that counts, as a share of getting rid of the tet. With less, the same place is worked on for ever. */
  leastGain: 0.15,
} as const;

/** The method `b-odt`. */
export const B_ODT = {
  /** Only tets below this rating, the sine of 20°, get a vertex. So few are added, as in the paper. */
  bad: 0.342,
  /** Tets below this rating, the sine of 30° and of 150°, are flipped, and no move makes the worst at its vertex worse. */
  good: 0.5,
  /** In each round, insertions may take one step for each tet, and this many besides. */
  baseEffort: 2000,
} as const;
