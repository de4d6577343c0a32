import { TetkitError, type VoxelImage } from '@tetkit/core';
import { voxelVolume } from '@tetkit/core/internal';

/** Throws `bad-field` unless the values fill the grid and the transform can be inverted. */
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
