import { TetkitError, type DataArray, type HybridMesh } from '@tetkit/core';
import {
  compactPoints,
  GLOBAL_ID,
  pickCellAttributes,
  requireChoice,
  sequence,
} from '@tetkit/core/internal';
import { zlibSync } from 'fflate';
import { encodeBase64 } from '../bytes/base64.js';
import { compressLz4 } from '../bytes/lz4.js';
import { bytesOf, scalarOf, swapBytes } from '../bytes/scalars.js';
import { joinChunks, Writer, type Chunks } from '../bytes/writer.js';
import { escapeXml } from '../bytes/xml.js';
import { printable, warnLosses } from '../losses.js';
import type { WriteOptions } from '../write-options.js';
import { arraysOf } from './vtk-grid.js';

/** A low level, which gives up a little size for speed. */
const ZLIB_LEVEL = 3;
const COMPRESSORS = {
  none: undefined,
  zlib: {
    name: 'vtkZLibDataCompressor',
    compress: (block: Uint8Array): Uint8Array => zlibSync(block, { level: ZLIB_LEVEL }),
  },
  lz4: { name: 'vtkLZ4DataCompressor', compress: compressLz4 },
};
/** Data is compressed in blocks of this size, the most that `compressLz4` takes. */
const BLOCK_BYTES = 1 << 16;
/** Base64 is made of this many bytes at a time: a multiple of three, so that the parts can be joined. */
const BASE64_STEP = 3 << 20;
/** How many values of a scalar array go on a line of text. */
const SCALARS_PER_LINE = 12;

type Settings = Required<
  Pick<WriteOptions, 'encoding' | 'compression' | 'headerBits' | 'byteOrder'>
>;

export const cleanName = printable;

/** Ids are held as doubles, and VTK wants them as its own integers. */
function isIds({ name, components, values }: DataArray): boolean {
  return (
    name === GLOBAL_ID &&
    components === 1 &&
    values instanceof Float64Array &&
    values.every((id) => Number.isSafeInteger(id) && id >= 0)
  );
}

/** The attributes that declare an array. */
export function nameAndType(array: DataArray): string {
  const type = isIds(array) ? '"Int64" IdType="1"' : `"${scalarOf(array.values)}"`;
  return `type=${type} Name="${escapeXml(array.name)}"`;
}

export const idsAttribute = (tag: string, arrays: DataArray[]): string =>
  tag === 'PointData' && arrays.some(isIds) ? ` GlobalIds="${GLOBAL_ID}"` : '';

function storedBytes(array: DataArray): Uint8Array {
  if (!isIds(array)) return bytesOf(array.values);
  const words = new Uint32Array(2 * array.values.length);
  array.values.forEach((id, n) => {
    words[2 * n] = id;
    words[2 * n + 1] = id / 2 ** 32;
  });
  return bytesOf(words);
}

/** The byte counts of an array, then its data. */
function pack(
  array: DataArray,
  { compression, headerBits, byteOrder }: Settings,
): [Uint8Array, Uint8Array] {
  const bytes =
    byteOrder === 'little'
      ? storedBytes(array)
      : swapBytes(storedBytes(array), array.values.BYTES_PER_ELEMENT);
  const header = (counts: number[]): Uint8Array =>
    new Writer(true, byteOrder === 'little')
      .numbers(counts, headerBits === 64 ? 'UInt64' : 'UInt32')
      .take();
  const compressor = COMPRESSORS[compression];
  if (!compressor) return [header([bytes.length]), bytes];
  const blocks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
    blocks.push(compressor.compress(bytes.subarray(at, at + BLOCK_BYTES)));
  }
  const sizes = blocks.map((block) => block.length);
  const counts = [blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES, ...sizes];
  return [header(counts), joinChunks(blocks)];
}

/** Runs of cells, each with the points that it uses. */
function splitIntoPieces(mesh: HybridMesh, count: number): HybridMesh[] {
  if (count === 1) return [mesh];
  return Array.from({ length: count }, (_, piece) => {
    const [start, end] = [piece, piece + 1].map((k) =>
      Math.floor((mesh.cellTypes.length * k) / count),
    );
    const offsets = mesh.cellOffsets.subarray(start, end + 1);
    const { indices, ...points } = compactPoints(
      mesh,
      mesh.cells.subarray(offsets[0], offsets[end - start]),
    );
    return {
      ...points,
      cells: indices,
      cellTypes: mesh.cellTypes.subarray(start, end),
      cellOffsets: offsets.map((offset) => offset - offsets[0]),
      ...pickCellAttributes(
        mesh,
        sequence(end - start).map((cell) => cell + start),
      ),
    };
  });
}

function sectionsOf(piece: HybridMesh): Record<string, DataArray[]> {
  return {
    Points: [{ name: 'Points', components: 3, values: piece.points }],
    Cells: [
      { name: 'connectivity', components: 1, values: piece.cells },
      { name: 'offsets', components: 1, values: piece.cellOffsets.subarray(1) },
      { name: 'types', components: 1, values: piece.cellTypes },
    ],
    PointData: piece.pointData ?? [],
    CellData: piece.cellData ?? [],
  };
}

function settingsOf(options: WriteOptions): Settings {
  const encoding = options.encoding ?? 'binary';
  const compression = encoding === 'ascii' ? 'none' : (options.compression ?? 'none');
  return {
    encoding,
    compression: requireChoice('compression', compression, ['none', 'zlib', 'lz4'] as const),
    headerBits: requireChoice('headerBits', options.headerBits ?? 64, [32, 64] as const),
    byteOrder: requireChoice('byteOrder', options.byteOrder ?? 'little', [
      'little',
      'big',
    ] as const),
  };
}

