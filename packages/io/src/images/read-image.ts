import { TetkitError, type VoxelImage } from '@tetkit/core';
import { badFile } from '../bytes/errors.js';
import { IMAGE_FORMATS, isImageFile } from '../formats.js';
import type { ImageReadOptions } from '../options.js';
import { readMetaImage } from './read-metaimage.js';
import { readNifti } from './read-nifti.js';
import { readNrrd } from './read-nrrd.js';

/** The reader of a format that needs no library. */
export function volumeReader(
  name: string,
): ((bytes: Uint8Array, options: ImageReadOptions) => VoxelImage) | undefined {
  if (/\.nii(\.gz)?$/i.test(name)) return readNifti;
  if (/\.(nrrd|nhdr)$/i.test(name)) return readNrrd;
  return /\.mh[ad]$/i.test(name) ? readMetaImage : undefined;
}

export function checkSpacing({ spacing }: ImageReadOptions): void {
  if (!spacing || (spacing.length === 3 && spacing.every((x) => x > 0 && x < Infinity))) return;
  throw new TetkitError(
    'bad-option',
    `spacing must be three numbers above 0, not ${String(spacing)}`,
  );
}

/** The image with the spacing that was asked for, if any. Fails unless its voxels have a place and a volume. */
export function placed(image: VoxelImage, { spacing }: ImageReadOptions): VoxelImage {
  const { affine } = image;
  const lengths = [0, 1, 2].map((k) =>
    Math.sqrt(affine[k] ** 2 + affine[4 + k] ** 2 + affine[8 + k] ** 2),
  );
  if (!affine.every(Number.isFinite)) throw badFile('its transform is not finite');
  if (!lengths.every((length) => length > 0 && length < Infinity)) {
    throw badFile(`its transform gives a voxel the size ${lengths.join('×')}; correct its header`);
  }
  if (!spacing) return image;
  const scaled = affine.map((x, at) => (at % 4 < 3 ? (x / lengths[at % 4]) * spacing[at % 4] : x));
  return { ...image, affine: scaled };
}

/**
 * Reads a NIfTI, NRRD or MetaImage volume, with its scaling applied. A detached header needs `readCompanion`.
 * TIFF and DICOM need {@link readImageAsync}.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { readImage } from '@tetkit/io';
 *
 * const { shape, labelNames } = readImage(readFileSync('cell.nrrd'), 'cell.nrrd');
 * console.log(shape, labelNames?.[2]); // [ 56, 56, 56 ] nucleus
 * ```
 */
export function readImage(
  bytes: Uint8Array,
  name: string,
  options: ImageReadOptions = {},
): VoxelImage {
  checkSpacing(options);
  const read = volumeReader(name);
  if (read) return placed(read(bytes, options), options);
  throw new TetkitError(
    'unsupported',
    isImageFile(name)
      ? `the decoder of ${name} loads on demand; call readImageAsync`
      : `${name} is no image: the extension must be one of ${IMAGE_FORMATS.join(', ')}`,
  );
}
