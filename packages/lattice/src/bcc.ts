/*
 * The body-centred cubic lattice, in units of half a cube: corners have even coordinates and
 * centres odd ones. Long edges join points of one kind, and short edges a corner to a centre.
 */

function listCubeTets(): number[][][] {
  const tets: number[][][] = [];
  const ring = [
    [0, 0],
    [2, 0],
    [2, 2],
    [0, 2],
  ];
  for (let axis = 0; axis < 3; axis++) {
    // The tets round the x axis, with their coordinates rotated so that x becomes `axis`.
    const rotated = (...point: number[]): number[] =>
      [0, 1, 2].map((k) => point[(k - axis + 3) % 3]);
    for (let k = 0; k < 4; k++) {
      tets.push([
        rotated(2, ...ring[k]),
        rotated(2, ...ring[(k + 1) % 4]),
        rotated(1, 1, 1),
        rotated(3, 1, 1),
      ]);
    }
  }
  return tets;
}

/**
 * The twelve tets that the cube at the origin owns: four round each long edge that leaves its centre
 * in a positive direction. Each is positive and lists its two corners, then its two centres, as
 * x, y, z in half cubes.
 */
export const CUBE_TETS: readonly (readonly (readonly number[])[])[] =
  /* @__PURE__ */ listCubeTets();