function rootTag(type: string, { byteOrder, headerBits, compression }: Settings): string {
  const order = byteOrder === 'little' ? 'LittleEndian' : 'BigEndian';
  const compressor = COMPRESSORS[compression];
  const compressed = compressor ? ` compressor="${compressor.name}"` : '';
  return `<VTKFile type="${type}" version="1.0" byte_order="${order}" header_type="UInt${headerBits}"${compressed}>`;
}

function shapeAttribute(tag: string, { components, values }: DataArray): string {
  if (tag === 'FieldData') return ` NumberOfTuples="${values.length}"`;
  return components > 1 ? ` NumberOfComponents="${components}"` : '';
}

function* writeAscii(out: Writer, { components, values }: DataArray): Chunks {
  const width = components > 1 ? components : SCALARS_PER_LINE;
  yield* out.rows(Math.ceil(values.length / width), (row) => {
    const end = Math.min(width * (row + 1), values.length);
    for (let at = width * row; at < end; at++) out.number(values[at]);
  });
}

function* writeBase64(out: Writer, array: DataArray, settings: Settings): Chunks {
  yield out.take();
  // VTK reads the counts of compressed data as a base64 text of their own, and those of plain data not.
  const packed = pack(array, settings);
  const texts = settings.compression === 'none' ? [joinChunks(packed)] : packed;
  for (const bytes of texts) {
    for (let at = 0; at < bytes.length; at += BASE64_STEP) {
      yield encodeBase64(bytes.subarray(at, at + BASE64_STEP));
    }
  }
  out.line('');
}

/** The raw data after the markup. */
interface Appended {
  chunks: Uint8Array[];
  /** Where each array starts. */
  offsets: Map<DataArray, number>;
}

/** The last array is stored first: meshio rewrites offsets as it reads, and in the usual order can mistake one for another. */
function packAppended(arrays: DataArray[], settings: Settings): Appended {
  const chunks: Uint8Array[] = [];
  const offsets = new Map<DataArray, number>();
  let offset = 0;
  for (const array of arrays.toReversed()) {
    const [header, data] = pack(array, settings);
    chunks.push(header, data);
    offsets.set(array, offset);
    offset += header.length + data.length;
  }
  return { chunks, offsets };
}

/** A piece of a file: the attributes that give its counts, and its arrays under their tags. */
export interface XmlPiece {
  counts: string;
  sections: Record<string, DataArray[]>;
}

/** A VTK XML file of any type of data set. */
export function* writeVtkXml(
  type: string,
  fieldData: DataArray[],
  parts: XmlPiece[],
  options: WriteOptions,
): Chunks {
  const settings = settingsOf(options);
  const out = new Writer();
  const inOrder = [fieldData, ...parts.flatMap(({ sections }) => Object.values(sections))].flat();
  const appended = settings.encoding === 'binary' ? packAppended(inOrder, settings) : undefined;

  function* section(tag: string, members: DataArray[]): Chunks {
    if (members.length === 0) return;
    out.line(`<${tag}${idsAttribute(tag, members)}>`);
    for (const array of members) {
      const opening = `<DataArray ${nameAndType(array)}${shapeAttribute(tag, array)}`;
      if (appended) {
        out.line(`${opening} format="appended" offset="${appended.offsets.get(array)}"/>`);
        continue;
      }
      if (settings.encoding === 'ascii') {
        out.line(`${opening} format="ascii">`);
        yield* writeAscii(out, array);
      } else {
        out.line(`${opening} format="binary">`);
        yield* writeBase64(out, array, settings);
      }
      out.line('</DataArray>');
    }
    out.line(`</${tag}>`);
  }

  out.line('<?xml version="1.0"?>');
  out.line(rootTag(type, settings));
  out.line(`<${type}>`);
  yield* section('FieldData', fieldData);
  for (const { counts, sections } of parts) {
    out.line(`<Piece ${counts}>`);
    for (const [tag, members] of Object.entries(sections)) yield* section(tag, members);
    out.line('</Piece>');
  }
  out.line(`</${type}>`);
  if (appended) {
    yield out.text('<AppendedData encoding="raw">\n_').take();
    yield* appended.chunks;
    out.line('\n</AppendedData>');
  }
  yield out.line('</VTKFile>').take();
}

export function* writeVtu(mesh: HybridMesh, options: WriteOptions): Chunks {
  const { pieces = 1 } = options;
  if (!(Number.isInteger(pieces) && pieces >= 1 && pieces <= Math.max(1, mesh.cellTypes.length))) {
    throw new TetkitError(
      'bad-option',
      `pieces must be a whole number from 1 to the number of cells, not ${pieces}`,
    );
  }
  if (pieces > 1) warnLosses(mesh, 'a file of several pieces', ['pointSets'], options);
  const { fieldData, ...arrays } = arraysOf(
    pieces > 1 ? { ...mesh, pointSets: [] } : mesh,
    cleanName,
    options,
  );
  const parts = splitIntoPieces({ ...mesh, ...arrays }, pieces).map((piece) => ({
    counts: `NumberOfPoints="${piece.points.length / 3}" NumberOfCells="${piece.cellTypes.length}"`,
    sections: sectionsOf(piece),
  }));
  yield* writeVtkXml('UnstructuredGrid', fieldData, parts, options);
}
