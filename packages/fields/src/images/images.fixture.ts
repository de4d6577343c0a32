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
