import { TetkitError, type DataArray, type HybridMesh, type NumericArray } from '@tetkit/core';
import { ByteReader } from '../bytes/byte-reader.js';
import { quote } from '../bytes/errors.js';
import { textSource } from '../bytes/number-source.js';
import { narrowed, SCALAR_BYTES, unpackBits, type Scalar } from '../bytes/scalars.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { decodeName } from '../label-comments.js';
import { warnDropped } from '../losses.js';
import type { ReadOptions } from '../options.js';
import { LEGACY_TYPES } from './legacy-types.js';
import { joinPolyData, type Cells } from './poly-data.js';
import { adoptTags, meshFromGrid } from './vtk-grid.js';

/** The sections of POLYDATA, in the order that {@link joinPolyData} takes. */
const POLY_SECTIONS = ['vertices', 'lines', 'polygons', 'triangle_strips'];

/** The components of the attributes that have a fixed number. */
const WIDTHS = new Map(
  Object.entries({
    vectors: 3,
    normals: 3,
    tensors: 9,
    tensors6: 6,
    global_ids: 1,
    pedigree_ids: 1,
    edge_flags: 1,
  }),
);

/** Reads up to the word DATASET, and says whether the arrays are binary. */
function readHeader(text: Scanner): boolean {
  if (!(text.more() && /^#\s*vtk\s/i.test(text.line()))) {
    text.fail('the file does not start with "# vtk DataFile"', 0);
  }
  // The title may be empty, or may itself be the word ASCII.
  for (let line = 0; ; line++) {
    const isText = text.accept('ascii');
    const isBinary = !isText && text.accept('binary');
    const hasFormat = isText || isBinary;
    if (hasFormat && text.accept('dataset')) return isBinary;
    if (line === 2) text.expected('ASCII or BINARY, then DATASET');
    if (!hasFormat) text.skipLine();
  }
}

/** The top two bits of a binary string's length say whether that length has 8, 4, 2 or 1 bytes. */
function skipBinaryString(reader: ByteReader): void {
  const first = reader.read('UInt8');
  const rest = reader.take((8 >> (first >> 6)) - 1);
  reader.take(rest.reduce((length, byte) => 256 * length + byte, first & 63));
}

function readBits(reader: ByteReader, count: number): Uint8Array {
  if (count < 0) reader.fail(`an array cannot have ${count} values`);
  return unpackBits(reader.take(Math.ceil(count / 8)), count);
}

/** The keywords of a legacy file are text, and its arrays text or big-endian binary. */
class LegacyReader {
  readonly text: Scanner;
  readonly skipped: string[] = [];
  private readonly binary: boolean;

  constructor(bytes: Uint8Array) {
    this.text = new Scanner(toUtf8(bytes));
    this.binary = readHeader(this.text);
  }

  points(): NumericArray {
    const count = this.text.integer();
    const type = this.type();
    // Text often has more digits than the type that it declares.
    return this.array(type === 'Float32' && !this.binary ? 'Float64' : type, count, 3);
  }

  private type(): Scalar | 'bit' {
    const word = this.text.word('a type').toLowerCase();
    if (word === 'bit') return word;
    const alias =
      word === 'vtkidtype'
        ? 'int'
        : word
            .replace(/^signed_/, '')
            .replace(/^unsigned_long.*/, 'vtktypeuint64')
            .replace(/^long.*/, 'vtktypeint64');
    const type = (Object.keys(SCALAR_BYTES) as Scalar[]).find(
      (key) => alias === LEGACY_TYPES[key] || alias === `vtktype${key.toLowerCase()}`,
    );
    return type ?? this.text.fail(`the type ${quote(word)} is not a number`);
  }

  array(stored: Scalar | 'bit', count: number, components = 1): NumericArray {
    const { text } = this;
    const type = stored === 'bit' ? 'UInt8' : stored;
    const length = count * components;
    let values: NumericArray;
    if (this.binary) {
      text.skipLine();
      const reader = new ByteReader(text.bytes, false, text.at);
      values = stored === 'bit' ? readBits(reader, length) : reader.array(type, length);
      text.at = reader.at;
    } else values = textSource(text).array(type, length);
    if (text.accept('metadata')) this.skipMetadata(components);
    return narrowed(values, type);
  }

  private skipMetadata(components: number): void {
    const { text } = this;
    if (text.accept('component_names')) {
      for (let line = 0; line <= components && text.at < text.end; line++) text.skipLine();
    }
    if (!text.accept('information')) return;
    for (let left = text.count('entries', 4); left > 0; left--) {
      for (const keyword of ['name', 'data']) {
        text.expect(keyword);
        text.skipLine();
      }
    }
  }

  cells(): Cells {
    const { text } = this;
    // In binary a number may take a single byte, which is half of what a word of text does.
    const count = text.count('cells', 0.5);
    const size = text.count('indices', 0.5);
    const afterCounts = text.at;
    // Version 5 has two arrays.
    if (text.accept('offsets')) {
      const ends = this.array(this.type(), count).subarray(1);
      text.expect('connectivity');
      return { ends, connectivity: this.array(this.type(), size) };
    }
    // Older versions put its size before each cell; the sizes are squeezed out in place.
    text.at = afterCounts;
    const connectivity = this.array('Int32', size);
    const ends = new Int32Array(count);
    let to = 0;
    let from = 0;
    for (let cell = 0; cell < count; cell++) {
      const length = connectivity[from++];
      const end = from + length;
      if (!(end >= from && end <= size)) {
        text.fail(`cell ${cell} runs past the end of the list of cells`, afterCounts);
      }
      while (from < end) connectivity[to++] = connectivity[from++];
      ends[cell] = to;
    }
    return { ends, connectivity: connectivity.slice(0, to) };
  }

  field(): DataArray[] {
    const { text } = this;
    const arrays: DataArray[] = [];
    text.word('the name of a field');
    for (let left = text.count('arrays', 1); left > 0; left--) {
      const name = decodeName(text.word('the name of an array'));
      if (name.toUpperCase() === 'NULL_ARRAY') continue;
      const components = text.count('components', 0);
      const tuples = text.count('tuples', 0);
      if (text.accept('string') || text.accept('utf8_string')) {
        this.skipStrings(name, components * tuples);
      } else arrays.push({ name, components, values: this.array(this.type(), tuples, components) });
    }
    return arrays;
  }

  private skipStrings(name: string, count: number): void {
    const { text } = this;
    this.skipped.push(name);
    text.skipLine();
    const reader = new ByteReader(text.bytes, false, text.at);
    for (let left = reader.require(count, 1, 'strings'); left > 0; left--) {
      if (this.binary) {
        skipBinaryString(reader);
        text.at = reader.at;
      } else text.skipLine();
    }
    if (text.accept('metadata')) this.skipMetadata(1);
  }

  /** An attribute other than FIELD. */
  attribute(keyword: string, count: number): DataArray[] {
    const { text } = this;
    const name = decodeName(text.word('a name'));
    const colorType = this.binary ? 'UInt8' : 'Float32';
    switch (keyword) {
      case 'lookup_table':
        // Its colours belong to no point or cell.
        this.array(colorType, text.integer(), 4);
        return [];
      case 'color_scalars': {
        const components = text.integer();
        return [{ name, components, values: this.array(colorType, count, components) }];
      }
      case 'scalars':
        return [this.scalars(name, count)];
    }
    const components = keyword === 'texture_coordinates' ? text.integer() : WIDTHS.get(keyword);
    if (components === undefined) return text.fail(`${quote(keyword)} is not a VTK keyword`);
    return [{ name, components, values: this.array(this.type(), count, components) }];
  }

  private scalars(name: string, count: number): DataArray {
    const { text } = this;
    const type = this.type();
    const components = text.moreOnLine() ? text.integer() : 1;
    // Looking for the optional table must not eat binary data that looks like blanks.
    const afterHeader = text.at;
    if (text.accept('lookup_table')) text.word('the name of a table');
    else text.at = afterHeader;
    return { name, components, values: this.array(type, count, components) };
  }
}

export function readLegacyVtk(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const reader = new LegacyReader(bytes);
  const { text } = reader;
  const dataset = text.word('a kind of data set').toLowerCase();
  if (dataset !== 'unstructured_grid' && dataset !== 'polydata') {
    throw new TetkitError(
      'unsupported',
      `the file holds ${quote(dataset.toUpperCase())}; save it as UNSTRUCTURED_GRID or POLYDATA`,
    );
  }
  const sections = new Map<string, Cells>();
  const fieldData: DataArray[] = [];
  const pointData: DataArray[] = [];
  const cellData: DataArray[] = [];
  let points: NumericArray | undefined;
  let types: NumericArray = new Uint8Array(0);
  /** Where attributes go, and how many rows they have, since the last POINT_DATA or CELL_DATA. */
  let target = fieldData;
  let count = 0;
  while (text.more()) {
    const keyword = text.word().toLowerCase();
    if (keyword === 'points') points = reader.points();
    else if (keyword === 'cells' || POLY_SECTIONS.includes(keyword)) {
      sections.set(keyword, reader.cells());
    } else if (keyword === 'cell_types') types = reader.array('Int32', text.integer());
    else if (keyword === 'point_data' || keyword === 'cell_data') {
      target = keyword === 'point_data' ? pointData : cellData;
      count = text.integer();
    } else {
      const arrays = keyword === 'field' ? reader.field() : reader.attribute(keyword, count);
      for (const array of arrays) target.push(array);
    }
  }
  const listed = sections.get('cells') ?? {
    ends: new Int32Array(0),
    connectivity: new Int32Array(0),
  };
  const cells =
    dataset === 'polydata'
      ? joinPolyData(POLY_SECTIONS.map((name) => sections.get(name)))
      : { ...listed, types };
  if (cells.ends.length !== cells.types.length) {
    text.fail(
      `there are ${cells.ends.length} cells but ${cells.types.length} cell types; the file may be truncated`,
    );
  }
  const mesh = meshFromGrid(
    {
      points: points ?? text.expected('POINTS'),
      ...cells,
      pointData,
      cellData,
    },
    options,
  );
  const skipped = [...reader.skipped, ...adoptTags(mesh, fieldData)];
  if (skipped.length > 0) {
    warnDropped(options, 'the arrays', skipped, 'they are not numbers on points or cells');
  }
  return mesh;
}
