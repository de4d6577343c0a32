import { TetkitError, type Vec3, type VoxelImage } from '@tetkit/core';

type Placed = Pick<VoxelImage, 'shape' | 'affine'>;

/** The volume of a voxel; negative for a mirrored image. */
export function voxelVolume({ affine: m }: Placed): number {
  return (
    m[0] * (m[5] * m[10] - m[6] * m[9]) -
    m[1] * (m[4] * m[10] - m[6] * m[8]) +
    m[2] * (m[4] * m[9] - m[5] * m[8])
  );
}

/** The length of a voxel along i, j and k. */
export function spacingOf({ affine: m }: Placed): Vec3 {
  const along = (k: number): number =>
    Math.sqrt(m[k] * m[k] + m[4 + k] * m[4 + k] + m[8 + k] * m[8 + k]);
  return [along(0), along(1), along(2)];
}

/** Writes where the point at `from[at]`, in voxel coordinates, is in the world. The two arrays may be one. */
export function toWorld(
  { affine: m }: Placed,
  from: Float64Array,
  at: number,
  out: Float64Array,
): void {
  const i = from[at];
  const j = from[at + 1];
  const k = from[at + 2];
  for (let row = 0; row < 3; row++) {
    out[at + row] = m[4 * row] * i + m[4 * row + 1] * j + m[4 * row + 2] * k + m[4 * row + 3];
  }
}

export function requireImage(image: VoxelImage): VoxelImage {
  const { values, shape, affine } = image;
  if (
    !shape.every((size) => Number.isInteger(size) && size > 0) ||
    values.length !== shape[0] * shape[1] * shape[2]
  ) {
    throw new TetkitError(
      'bad-field',
      `${values.length} values do not fill an image of ${shape.join('×')} voxels`,
    );
  }
  if (affine.length !== 12 || !affine.every(Number.isFinite) || voxelVolume(image) === 0) {
    throw new TetkitError(
      'bad-field',
      "the image's transform must be 12 finite numbers that give its voxels a volume",
    );
  }
  return image;
}
