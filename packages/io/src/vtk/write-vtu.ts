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
import { bytesOf, scalarOf, swapBytes, type Scalar } from '../bytes/scalars.js';
import { joinChunks, Writer, type Chunks } from '../bytes/writer.js';
import { escapeXml } from '../bytes/xml.js';
import { warnLosses } from '../losses.js';
import type { WriteOptions } from '../options.js';
import { arraysOf } from './vtk-grid.js';

const COMPRESSORS = {
  none: undefined,
  zlib: {
    name: 'vtkZLibDataCompressor',
    compress: (block: Uint8Array): Uint8Array => zlibSync(block, { level: 3 }),
  },
  lz4: { name: 'vtkLZ4DataCompressor', compress: compressLz4 },
};
const BLOCK_BYTES = 1 << 16;
const BASE64_STEP = 3 << 20;

type Settings = Required<
  Pick<WriteOptions, 'encoding' | 'compression' | 'headerBits' | 'byteOrder'>
>;

export const cleanName = (name: string): string => name.replace(/\p{Cc}/gu, '_');

/** Ids are held as doubles, and VTK wants them as its own integers. */
function isIds({ name, components, values }: DataArray): boolean {
  return (
    name === GLOBAL_ID &&
    components === 1 &&
    values instanceof Float64Array &&
    values.every((id) => Number.isSafeInteger(id) && id >= 0)
  );
}

export const typeOf = (array: DataArray): Scalar =>
  isIds(array) ? 'Int64' : scalarOf(array.values);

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
  const header = new Writer(true, byteOrder === 'little');
  const count = (value: number): Writer =>
    header.number(value, headerBits === 64 ? 'UInt64' : 'UInt32');
  const compressor = COMPRESSORS[compression];
  if (!compressor) return [count(bytes.length).take(), bytes];
  const blocks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
    blocks.push(compressor.compress(bytes.subarray(at, at + BLOCK_BYTES)));
  }
  [
    blocks.length,
    BLOCK_BYTES,
    bytes.length % BLOCK_BYTES,
    ...blocks.map((block) => block.length),
  ].forEach(count);
  return [header.take(), joinChunks(blocks)];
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

export function* writeVtu(mesh: HybridMesh, options: WriteOptions): Chunks {
  const encoding = options.encoding ?? 'binary';
  const settings: Settings = {
    encoding,
    compression:
      encoding === 'ascii'
        ? 'none'
        : requireChoice('compression', options.compression ?? 'none', [
            'none',
            'zlib',
            'lz4',
          ] as const),
    headerBits: requireChoice('headerBits', options.headerBits ?? 64, [32, 64] as const),
    byteOrder: requireChoice('byteOrder', options.byteOrder ?? 'little', [
      'little',
      'big',
    ] as const),
  };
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
  const out = new Writer();
  const parts = splitIntoPieces({ ...mesh, ...arrays }, pieces).map((piece) => ({
    piece,
    sections: sectionsOf(piece),
  }));
  const inOrder = [fieldData, ...parts.flatMap(({ sections }) => Object.values(sections))].flat();
  // The last array is stored first: meshio rewrites offsets as it reads, and in the usual order can mistake one for another.
  const appended = encoding === 'binary' ? inOrder.map((array) => pack(array, settings)) : [];
  const sizes = appended.map((chunks) => chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let [offset, written] = [sizes.reduce((sum, size) => sum + size, 0), 0];

  function* section(tag: string, members: DataArray[]): Chunks {
    if (members.length === 0) return;
    out.line(`<${tag}${idsAttribute(tag, members)}>`);
    for (const array of members) {
      const { name, components, values } = array;
      const shape =
        tag === 'FieldData'
          ? ` NumberOfTuples="${values.length}"`
          : components > 1
            ? ` NumberOfComponents="${components}"`
            : '';
      out.text(
        `<DataArray type="${typeOf(array)}"${isIds(array) ? ' IdType="1"' : ''} Name="${escapeXml(name)}"${shape} format=`,
      );
      if (encoding === 'binary') {
        offset -= sizes[written++];
        out.line(`"appended" offset="${offset}"/>`);
        continue;
      }
      out.line(encoding === 'ascii' ? '"ascii">' : '"binary">');
      if (encoding === 'ascii') {
        const width = components > 1 ? components : 12;
        yield* out.rows(Math.ceil(values.length / width), (row) =>
          values.subarray(width * row, width * (row + 1)).forEach((value) => out.number(value)),
        );
      } else {
        yield out.take();
        // VTK reads the counts of compressed data as a base64 text of their own, and those of plain data not.
        const packed = pack(array, settings);
        for (const part of settings.compression === 'none' ? [joinChunks(packed)] : packed) {
          for (let at = 0; at < part.length; at += BASE64_STEP) {
            yield encodeBase64(part.subarray(at, at + BASE64_STEP));
          }
        }
        out.line('');
      }
      out.line('</DataArray>');
    }
    out.line(`</${tag}>`);
  }

  const compressor = COMPRESSORS[settings.compression];
  const order = settings.byteOrder === 'little' ? 'LittleEndian' : 'BigEndian';
  out.line('<?xml version="1.0"?>');
  out.line(
    `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${order}" header_type="UInt${settings.headerBits}"${compressor ? ` compressor="${compressor.name}"` : ''}>`,
  );
  out.line('<UnstructuredGrid>');
  yield* section('FieldData', fieldData);
  for (const { piece, sections } of parts) {
    out.line(
      `<Piece NumberOfPoints="${piece.points.length / 3}" NumberOfCells="${piece.cellTypes.length}">`,
    );
    for (const [tag, members] of Object.entries(sections)) yield* section(tag, members);
    out.line('</Piece>');
  }
  out.line('</UnstructuredGrid>');
  if (encoding === 'binary') {
    yield out.text('<AppendedData encoding="raw">\n_').take();
    yield* appended.reverse().flat();
    out.line('\n</AppendedData>');
  }
  yield out.line('</VTKFile>').take();
}
