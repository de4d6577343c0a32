/** How far sweeps and trials are to go. */
export interface Goal {
  /** The rating at which a tet is left alone. */
  rating: number;
  /** The most steps to spend on trials. */
  effort: number;
  /** Tets rated below this are worth many times that effort. */
  poor: number;
  /** Tets rated above `rating` get no more than these steps, which count from the start of the trials too. Default: no such limit. */
  nearlyThere?: { rating: number; effort: number };
  /** Below this rating a tet is worth a true crease, or a dent in a flat wall, within the tolerance. Default: 0. */
  desperate?: number;
  /** A tet whose middling edges are longer than this can be helped by splitting, and is never that desperate. Default: no limit. */
  desperateLength?: number;
  /** Edges that are no longer than this are not split. Default: 0. */
  leastSplitLength?: number;
  /** Above this number of tets they are scarce, and trials that add some come late and must gain more. Default: never. */
  scarceAbove?: number;
  /** Whether to stop now. */
  isLate?: () => boolean;
}
