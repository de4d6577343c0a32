import { TetkitError, type LabelNames, type NumericArray, type VoxelImage } from '@tetkit/core';
import { LF } from '../bytes/ascii.js';
import { badFile } from '../bytes/errors.js';
import { MAX_STRING } from '../bytes/text.js';
import type { ReadOptions } from '../options.js';
import { decodeVoxels, gunzip, spatialShape, widthOf, type VoxelType } from './voxels.js';

const TYPES: [RegExp, VoxelType][] = [
  [/^(signed char|int8(_t)?)$/, 'i1'],
  [/^(uchar|unsigned char|uint8(_t)?)$/, 'u1'],
  [/^((signed )?short( int)?|int16(_t)?)$/, 'i2'],
  [/^(ushort|unsigned short( int)?|uint16(_t)?)$/, 'u2'],
  [/^((signed )?int|int32(_t)?)$/, 'i4'],
  [/^(uint|unsigned int|uint32(_t)?)$/, 'u4'],
  [/^((signed )?long ?long( int)?|int64(_t)?)$/, 'i8'],
  [/^(ulonglong|unsigned long long( int)?|uint64(_t)?)$/, 'u8'],
  [/^float$/, 'f4'],
  [/^double$/, 'f8'],
];

/** Fields by their names in lower case without spaces, key-value pairs as they are, and where the header ends. */
function readHeader(bytes: Uint8Array): {
  fields: Map<string, string>;
  pairs: Map<string, string>;
  end: number;
} {
  const fields = new Map<string, string>();
  const pairs = new Map<string, string>();
  const decoder = new TextDecoder();
  let end = 0;
  for (let number = 1; end < bytes.length || number === 1; number++) {
    const found = bytes.indexOf(LF, end);
    const stop = found < 0 ? bytes.length : found;
    const line = decoder.decode(bytes.subarray(end, Math.min(stop, end + MAX_STRING))).trim();
    end = stop + 1;
    if (number === 1 && !/^NRRD000\d$/.test(line)) {
      throw badFile('it does not begin with NRRD000 and a version');
    }
    if (line === '') break;
    if (number === 1 || line.startsWith('#')) continue;
    const colon = line.indexOf(':');
    if (colon < 0) throw badFile(`line ${number} is neither a field nor a comment`);
    if (line[colon + 1] === '=') pairs.set(line.slice(0, colon), line.slice(colon + 2));
    else {
      const name = line.slice(0, colon).toLowerCase().replaceAll(' ', '');
      fields.set(name, line.slice(colon + 1).trim());
    }
    if (/^LIST\b/.test(fields.get('datafile') ?? '')) {
      throw new TetkitError(
        'unsupported',
        'its voxels are in a list of files; save it as one .nrrd file',
      );
    }
  }
  return { fields, pairs, end };
}

function skipLines(bytes: Uint8Array, count: number): Uint8Array {
  let rest = bytes;
  for (let left = count; left > 0 && rest.includes(LF); left--) {
    rest = rest.subarray(rest.indexOf(LF) + 1);
  }
  return rest;
}

function readTextVoxels(bytes: Uint8Array, count: number): Float64Array {
  const text = new TextDecoder().decode(bytes).trim();
  const words = text.split(/[\s,]+/).slice(0, count);
  const values = Float64Array.from(words, (word) => Number(word || NaN));
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw badFile(`voxel ${bad} is not a finite number`);
  if (values.length < count) {
    throw badFile(`the image is cut short: it has ${values.length} of ${count} voxels`);
  }
  return values;
}

function readVoxels(
  stored: Uint8Array,
  fields: Map<string, string>,
  count: number,
  options: ReadOptions,
): NumericArray {
  const encoding = fields.get('encoding')?.toLowerCase() ?? 'missing';
  const type = TYPES.find(([names]) => names.test(fields.get('type')?.toLowerCase() ?? ''))?.[1];
  if (!type) throw badFile(`its type, ${fields.get('type') ?? 'missing'}, is no kind of number`);
  let bytes = skipLines(stored, Number(fields.get('lineskip') ?? 0));
  if (/^(ascii|te?xt)$/.test(encoding)) return readTextVoxels(bytes, count);
  if (!/^(raw|gz|gzip)$/.test(encoding)) {
    throw new TetkitError('unsupported', `its encoding is ${encoding}; save it as raw or gzip`);
  }
  if (encoding !== 'raw') bytes = gunzip(bytes, options);
  const skip = Number(fields.get('byteskip') ?? 0);
  // A skip of -1 says that the voxels are the last bytes of the file.
  const start = skip === -1 ? -count * widthOf(type) : skip;
  const littleEndian = fields.get('endian')?.toLowerCase() !== 'big';
  return decodeVoxels(bytes.subarray(start), type, count, littleEndian);
}

/** 3D Slicer's names of segments. */
function segmentNames(pairs: Map<string, string>): LabelNames {
  const names: LabelNames = {};
  for (const [key, name] of pairs) {
    if (!/^Segment\d+_Name$/.test(key)) continue;
    const label = pairs.get(key.replace('Name', 'LabelValue'));
    if (label !== undefined) names[Number(label)] = name;
  }
  return names;
}

/** Coordinates are those of the file's own space, whichever way that points. */
export function readNrrd(bytes: Uint8Array, options: ReadOptions): VoxelImage {
  const { fields, pairs, end } = readHeader(bytes);
  const vectors = (name: string): number[][] =>
    (fields.get(name)?.match(/\([^)]*\)|none/gi) ?? []).map((text) =>
      text[0] === '(' ? text.slice(1, -1).split(',').map(Number) : [],
    );
  const sizes = (fields.get('sizes') ?? '0').split(/\s+/).map(Number);
  const directions = vectors('spacedirections');
  // An axis that has no direction holds channels or layers, and usually comes first.
  const isChannel = (axis: number): boolean => directions[axis]?.length === 0;
  const axes = [...sizes.keys()].sort((a, b) => Number(isChannel(a)) - Number(isChannel(b)));
  const shape = spatialShape(axes.map((axis) => sizes[axis]));
  const name = fields.get('datafile');
  const stored = name === undefined ? bytes.subarray(end) : options.readCompanion?.(name);
  if (!stored) throw badFile(`its data file ${name} is missing; it must be in the same folder`);
  const spacings = (fields.get('spacings') ?? '').split(/\s+/).map(Number);
  const [origin = []] = vectors('spaceorigin');
  const labelNames = segmentNames(pairs);
  const entry = (row: number, column: number): number => {
    const alongAxis = row === column ? spacings[axes[column]] || 1 : 0;
    return directions[axes[column]]?.[row] ?? alongAxis;
  };
  const affine = [0, 1, 2].flatMap((row) => [
    entry(row, 0),
    entry(row, 1),
    entry(row, 2),
    origin[row] ?? 0,
  ]);
  return {
    values: readVoxels(stored, fields, shape[0] * shape[1] * shape[2], options),
    shape,
    affine,
    ...(Object.keys(labelNames).length > 0 && { labelNames }),
  };
}
