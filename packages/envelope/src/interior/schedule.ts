/** The lattice that fills the interior of a large mesh. Distances are in widths of its cubes. */
export const INTERIOR = {
  /** The cubes are this many target lengths wide. The lattice's edges are 0.87 and 1 widths long, so about one target length. */
  width: 1.1,
  /** Points this near the soup are left out, since they would only make thin tets to cut. */
  clearance: 0.5,
  /**
   * Points farther from the soup than this are deep, and their tets are never edited. It must be over 1.5, so that their
   * neighbours are clear. The rest leaves a layer of free points, without which the angles at the walls stay poor.
   * The second depth is for when a cut has reached that far.
   */
  depths: [2.1, 4],
  /** A point is deep only where the sizing asks for at least this share of the largest size. */
  leastSize: 0.9,
  /** With fewer deep points than this, about 30,000 tets, editing all is quick enough and gives slightly better angles. */
  leastPoints: 5000,
  /** The most points in the shape's box. Each takes nine bytes. */
  mostPoints: 6e7,
  /** Round a large mesh, filler may be this many times worse than the tets that are kept. It is far coarser than the walls, so most of it is needles. */
  lenience: 2000,
} as const;
