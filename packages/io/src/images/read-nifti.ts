import { TetkitError, type VoxelImage } from '@tetkit/core';
import { badFile } from '../bytes/errors.js';
import { decodeVoxels, spatialShape, type VoxelType } from './voxels.js';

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

/** The transform is the sform if there is one, or else the qform, or else the spacings alone. */
export function readNifti(bytes: Uint8Array): VoxelImage {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const lengths = bytes.length < 4 ? [] : [view.getInt32(0, true), view.getInt32(0, false)];
  const length = lengths.find((found) => found === 348 || found === 540);
  const little = length === lengths[0];
  const wide = length === 540;
  if (!length || bytes.length < length) throw badFile('it has no whole NIfTI header');
  const at = LAYOUTS[length];
  if (String.fromCharCode(...bytes.subarray(at.magic, at.magic + 2)) !== 'n+') {
    throw new TetkitError(
      'unsupported',
      'its voxels are in a separate .img file; save it as one .nii file',
    );
  }
  const reals = (start: number, count: number): number[] =>
    Array.from({ length: count }, (_, n) =>
      wide ? view.getFloat64(start + 8 * n, little) : view.getFloat32(start + 4 * n, little),
    );
  const [rank, ...sizes] = Array.from({ length: 8 }, (_, n) =>
    wide
      ? Number(view.getBigInt64(at.sizes + 8 * n, little))
      : view.getInt16(at.sizes + 2 * n, little),
  );
  const shape = spatialShape(rank > 0 ? sizes.slice(0, rank) : [0]);
  const code = view.getInt16(at.type, little);
  const type = TYPES[code];
  if (!type) {
    throw new TetkitError(
      'unsupported',
      `its voxels have the data type ${code}, which is no real number; save it as a grey image`,
    );
  }
  const offset = wide
    ? Number(view.getBigInt64(at.offset, little))
    : view.getFloat32(at.offset, little);
  let values = decodeVoxels(
    bytes.subarray(Math.max(offset || 0, length + 4)),
    type,
    shape[0] * shape[1] * shape[2],
    little,
  );
  const [slope, intercept] = reals(at.slope, 2).map((value) =>
    Number.isFinite(value) ? value : 0,
  );
  if (slope !== 0 && (slope !== 1 || intercept !== 0)) {
    const scaled =
      Number(type[1]) > 2 ? new Float64Array(values.length) : new Float32Array(values.length);
    for (let n = 0; n < values.length; n++) scaled[n] = slope * values[n] + intercept;
    values = scaled;
  }
  const [qform, sform] = [0, 1].map((n) =>
    wide ? view.getInt32(at.codes + 4 * n, little) : view.getInt16(at.codes + 2 * n, little),
  );
  const spacings = reals(at.spacings, 4).map((spacing, n) =>
    n > 0 ? Math.abs(spacing) || 1 : spacing,
  );
  return {
    values,
    shape,
    affine:
      sform > 0
        ? reals(at.rows, 12)
        : qform > 0
          ? fromQuaternion(reals(at.quaternion, 6), spacings)
          : fromQuaternion([0, 0, 0, 0, 0, 0], [1, ...spacings.slice(1)]),
  };
}
