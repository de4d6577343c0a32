/*
 * The body-centred cubic lattice, in units of half a cube: corners have even coordinates and
 * centres odd ones. Long edges join points of one kind, and short edges a corner to a centre.
 */

/** x, y, z of the 14 edges at a point: the six long ones, then the eight short ones. */
// prettier-ignore
export const DIRECTIONS: readonly number[] = [
  -2, 0, 0, 2, 0, 0, 0, -2, 0, 0, 2, 0, 0, 0, -2, 0, 0, 2,
  -1, -1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1, -1, -1, 1, 1, -1, 1, -1, 1, 1, 1, 1, 1,
];
export const DIRECTION_COUNT = 14;
export const LONG_DIRECTIONS = 6;

function listCubeTets(): number[][][] {
  const tets: number[][][] = [];
  const ring = [
    [0, 0],
    [2, 0],
    [2, 2],
    [0, 2],
  ];
  for (let axis = 0; axis < 3; axis++) {
    const place = (...along: number[]): number[] => [0, 1, 2].map((k) => along[(k - axis + 3) % 3]);
    for (let k = 0; k < 4; k++) {
      tets.push([
        place(2, ...ring[k]),
        place(2, ...ring[(k + 1) % 4]),
        place(1, 1, 1),
        place(3, 1, 1),
      ]);
    }
  }
  return tets;
}

/**
 * The twelve tets that the cube at the origin owns: four round each long edge that leaves its centre
 * in a positive direction. Each is positive and lists its two corners, then its two centres.
 */
export const CUBE_TETS: readonly (readonly (readonly number[])[])[] =
  /* @__PURE__ */ listCubeTets();
