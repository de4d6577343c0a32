/** The effort and thresholds of simplifying the soup. The values were found by trial on real models. */
export const SOUP_SIMPLIFYING = {
  /** The share of the tolerance that simplifying may use up. More leaves fewer triangles to insert, and the tets less room to move. */
  toleranceShare: 0.75,
  /** Beside the narrowest gap it may still use this share. With none, such places would keep all their triangles. */
  leastShare: 0.05,
  /** The same where the gap is between two shells, which may as well cross. */
  leastShareApart: 0.3,
  /** Witnesses along ridges are `epsilon` apart, or this many local tolerances if that is less. Nearer ones would cost time and save no volume. */
  witnessSpacing: 8,
  /** The most passes, before and again after splitting. Each roughly halves a fine soup, so this is enough for any. */
  maxPasses: 14,
  /** Passes end when one makes fewer triangles than this for each vertex: when about one vertex in a hundred has changed. */
  idleTriangles: 0.06,
  /** How many of a vertex's shortest edges it may be collapsed along. Each try costs an envelope test, and a third seldom passes. */
  edgesTried: 2,
  /** Only an edge whose square is above this share of the other two sides' faces a wide enough angle to gain by a flip. */
  flipShare: 0.75,
  /** A flip must multiply the worse rating by this, so that two cannot undo each other. */
  flipGain: 1.02,
  /** A collapse may make triangles worse, down to this rating; 1 is equilateral. Lower gives fewer triangles, and more of them need cuts. */
  goodTriangle: 0.45,
  /** A triangle below this rating has no normal to speak of, so it may turn any way. */
  flatTriangle: 1e-4,
  /** No other turns by more than 60° at once, which keeps the soup from folding within the envelope. */
  leastTurnCosine: 0.5,
  /** A collapse may make the square of an edge that is too long already this much larger, since it will be split anyway. */
  squaredCreep: 1.1,
} as const;
