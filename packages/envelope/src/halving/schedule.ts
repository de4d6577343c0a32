/** When a mesh is made at twice its size, and then has every edge halved. */
export const HALVING = {
  /** Only if it needs this many tets. A smaller one is made quickly enough, and then has all its boundary vertices on the input. */
  leastTets: 500_000,
  /** And only if the halved mesh has at most this many times the tets that the size asks for. Details that need small tets anyway would be refined in vain. */
  mostGrowth: 1.4,
  /** And only if no tet is rated below this. The parts of a flatter one might be inverted by rounding. */
  leastRating: 1e-3,
  /** The parts of a tet that is rated above this, the sine of 53°, are good along its shortest diagonal, and need no rating. The lattice's tets are. */
  safeRating: 0.8,
  /** If the parts along the shortest diagonal are rated above this, the sine of 30°, the other diagonals are not tried. */
  goodParts: 0.5,
} as const;
