import type { ImageReadOptions } from '../options.js';

/** One file of a stack of slices. */
export interface ImageFile {
  /** Its name, for messages, and for the order of slices that have no positions. */
  name: string;
  /** Its contents. */
  bytes: Uint8Array;
}

/** The versions in the header of a TIFF file. */
const CLASSIC_TIFF = 42;
export const BIG_TIFF = 43;

export function isTiff([a, b, c, d]: Uint8Array): boolean {
  const version = a === 0x49 ? c + 256 * d : 256 * c + d;
  return (
    a === b && (a === 0x49 || a === 0x4d) && (version === CLASSIC_TIFF || version === BIG_TIFF)
  );
}

/** The bytes before the letters DICM. */
const PREAMBLE_BYTES = 128;

export const hasPreamble = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(PREAMBLE_BYTES, PREAMBLE_BYTES + 4)) === 'DICM';

/** Older files have no preamble, and begin with an attribute of group 8. */
export function isDicom(bytes: Uint8Array): boolean {
  return hasPreamble(bytes) || (bytes[0] === 8 && bytes[1] === 0 && bytes[3] === 0);
}

export function totalBytes(files: ImageFile[]): number {
  return files.reduce((sum, { bytes }) => sum + bytes.length, 0);
}

/** More digits than the number of any slice has. */
const SORTED_DIGITS = 20;

/** The files by name, with 2 before 10, in the same order in every locale. */
export function inNaturalOrder(files: readonly ImageFile[]): ImageFile[] {
  const keyOf = (name: string): string =>
    name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(SORTED_DIGITS, '0'));
  return files
    .map((file) => ({ file, key: keyOf(file.name) }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ file }) => file);
}

/** Warns that the files do not say how large a voxel is, unless the caller does. */
export function warnOfSpacing(spacing: number[], options: ImageReadOptions): void {
  if (options.spacing) return;
  options.onWarning?.({
    code: 'unknown-spacing',
    message: `the slices do not give the whole size of a voxel, so it is taken as ${spacing.join('×')}; set it with --spacing`,
  });
}
