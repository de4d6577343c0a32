// The thresholds and effort of filling a kept surface. A rating is the sine of a tet's worst dihedral angle. All were found by trial.

/** A cube of the size holds about this many tets. */
export const TETS_PER_CUBED_SIZE = 8.5;

/** A square of the size on a patch brings about this many tets, with those that grade away from it. */
export const TETS_PER_SQUARED_SIZE = 10;

/** Raising the angles, with the kept triangles fixed. */
export const IMPROVING = {
  /** The angle in degrees at which a tet is left alone. Fixed triangles seldom allow more. */
  aim: 22,
  /** Work goes on to this many degrees above a target, so that rounding cannot leave the result just under it. */
  targetMargin: 0.01,
  /** How many times a tet's volume-length ratio its rating may be. A slim triangle forces needles, which must not hide their angles. */
  needleWeight: 10_000,
  /** The steps for trials, in any mesh. */
  baseEffort: 4000,
  /** The steps for each tet besides. */
  effortPerTet: 0.1,
  /** Tets under this angle in degrees are all but flat, and get trials of their own first. */
  flat: 0.01,
  /** The steps for those trials, for each tet of the mesh. */
  flatEffortPerTet: 2,
  /** How many times worse a tet outside may be, where walls move. It only keeps them from passing through each other. */
  lenience: 30,
} as const;

/** Remeshing the patches that are not kept. */
export const REMESHING = {
  /** Edges of over this many sizes are split. Their halves are then not short (Botsch and Kobbelt 2004). */
  long: 4 / 3,
  /** Vertices with an edge of under this many sizes are taken out. */
  short: 0.7,
  /** A collapse may make tets worse, down to this rating. It is what grades the sizes from the kept triangles. */
  goodEnough: 0.25,
  /** Tets under this rating are flipped and smoothed between the collapses. */
  bar: 0.4,
  /** The most rounds. Each about halves the vertices of a patch that is too fine. */
  rounds: 8,
  /** The rounds end once collapses take out less than this share of the vertices. */
  leastShare: 0.01,
  /** The tolerance on the sides of the box, in snapping distances. They are flat, and are to stay so. */
  boxSnaps: 10,
} as const;
