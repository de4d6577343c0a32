import { TetkitError } from '@tetkit/core';

/** The formats that can be read, by their usual extension. */
export const READ_FORMATS = [
  'vtu',
  'pvtu',
  'vtp',
  'vtk',
  'msh',
  'mesh',
  'meshb',
  'node',
  'ele',
  'face',
  'inp',
  'su2',
  'foam',
  'xdmf',
  'bdf',
  'nas',
  'exo',
  'stl',
  'obj',
  'ply',
  'off',
  'glb',
  'gltf',
  '3mf',
  'xyz',
  'csv',
] as const;

/** A format that can be read. */
export type ReadFormat = (typeof READ_FORMATS)[number];

/** The extensions of images. */
export const IMAGE_FORMATS = [
  'nii',
  'nii.gz',
  'nrrd',
  'nhdr',
  'mha',
  'mhd',
  'tif',
  'tiff',
  'dcm',
] as const;

/**
 * Whether a file's name is that of an image: .nii, .nii.gz, .nrrd, .nhdr, .mha, .mhd, .tif, .tiff or .dcm.
 *
 * @example
 * ```ts
 * import { isImageFile } from '@tetkit/io';
 *
 * console.log(isImageFile('head.nii.gz'), isImageFile('head.stl')); // true false
 * ```
 */
export function isImageFile(name: string): boolean {
  return IMAGE_FORMATS.some((format) => name.toLowerCase().endsWith(`.${format}`));
}

/** The format that a name ends with. Throws `unsupported` if it is none of `formats`. */
export function formatOf<T extends string>(
  name: string,
  formats: readonly T[],
  verb: string,
  hint = '',
): T {
  const extension = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  const format = formats.find((candidate) => candidate === extension);
  if (format) return format;
  throw new TetkitError(
    'unsupported',
    `cannot ${verb} "${name}": the extension must be one of ${formats.join(', ')}${hint}`,
  );
}

/**
 * The format in which a file name or an extension would be read. Throws `unsupported` if there is none.
 *
 * @example
 * ```ts
 * import { readFormatOf } from '@tetkit/io';
 *
 * console.log(readFormatOf('Part.STL')); // stl
 * ```
 */
export function readFormatOf(name: string): ReadFormat {
  if (isImageFile(name)) {
    throw new TetkitError(
      'unsupported',
      `cannot read "${name}" as a mesh or a surface: it is an image, so mesh it first`,
    );
  }
  const images = `, or for an image to be meshed ${IMAGE_FORMATS.join(', ')}, or a folder of slices`;
  return formatOf(name, READ_FORMATS, 'read', images);
}

/** The name with another extension, in upper case if its own is. */
export function withExtension(name: string, extension: string): string {
  const stem = name.slice(0, name.lastIndexOf('.') + 1);
  const own = name.slice(stem.length);
  return stem + (own === own.toUpperCase() ? extension.toUpperCase() : extension);
}
