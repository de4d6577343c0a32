import { TetkitError, type NumericArray, type WarningOptions } from '@tetkit/core';
import { ByteReader } from '../../bytes/byte-reader.js';
import { badFile, quote } from '../../bytes/errors.js';
import { unpackRuns } from '../../bytes/run-lengths.js';
import { asVoxels, checkAmount, notGrey, widthOf, type VoxelType } from '../voxels.js';
import { SYNTAXES } from './data-set.js';
import type { DicomImage, Frame } from './frames.js';

/** For messages: the usual transfer syntaxes that are not decoded, by how their UIDs go on from that of the implicit one. */
const SYNTAX_NAMES: [RegExp, string][] = [
  [/\.1\.2\.4\.(57|70)$/, 'lossless JPEG'],
  [/\.1\.2\.4\.[56]\d$/, 'JPEG'],
  [/\.1\.2\.4\.8[01]$/, 'JPEG-LS'],
  [/\.1\.2\.4\.(9\d|20\d)$/, 'JPEG 2000'],
  [/\.1\.2\.4\.10\d/, 'MPEG'],
  [/\.1\.2\.4\.11\d$/, 'JPEG XL'],
];

/** A UID has at most this many characters. */
const UID = /^[\d.]{1,64}$/;

function requireSyntax(syntax: string): void {
  if (Object.values(SYNTAXES).includes(syntax)) return;
  const name = SYNTAX_NAMES.find(([pattern]) => pattern.test(syntax))?.[1] ?? 'unknown';
  throw new TetkitError(
    'unsupported',
    `its transfer syntax, ${UID.test(syntax) ? syntax : quote(syntax)} (${name}), cannot be decoded; expand the files first, as gdcmconv --raw does`,
  );
}

/** How the pixels of a file are stored. */
export interface PixelFormat {
  columns: number;
  rows: number;
  type: VoxelType;
}

export function formatOfImage({ attributes, syntax }: DicomImage): PixelFormat {
  requireSyntax(syntax);
  const samples = attributes.count('SamplesPerPixel') ?? 1;
  if (samples > 1) throw notGrey(`${samples} colours`);
  const [columns, rows] = [attributes.count('Columns'), attributes.count('Rows')];
  if (!columns || !rows) throw badFile('it gives no number of rows or of columns');
  const bits = attributes.count('BitsAllocated') ?? 0;
  if (![8, 16, 32].includes(bits)) {
    throw new TetkitError(
      'unsupported',
      `its pixels have ${bits} bits, and not 8, 16 or 32; convert it to NRRD or NIfTI`,
    );
  }
  const type = `${attributes.count('PixelRepresentation') ? 'i' : 'u'}${bits / 8}` as VoxelType;
  return { columns, rows, type };
}

/** A frame is one fragment, with a segment for each byte of a pixel, the highest first (PS3.5, annex G). */
function expandFrame(
  { image, index }: Frame,
  count: number,
  width: number,
): Uint8Array<ArrayBuffer> {
  const { attributes } = image;
  const fragment = attributes.element('PixelData')?.fragments?.[index];
  if (!fragment) throw badFile('it has no compressed pixels; it may be truncated');
  const data = attributes.file.subarray(fragment.position, fragment.position + fragment.length);
  const [segments, ...starts] = new ByteReader(data, true).array('UInt32', 1 + width);
  if (segments !== width) throw badFile(`its pixels have ${width} bytes, but ${segments} segments`);
  const bytes = new Uint8Array(count * width);
  const plane = new Uint8Array(count);
  starts.forEach((start, segment) => {
    unpackRuns(data.subarray(start, starts.at(segment + 1)), plane);
    for (let n = 0; n < count; n++) bytes[width * (n + 1) - 1 - segment] = plane[n];
  });
  return bytes;
}

function storedFrame({ image, index }: Frame, length: number): Uint8Array<ArrayBuffer> {
  const stored = image.attributes.bytes('PixelData');
  return new Uint8Array(stored.subarray(index * length, (index + 1) * length));
}

/** Compares the length of a file's pixels, unless they are compressed, with what its size and type explain. */
export function checkPixels(
  { attributes, syntax }: DicomImage,
  { columns, rows, type }: PixelFormat,
  options: WarningOptions,
): void {
  if (syntax === SYNTAXES.runLength) return;
  const [frames] = attributes.numbers('NumberOfFrames', 1) ?? [1];
  checkAmount(
    attributes.bytes('PixelData').length,
    frames * columns * rows * widthOf(type),
    'bytes',
    options,
  );
}

/** Clears the bits that are no part of the values, which may hold overlays, and extends the sign (PS3.5, 8.1.1). */
function keepStoredBits(values: NumericArray, { attributes }: DicomImage, type: VoxelType): void {
  const allocated = 8 * widthOf(type);
  const stored = attributes.count('BitsStored') || allocated;
  const high = attributes.count('HighBit') || stored - 1;
  if (stored >= allocated) return;
  if (high >= allocated || high < stored - 1) {
    throw badFile(`it cannot have ${stored} bits up to bit ${high}`);
  }
  const isSigned = type[0] === 'i';
  for (let n = 0; n < values.length; n++) {
    const top = values[n] << (31 - high);
    values[n] = isSigned ? top >> (32 - stored) : top >>> (32 - stored);
  }
}

/** The stored values of a frame, before rescaling. */
export function decodeFrame(frame: Frame, { columns, rows, type }: PixelFormat): NumericArray {
  const { syntax } = frame.image;
  const bytes =
    syntax === SYNTAXES.runLength
      ? expandFrame(frame, columns * rows, widthOf(type))
      : storedFrame(frame, columns * rows * widthOf(type));
  const values = asVoxels(bytes, type, syntax !== SYNTAXES.bigEndian);
  keepStoredBits(values, frame.image, type);
  return values;
}
