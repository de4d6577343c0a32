import { TetkitError, type VoxelImage } from '@tetkit/core';
import { badFile } from '../bytes/errors.js';
import type { ReadOptions } from '../options.js';
import { readNifti } from './read-nifti.js';
import { readNrrd } from './read-nrrd.js';
import { gunzip, isGzip } from './voxels.js';

/** Whether a file's name is that of an image: .nii, .nii.gz, .nrrd or .nhdr. */
export function isImageFile(name: string): boolean {
  return /\.(nii(\.gz)?|nrrd|nhdr)$/i.test(name);
}

/**
 * Reads a NIfTI or NRRD volume, with its scaling applied. A detached header needs `readCompanion`.
 *
 * @example
 * ```ts
 * const { values, shape, affine } = readImage(bytes, 'head.nii.gz');
 * ```
 */
export function readImage(bytes: Uint8Array, name: string, options: ReadOptions = {}): VoxelImage {
  if (!isImageFile(name)) {
    throw new TetkitError('unsupported', `${name} is not a .nii, .nii.gz, .nrrd or .nhdr file`);
  }
  const image = /\.nii(\.gz)?$/i.test(name)
    ? readNifti(isGzip(bytes) ? gunzip(bytes, options) : bytes)
    : readNrrd(bytes, options);
  if (!image.affine.every(Number.isFinite)) throw badFile('its transform is not finite');
  return image;
}
