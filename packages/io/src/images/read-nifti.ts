import { TetkitError, type NumericArray, type VoxelImage } from '@tetkit/core';
import { badFile } from '../bytes/errors.js';
import type { ReadOptions } from '../options.js';
import { gunzipStart, isGzip, readGzipVoxels } from './gzip.js';
import { notGrey, readRawVoxels, spatialShape, type VoxelType } from './voxels.js';

const TYPES: Record<number, VoxelType | undefined> = {
  2: 'u1',
  4: 'i2',
  8: 'i4',
  16: 'f4',
  64: 'f8',
  256: 'i1',
  512: 'u2',
  768: 'u4',
  1024: 'i8',
  1280: 'u8',
};

/** RGB and RGBA. */
const COLOUR_TYPES = [128, 2304];
/** The length of the longer header. */
const MAX_HEADER_BYTES = 540;

/** Where the fields are in the headers of versions 1 and 2, by the headers' lengths. */
const LAYOUTS = {
  348: {
    magic: 344,
    type: 70,
    sizes: 40,
    spacings: 76,
    offset: 108,
    slope: 112,
    codes: 252,
    quaternion: 256,
    rows: 280,
  },
  540: {
    magic: 4,
    type: 12,
    sizes: 16,
    spacings: 104,
    offset: 168,
    slope: 176,
    codes: 344,
    quaternion: 352,
    rows: 400,
  },
};

/** `spacings[0]` is -1 for a mirrored image. */
function fromQuaternion([b, c, d, x, y, z]: number[], spacings: number[]): number[] {
  const a = Math.sqrt(Math.max(0, 1 - b * b - c * c - d * d));
  const [i, j, k] = [spacings[1], spacings[2], spacings[0] < 0 ? -spacings[3] : spacings[3]];
  return [
    i * (a * a + b * b - c * c - d * d),
    j * 2 * (b * c - a * d),
    k * 2 * (b * d + a * c),
    x,
    i * 2 * (b * c + a * d),
    j * (a * a + c * c - b * b - d * d),
    k * 2 * (c * d - a * b),
    y,
    i * 2 * (b * d - a * c),
    j * 2 * (c * d + a * b),
    k * (a * a + d * d - b * b - c * c),
    z,
  ];
}

/** The header of version 1 or 2, in either byte order. Version 2 has the same fields, but wider. */
class Header {
  readonly length: keyof typeof LAYOUTS;
  readonly littleEndian: boolean;
  readonly layout: (typeof LAYOUTS)[keyof typeof LAYOUTS];
  private readonly wide: boolean;
  private readonly view: DataView;

  constructor(bytes: Uint8Array) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // It begins with its own length, which shows both the version and the byte order.
    const lengths = bytes.length < 4 ? [] : [view.getInt32(0, true), view.getInt32(0, false)];
    const length = lengths.find((found) => found === 348 || found === 540);
    if (!length || bytes.length < length) throw badFile('it has no whole NIfTI header');
    this.view = view;
    this.length = length;
    this.littleEndian = length === lengths[0];
    this.layout = LAYOUTS[length];
    this.wide = length === 540;
  }

  reals(start: number, count: number): number[] {
    const { view, wide, littleEndian: little } = this;
    return Array.from({ length: count }, (_, n) =>
      wide ? view.getFloat64(start + 8 * n, little) : view.getFloat32(start + 4 * n, little),
    );
  }

  /** The number of voxels along each axis. */
  sizes(): number[] {
    const { view, wide, layout, littleEndian: little } = this;
    const [rank, ...sizes] = Array.from({ length: 8 }, (_, n) =>
      wide
        ? Number(view.getBigInt64(layout.sizes + 8 * n, little))
        : view.getInt16(layout.sizes + 2 * n, little),
    );
    return rank > 0 ? sizes.slice(0, rank) : [0];
  }

  voxelType(): VoxelType {
    const code = this.view.getInt16(this.layout.type, this.littleEndian);
    const type = TYPES[code];
    if (type) return type;
    if (COLOUR_TYPES.includes(code)) throw notGrey('colours');
    throw new TetkitError(
      'unsupported',
      `its voxels have the data type ${code}, which is no real number; save it as a grey image`,
    );
  }

  /** Where the voxels start, which is never before the four bytes that follow the header. */
  voxelOffset(): number {
    const { view, wide, layout, littleEndian: little } = this;
    const offset = wide
      ? Number(view.getBigInt64(layout.offset, little))
      : view.getFloat32(layout.offset, little);
    return Math.max(Math.floor(offset) || 0, this.length + 4);
  }

  /** The sform if there is one, or else the qform, or else the spacings alone. */
  affine(): number[] {
    const { view, wide, layout, littleEndian: little } = this;
    const [qform, sform] = [0, 1].map((n) =>
      wide
        ? view.getInt32(layout.codes + 4 * n, little)
        : view.getInt16(layout.codes + 2 * n, little),
    );
    if (sform > 0) return this.reals(layout.rows, 12);
    const [handedness, ...stored] = this.reals(layout.spacings, 4);
    const spacings = stored.map((spacing) => Math.abs(spacing) || 1);
    if (qform > 0) {
      return fromQuaternion(this.reals(layout.quaternion, 6), [handedness, ...spacings]);
    }
    return fromQuaternion([0, 0, 0, 0, 0, 0], [1, ...spacings]);
  }
}

/** Applies the header's slope and intercept. A slope of 0 means that there are none. */
function scaled(values: NumericArray, header: Header): NumericArray {
  const [slope, intercept] = header
    .reals(header.layout.slope, 2)
    .map((value) => (Number.isFinite(value) ? value : 0));
  if (slope === 0 || (slope === 1 && intercept === 0)) return values;
  const needsDoubles = values.BYTES_PER_ELEMENT > 2;
  const result = needsDoubles ? new Float64Array(values.length) : new Float32Array(values.length);
  for (let n = 0; n < values.length; n++) result[n] = slope * values[n] + intercept;
  return result;
}

export function readNifti(file: Uint8Array, options: ReadOptions): VoxelImage {
  const bytes = isGzip(file) ? gunzipStart(file, MAX_HEADER_BYTES) : file;
  const header = new Header(bytes);
  const { magic } = header.layout;
  if (String.fromCharCode(...bytes.subarray(magic, magic + 2)) !== 'n+') {
    throw new TetkitError(
      'unsupported',
      'its voxels are in a separate .img file; save it as one .nii file',
    );
  }
  const shape = spatialShape(header.sizes());
  const count = shape[0] * shape[1] * shape[2];
  const layout = { type: header.voxelType(), count, littleEndian: header.littleEndian };
  const values = isGzip(file)
    ? readGzipVoxels(file, header.voxelOffset(), layout, options)
    : readRawVoxels(file.subarray(header.voxelOffset()), layout, options);
  return { values: scaled(values, header), shape, affine: header.affine() };
}
