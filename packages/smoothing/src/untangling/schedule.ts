/** The effort and thresholds of untangling. Values with no other source were found by trial on tangled meshes. */
export const UNTANGLING = {
  /** Newton's iterations for one vertex. One more than in smoothing, since the objective is far from quadratic in a tangle. */
  vertexIterations: 4,
  /** Sweeps stop after this many in a row with no progress. Each such sweep takes in one more ring, and costs more than the last. */
  patience: 10,
  /** Progress means less than this share of the fewest inverted tets so far. Nearer to 1, sweeps would creep on where moving together is quicker. */
  progress: 0.95,
  /** The rings of vertices round the inverted tets that move together, in each attempt after the sweeps. Small regions are cheap and mostly enough. */
  rings: [2, 5, 12, 40],
  /** The most values of δ in one attempt. It falls by at least `leastFall` each time, so this reaches any δ that matters. */
  stages: 60,
  /** The iterations of the descent for each δ. The minimum need not be reached, since the next stage goes on from there. */
  stageIterations: 50,
  /** The first δ, as a share of each tet's size. Larger lets folds open, and smaller keeps more of the mesh's shape. */
  firstSoftness: 0.25,
  /** The least share by which h(σ) of the worst tet falls from one stage to the next. Less is surer, but needs more stages. */
  leastFall: 0.3,
  /** The determinant that a tet should have, over the cube of its edges. It is under half a regular tet's, so that nothing is made to swell. */
  sizeFactor: 0.3,
  /** A vertex counts as having at least this share of the region's mean squared edge, so that a collapsed knot can open. */
  leastScale: 1e-4,
} as const;
