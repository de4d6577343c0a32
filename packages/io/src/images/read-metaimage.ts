import { TetkitError, type NumericArray, type VoxelImage } from '@tetkit/core';
import { badFile, quote } from '../bytes/errors.js';
import { imageBudget, unzlibInto } from '../bytes/inflate.js';
import { Scanner } from '../bytes/scanner.js';
import type { ReadOptions } from '../options.js';
import { readDataFiles } from './data-files.js';
import { isGzip, readGzipVoxels } from './gzip.js';
import {
  affineOf,
  asVoxels,
  notGrey,
  readRawVoxels,
  readTextVoxels,
  spatialShape,
  stepAlong,
  widthOf,
  type VoxelType,
} from './voxels.js';

/** By their names without MET_. A long has four bytes on every system. */
const TYPES = new Map(
  Object.entries<VoxelType>({
    char: 'i1',
    uchar: 'u1',
    short: 'i2',
    ushort: 'u2',
    int: 'i4',
    uint: 'u4',
    long: 'i4',
    ulong: 'u4',
    long_long: 'i8',
    ulong_long: 'u8',
    float: 'f4',
    double: 'f8',
  }),
);

/** The lines `Name = value` up to ElementDataFile, which is always the last. Many fields have several names. */
class Header {
  /** Where the voxels start, if they are in the same file. */
  readonly end: number;
  private readonly fields = new Map<string, string>();

  constructor(bytes: Uint8Array) {
    const text = new Scanner(bytes);
    while (!this.fields.has('elementdatafile')) {
      if (!text.more()) text.expected('ElementDataFile');
      const start = text.at;
      const line = text.line();
      if (/^(#|\/\/)/.test(line)) continue;
      const equals = line.search(/[=:]/);
      if (equals < 0) text.fail('expected a MetaImage field, such as NDims = 3', start);
      this.fields.set(line.slice(0, equals).trim().toLowerCase(), line.slice(equals + 1).trim());
    }
    this.end = text.at;
  }

  text(...names: string[]): string | undefined {
    return names.map((name) => this.fields.get(name.toLowerCase())).find(Boolean);
  }

  flag(...names: string[]): boolean | undefined {
    const text = this.text(...names);
    return text === undefined ? undefined : /^[t1]/i.test(text);
  }

  /** The `count` numbers of a field, if it is there. */
  numbers(count: number, ...names: string[]): number[] | undefined {
    const text = this.text(...names);
    const numbers = text?.split(/\s+/).map(Number);
    if (!numbers || (numbers.length === count && numbers.every(Number.isFinite))) return numbers;
    throw badFile(
      `its ${names[0]} must be ${count === 1 ? 'a number' : `${count} numbers`}, not ${quote(text ?? '')}`,
    );
  }
}

/** The matrix lists the direction of each axis in turn. AnatomicalOrientation only describes it. */
function readAffine(header: Header, rank: number): number[] {
  const spacings = header.numbers(rank, 'ElementSpacing', 'ElementSize');
  const matrix = header.numbers(rank * rank, 'TransformMatrix', 'Rotation', 'Orientation');
  const steps = [0, 1, 2].map((axis) =>
    stepAlong(axis, 1).map((entry, row) => {
      const direction = matrix && axis < rank && row < rank ? matrix[rank * axis + row] : entry;
      return direction * (spacings?.[axis] ?? 1);
    }),
  );
  return affineOf(steps, header.numbers(rank, 'Offset', 'Position', 'Origin') ?? []);
}

function voxelType(header: Header): VoxelType {
  const [channels] = header.numbers(1, 'ElementNumberOfChannels') ?? [1];
  if (channels !== 1) throw notGrey(`${channels} colours or other channels`);
  const name = header.text('ElementType') ?? 'missing';
  const type = TYPES.get(name.toLowerCase().replace(/^met_|_array$/g, ''));
  if (type) return type;
  throw new TetkitError('unsupported', `its ElementType, ${quote(name)}, is no kind of number`);
}

function readVoxels(
  file: Uint8Array,
  header: Header,
  count: number,
  options: ReadOptions,
): NumericArray {
  const type = voxelType(header);
  const littleEndian = !header.flag('BinaryDataByteOrderMSB', 'ElementByteOrderMSB');
  const layout = { type, count, littleEndian };
  const needed = count * widthOf(type);
  // A size of -1 says that the voxels are the last bytes of the file.
  const [skip] = header.numbers(1, 'HeaderSize') ?? [0];
  const stored = file.subarray(Math.max(0, skip));
  if (header.flag('BinaryData') === false) return readTextVoxels(stored, count, options);
  if (!header.flag('CompressedData')) {
    return readRawVoxels(skip < 0 ? file.subarray(-needed) : stored, layout, options);
  }
  if (isGzip(stored)) return readGzipVoxels(stored, 0, layout, options);
  imageBudget(stored.length, options)(needed);
  const bytes = new Uint8Array(needed);
  const [length] = header.numbers(1, 'CompressedDataSize') ?? [0];
  unzlibInto(length > 0 ? stored.subarray(0, length) : stored, bytes);
  return asVoxels(bytes, type, littleEndian);
}

/** Reads .mha or .mhd, as ITK and VTK write them. Coordinates are the file's own. */
export function readMetaImage(bytes: Uint8Array, options: ReadOptions): VoxelImage {
  const header = new Header(bytes);
  const kind = header.text('ObjectType') ?? 'Image';
  if (kind.toLowerCase() !== 'image') {
    throw new TetkitError('unsupported', `it holds ${quote(kind)}, which is no image`);
  }
  const [rank] = header.numbers(1, 'NDims') ?? [3];
  const shape = spatialShape(header.numbers(rank, 'DimSize') ?? [0]);
  const affine = readAffine(header, rank);
  const count = shape[0] * shape[1] * shape[2];
  const source = header.text('ElementDataFile') ?? '';
  const decode = (stored: Uint8Array, share: number): NumericArray =>
    readVoxels(stored, header, share, options);
  const rest = bytes.subarray(header.end);
  if (source.toUpperCase() !== 'LOCAL') {
    return { values: readDataFiles(source, rest, count, decode, options), shape, affine };
  }
  // HeaderSize counts from the start of the file.
  const hasSize = Number(header.text('HeaderSize')) > 0;
  return { values: decode(hasSize ? bytes : rest, count), shape, affine };
}
