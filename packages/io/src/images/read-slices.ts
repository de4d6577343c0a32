import type { VoxelImage } from '@tetkit/core';
import { badFile } from '../bytes/errors.js';
import { warnDropped } from '../losses.js';
import type { ImageReadOptions } from '../options.js';
import { checkSpacing, placed, readImage, volumeReader } from './read-image.js';
import { inNaturalOrder, isDicom, isTiff, type ImageFile } from './slices.js';

const TIFF_NAME = /\.tiff?$/i;
const DICOM_NAME = /\.(dcm|dicom|ima)$/i;

const baseName = (name: string): string =>
  name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);

/**
 * Whether a file in a folder may be a slice, by its name: it is not hidden, and ends in .tif, .tiff, .dcm, .dicom or .ima,
 * or in .img, .dic, a number or no extension at all, as scanners name their files.
 *
 * @example
 * ```ts
 * import { isSliceFile } from '@tetkit/io';
 *
 * console.log(['IM0001', 'slice7.tif', 'notes.txt'].filter(isSliceFile)); // [ 'IM0001', 'slice7.tif' ]
 * ```
 */
export function isSliceFile(name: string): boolean {
  const base = baseName(name);
  if (base.startsWith('.') || base.toUpperCase() === 'DICOMDIR') return false;
  return TIFF_NAME.test(base) || DICOM_NAME.test(base) || /^[^.]+$|\.(\d+|img|dic)$/i.test(base);
}

function isSlice({ name, bytes }: ImageFile): boolean {
  return TIFF_NAME.test(name) || DICOM_NAME.test(name) || isDicom(bytes) || isTiff(bytes);
}

async function readStack(files: ImageFile[], options: ImageReadOptions): Promise<VoxelImage> {
  // A DICOM file may begin with a TIFF header.
  const isOfDicom = ({ name, bytes }: ImageFile): boolean =>
    isDicom(bytes) || (DICOM_NAME.test(name) && !isTiff(bytes));
  const dicom = files.find(isOfDicom);
  const tiff = files.find((file) => !isOfDicom(file));
  if (dicom && tiff) {
    throw badFile(`${dicom.name} is DICOM and ${tiff.name} is TIFF; keep one stack in a folder`);
  }
  const read = dicom
    ? (await import('./dicom/read-dicom.js')).readDicom
    : (await import('./tiff/read-tiff.js')).readTiff;
  return placed(await read(files, options), options);
}

/**
 * Reads the files of a folder as one volume: a DICOM series in the order of its positions, or TIFF slices in that of their
 * names. Files that are neither are passed over. The decoders load on demand.
 *
 * @example
 * ```ts
 * import { readdirSync, readFileSync } from 'node:fs';
 * import { readSlices } from '@tetkit/io';
 *
 * // The folder has four TIFF slices of 8 × 8 pixels.
 * const files = readdirSync('slices').map((name) => ({ name, bytes: readFileSync(`slices/${name}`) }));
 * const image = await readSlices(files, { spacing: [0.5, 0.5, 2] });
 * console.log(image.shape); // [ 8, 8, 4 ]
 * ```
 */
export async function readSlices(
  files: readonly ImageFile[],
  options: ImageReadOptions = {},
): Promise<VoxelImage> {
  checkSpacing(options);
  const candidates = inNaturalOrder(files.filter(({ name }) => isSliceFile(name)));
  const slices = candidates.filter(isSlice);
  if (slices.length === 0) {
    throw badFile('there is no DICOM or TIFF file; name the folder that has the slices themselves');
  }
  // A README is no loss, but a numbered file may be a damaged slice.
  const strays = candidates
    .filter((file) => !isSlice(file))
    .map(({ name }) => baseName(name))
    .filter((name) => /\d/.test(name));
  if (strays.length > 0) {
    warnDropped(options, 'the files', strays, 'they are neither DICOM nor TIFF');
  }
  return readStack(slices, options);
}

/**
 * Reads an image of any format from one file, as {@link readImage} does, or a TIFF stack or a DICOM file.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { readImageAsync } from '@tetkit/io';
 *
 * const image = await readImageAsync(readFileSync('cell.nrrd'), 'cell.nrrd');
 * console.log(image.shape); // [ 56, 56, 56 ]
 * ```
 */
export async function readImageAsync(
  bytes: Uint8Array,
  name: string,
  options: ImageReadOptions = {},
): Promise<VoxelImage> {
  if (volumeReader(name) || !isSlice({ name, bytes })) return readImage(bytes, name, options);
  checkSpacing(options);
  return readStack([{ name, bytes }], options);
}
