import { TetkitError } from '@tetkit/core';
import { badFile } from '../../bytes/errors.js';
import { unzlibInto, type Spend } from '../../bytes/inflate.js';
import { expandLzw } from '../../bytes/lzw.js';
import { unpackRuns } from '../../bytes/run-lengths.js';
import { unpackBits } from '../../bytes/scalars.js';
import { notGrey, reverseEach, widthOf, type VoxelType } from '../voxels.js';
import { countOf, numbersOf, type Page } from './pages.js';

// The library decodes neither PackBits, which VTK writes, nor signed or 32-bit integers, and bounds no expansion.
// So it reads the tags, and the pixels are decoded here.

type Expand = (data: Uint8Array, out: Uint8Array) => void;

function copyInto(data: Uint8Array, out: Uint8Array): void {
  if (data.length < out.length) throw badFile('the pixels are cut short');
  out.set(data.subarray(0, out.length));
}

const UNCOMPRESSED = 1;
const PACK_BITS = 32773;

const EXPANDERS = new Map<number, Expand>([
  [UNCOMPRESSED, copyInto],
  [5, expandLzw],
  [8, unzlibInto],
  [32946, unzlibInto],
  [PACK_BITS, unpackRuns],
]);

/** For messages: the usual compressions that are not decoded. */
const COMPRESSION_NAMES: Record<number, string | undefined> = {
  2: 'CCITT',
  3: 'CCITT Group 3',
  4: 'CCITT Group 4',
  6: 'JPEG',
  7: 'JPEG',
  34712: 'JPEG 2000',
  34925: 'LZMA',
  50000: 'Zstandard',
};

const HORIZONTAL_PREDICTOR = 2;
const FLOAT_PREDICTOR = 3;

function refuse(what: string): never {
  throw new TetkitError(
    'unsupported',
    `its ${what} is not supported; save it again as plain TIFF, or with LZW or deflate`,
  );
}

/** The size and the kind of number of a page. */
export interface PageFormat {
  width: number;
  height: number;
  type: VoxelType;
}

export function formatOfPage(page: Page): PageFormat {
  const samples = countOf(page, 'SamplesPerPixel', 1);
  if (samples > 1) throw notGrey(`${samples} colours or other channels`);
  const bits = countOf(page, 'BitsPerSample', 1);
  const kind = ['u', 'i', 'f'][countOf(page, 'SampleFormat', 1) - 1] ?? 'u';
  const isKnown = (kind === 'f' ? [32, 64] : [1, 8, 16, 32, 64]).includes(bits);
  if (!isKnown || countOf(page, 'SampleFormat', 1) > 4) refuse(`kind of pixel, of ${bits} bits,`);
  return {
    width: countOf(page, 'ImageWidth'),
    height: countOf(page, 'ImageLength'),
    type: `${kind}${Math.ceil(bits / 8)}` as VoxelType,
  };
}

/** Undoes differencing along a row of little-endian whole numbers (TIFF 6.0, section 14). */
function sumAlong(row: Uint8Array, width: number): void {
  for (let at = width; at < row.length; at += width) {
    let sum = 0;
    for (let k = at; k < at + width; k++) {
      sum = row[k] + row[k - width] + (sum >> 8);
      row[k] = sum;
    }
  }
}

/** The predictor for floats differences bytes, and lists the highest byte of every number first (Adobe's Technical Note 3). */
function gatherFloats(row: Uint8Array, width: number): void {
  sumAlong(row, 1);
  const planes = row.slice();
  const count = row.length / width;
  for (let at = 0; at < row.length; at++) {
    row[at] = planes[(width - 1 - (at % width)) * count + Math.floor(at / width)];
  }
}

/** Returns the function that turns a stored row of `count` pixels into little-endian numbers of whole bytes. */
function rowDecoder(page: Page, count: number, width: number): (row: Uint8Array) => Uint8Array {
  // As in libtiff, a predictor counts only with LZW and deflate.
  const isPredicted = ![UNCOMPRESSED, PACK_BITS].includes(countOf(page, 'Compression', 1));
  const predictor = isPredicted ? countOf(page, 'Predictor', 1) : 1;
  if (predictor > FLOAT_PREDICTOR) refuse(`predictor ${predictor}`);
  if (countOf(page, 'FillOrder', 1) !== 1) refuse('order of bits');
  if (countOf(page, 'BitsPerSample', 1) === 1) return (row) => unpackBits(row, count);
  return (row) => {
    if (predictor === FLOAT_PREDICTOR) gatherFloats(row, width);
    else if (!page.littleEndian && width > 1) reverseEach(row, width);
    if (predictor === HORIZONTAL_PREDICTOR) sumAlong(row, width);
    return row;
  };
}

/** Brings the first row to the top and the first column to the left, as a viewer does. */
function turnUpright(page: Page, out: Uint8Array, { height, type }: PageFormat): void {
  const orientation = numbersOf(page, 'Orientation')[0] || 1;
  if (orientation > 4) refuse('orientation, with rows and columns swapped,');
  if (orientation === 3 || orientation === 4) out.reverse();
  if (orientation === 2 || orientation === 4) reverseEach(out, out.length / height);
  if (orientation === 2 || orientation === 3) reverseEach(out, widthOf(type));
}

/** Fills `out` with the pixels of a page, row by row from the top, as little-endian numbers. A strip is a tile as wide as the page. */
export function decodePage(page: Page, format: PageFormat, out: Uint8Array, spend: Spend): void {
  const { width, height } = format;
  const bytesEach = widthOf(format.type);
  const compression = countOf(page, 'Compression', 1);
  const expand =
    EXPANDERS.get(compression) ??
    refuse(`compression, ${COMPRESSION_NAMES[compression] ?? compression},`);
  const isTiled = numbersOf(page, 'TileOffsets').length > 0;
  const offsets = numbersOf(page, isTiled ? 'TileOffsets' : 'StripOffsets');
  const lengths = numbersOf(page, isTiled ? 'TileByteCounts' : 'StripByteCounts');
  const tileWidth = isTiled ? countOf(page, 'TileWidth') : width;
  const tileHeight = countOf(page, isTiled ? 'TileLength' : 'RowsPerStrip', height);
  const rowBytes = Math.ceil((tileWidth * countOf(page, 'BitsPerSample', 1)) / 8);
  const decodeRow = rowDecoder(page, tileWidth, bytesEach);

  let tile = 0;
  for (let top = 0; top < height; top += tileHeight) {
    const rows = Math.min(tileHeight, height - top);
    for (let left = 0; left < width; left += tileWidth, tile++) {
      if (tile >= offsets.length) {
        throw badFile('a page lists too few strips or tiles for its size');
      }
      const length = rowBytes * (isTiled ? tileHeight : rows);
      spend(length);
      const stored = new Uint8Array(length);
      expand(
        page.bytes.subarray(offsets[tile], offsets[tile] + (lengths[tile] ?? Infinity)),
        stored,
      );
      const keptBytes = bytesEach * Math.min(tileWidth, width - left);
      for (let row = 0; row < rows; row++) {
        const pixels = decodeRow(stored.subarray(row * rowBytes, (row + 1) * rowBytes));
        out.set(pixels.subarray(0, keptBytes), bytesEach * ((top + row) * width + left));
      }
    }
  }
  turnUpright(page, out, format);
}
