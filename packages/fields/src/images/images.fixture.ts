export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
/** Turned, mirrored and moved, with voxels of 1 × 1 × 1.5. */
export const OBLIQUE = [0.6, 0.8, 0, 10, 0.8, -0.6, 0, -20, 0, 0, 1.5, 30];

export function imageOf(shape, valueAt, affine = IDENTITY) {
  const [nx, ny, nz] = shape;
  return {
    shape,
    affine,
    values: Float32Array.from({ length: nx * ny * nz }, (_, v) =>
      valueAt(v % nx, Math.floor(v / nx) % ny, Math.floor(v / (nx * ny))),
    ),
  };
}

/** A ball of label 7 in a shell of label 300, round the middle of 24³ voxels. */
export const nestedBalls = (affine) =>
  imageOf(
    [24, 24, 24],
    (...p) =>
      [7, 300, 0][
        [6, 10.5, Infinity].findIndex((radius) => Math.hypot(...p.map((x) => x - 11.5)) < radius)
      ],
    affine,
  );

export const countOf = ({ values }, label) => values.filter((value) => value === label).length;

/** A hollow ball of label 1 in 24³ voxels, whose wall is about one voxel thick. */
export const thinShell = (affine) =>
  imageOf(
    [24, 24, 24],
    (i, j, k) => Number(Math.abs(Math.hypot(i - 11.2, j - 11.6, k - 11.9) - 9) < 0.55),
    affine,
  );

/** The number of edges with over two boundary faces, by plain counting. */
export function pinchedEdges({ tets }) {
  const tally = (keys) =>
    keys.reduce((map, key) => map.set(key, (map.get(key) ?? 0) + 1), new Map());
  const sidesOf = (corners) => corners.map((_, n) => corners.toSpliced(n, 1).join());
  const cells = Array.from({ length: tets.length / 4 }, (_, t) => [
    ...tets.slice(4 * t, 4 * t + 4).sort(),
  ]);
  const outer = [...tally(cells.flatMap(sidesOf))].filter(([, count]) => count === 1);
  const edges = tally(outer.flatMap(([face]) => sidesOf(face.split(','))));
  return [...edges.values()].filter((count) => count > 2).length;
}
