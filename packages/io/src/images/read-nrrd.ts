import { TetkitError, type LabelNames, type NumericArray, type VoxelImage } from '@tetkit/core';
import { LF } from '../bytes/ascii.js';
import { badFile, quote } from '../bytes/errors.js';
import { Scanner } from '../bytes/scanner.js';
import type { ReadOptions } from '../options.js';
import { isFileList, readDataFiles } from './data-files.js';
import { readGzipVoxels } from './gzip.js';
import { nrrdGeometry } from './nrrd-geometry.js';
import { fromHex, readRawVoxels, readTextVoxels, widthOf, type VoxelType } from './voxels.js';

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
  const text = new Scanner(bytes);
  // An editor may have put a byte-order mark first, which trimming takes off.
  if (!/^NRRD000\d$/.test(text.line())) {
    throw badFile('it does not begin with NRRD000 and a version');
  }
  for (let number = 2; !isFileList(fields.get('datafile')); number++) {
    const line = text.line();
    if (line === '') break;
    if (line.startsWith('#')) continue;
    const colon = line.indexOf(':');
    if (colon < 0) throw badFile(`line ${number} is neither a field nor a comment`);
    if (line[colon + 1] === '=') pairs.set(line.slice(0, colon), line.slice(colon + 2));
    else {
      const name = line.slice(0, colon).toLowerCase().replaceAll(' ', '');
      fields.set(name, line.slice(colon + 1).trim());
    }
  }
  return { fields, pairs, end: text.at };
}

function skipLines(bytes: Uint8Array, count: number): Uint8Array {
  let start = 0;
  for (let left = count; left > 0 && bytes.includes(LF, start); left--) {
    start = bytes.indexOf(LF, start) + 1;
  }
  return bytes.subarray(start);
}

function readSkip(fields: Map<string, string>, name: string, least: number): number {
  const skip = Number(fields.get(`${name}skip`) ?? 0);
  if (Number.isInteger(skip) && skip >= least) return skip;
  throw badFile(`its ${name} skip must be a whole number from ${least}`);
}

function readVoxels(
  stored: Uint8Array,
  fields: Map<string, string>,
  count: number,
  options: ReadOptions,
): NumericArray {
  const encoding = fields.get('encoding')?.toLowerCase() ?? 'missing';
  const type = TYPES.find(([names]) => names.test(fields.get('type')?.toLowerCase() ?? ''))?.[1];
  if (!type) {
    throw badFile(`its type, ${quote(fields.get('type') ?? 'missing')}, is no kind of number`);
  }
  const layout = { type, count, littleEndian: fields.get('endian')?.toLowerCase() !== 'big' };
  const bytes = skipLines(stored, readSkip(fields, 'line', 0));
  // A skip of -1 says that the voxels are the last bytes of the file.
  const skip = readSkip(fields, 'byte', -1);
  if (/^(gz|gzip)$/.test(encoding)) return readGzipVoxels(bytes, skip, layout, options);
  if (encoding === 'raw') {
    return readRawVoxels(bytes.subarray(skip < 0 ? -count * widthOf(type) : skip), layout, options);
  }
  const text = bytes.subarray(Math.max(0, skip));
  if (/^(ascii|te?xt)$/.test(encoding)) return readTextVoxels(text, count, options);
  if (encoding === 'hex') return readRawVoxels(fromHex(text), layout, options);
  throw new TetkitError(
    'unsupported',
    `its encoding is ${quote(encoding)}; save it as raw or gzip`,
  );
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
  const { shape, affine } = nrrdGeometry(fields);
  const count = shape[0] * shape[1] * shape[2];
  const source = fields.get('datafile');
  const rest = bytes.subarray(end);
  const decode = (stored: Uint8Array, share: number): NumericArray =>
    readVoxels(stored, fields, share, options);
  const labelNames = segmentNames(pairs);
  return {
    values:
      source === undefined
        ? decode(rest, count)
        : readDataFiles(source, rest, count, decode, options),
    shape,
    affine,
    ...(Object.keys(labelNames).length > 0 && { labelNames }),
  };
}
