import type { DataArray } from '@tetkit/core';
import { ByteReader } from '../bytes/byte-reader.js';
import { badFile } from '../bytes/errors.js';
import { binarySource, textSource, type NumberSource } from '../bytes/number-source.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { DIMENSION, END } from './medit-cells.js';

/** The code of the section SolAtVertices in binary. */
const AT_VERTICES = 62;

/** The numbers in a field of each type: a scalar, a vector, a symmetric tensor and a matrix. */
const COMPONENTS: Record<number, number | undefined> = { 1: 1, 2: 3, 3: 6, 4: 9 };

function readDimension(source: NumberSource): void {
  const dimension = source.read('Int32');
  if (dimension !== 3) source.fail(`the dimension is ${dimension}, not 3`);
}

function readFields(source: NumberSource, version: number): DataArray[] {
  const real = version === 1 ? 'Float32' : 'Float64';
  const count = source.read(version === 4 ? 'Int64' : 'Int32');
  const types = source.array('Int32', source.require(source.read('Int32'), 1, 'Int32', 'fields'));
  const widths = Array.from(
    types,
    (type) => COMPONENTS[type] ?? source.fail(`the type of a field is ${type}, not 1, 2, 3 or 4`),
  );
  if (widths.length === 0) source.fail('SolAtVertices has no field');
  const rowWidth = widths.reduce((sum, width) => sum + width);
  source.require(count, rowWidth, real, 'vertices');
  const fields = widths.map((components, n) => {
    return { name: `sol${n + 1}`, components, values: new Float64Array(components * count) };
  });
  for (let v = 0; v < count; v++) {
    for (const { components, values } of fields) {
      for (let k = 0; k < components; k++) values[components * v + k] = source.read(real);
    }
  }
  return fields;
}

function readText(bytes: Uint8Array): DataArray[] | undefined {
  const text = new Scanner(toUtf8(bytes), { comment: '#' });
  if (!text.accept('meshversionformatted')) text.expected('"MeshVersionFormatted"');
  text.integer();
  const source = textSource(text);
  while (text.more() && !text.accept('end')) {
    if (text.accept('dimension')) readDimension(source);
    else if (text.accept('solatvertices')) {
      const fields = readFields(source, 2);
      if (text.atNumber()) text.fail('there are more numbers than SolAtVertices declares');
      // A file that stops within its last number would otherwise give a wrong one.
      if (text.at >= text.end && /[\d.]/.test(String.fromCharCode(text.bytes[text.end - 1]))) {
        text.expected('"End"');
      }
      return fields;
    } else {
      if (text.atNumber()) text.expected('a keyword');
      text.word();
      while (text.atNumber()) text.skipLine();
    }
  }
  return undefined;
}

function readBinary(bytes: Uint8Array): DataArray[] | undefined {
  const input = new ByteReader(bytes, bytes[0] === 1);
  const [mark, version] = input.array('Int32', 2);
  if (mark !== 1 || version < 1 || version > 4) {
    throw badFile('the file does not start as a binary Medit file of version 1 to 4 does');
  }
  const source = binarySource(input);
  for (let code = input.read('Int32'); code !== END.code; code = input.read('Int32')) {
    const next = input.read(version >= 3 ? 'Int64' : 'UInt32');
    if (code === AT_VERTICES) return readFields(source, version);
    if (code === DIMENSION.code) readDimension(source);
    else if (next < input.at) input.fail('the position of the next section is not after this one');
    input.at = Math.max(input.at, next);
  }
  return undefined;
}

/**
 * The fields at the vertices in a Medit `.sol` or `.solb` file, named `sol1`, `sol2` and so on. The bytes tell
 * which of the two it is. A symmetric tensor keeps the file's order, 11 12 22 13 23 33, which is the one that `adapt` takes.
 *
 * @example
 * ```ts
 * import { readSol } from '@tetkit/io';
 *
 * const text = 'MeshVersionFormatted 2\nDimension 3\nSolAtVertices\n2\n1 1\n0.5\n0.25\nEnd\n';
 * const [sizes] = readSol(new TextEncoder().encode(text));
 * console.log(sizes.name, [...sizes.values]); // sol1 [ 0.5, 0.25 ]
 * ```
 */
export function readSol(data: Uint8Array | ArrayBuffer): DataArray[] {
  const bytes = data instanceof Uint8Array ? data : new Uint8Array(data);
  const isBinary = bytes[0] + bytes[3] === 1 && bytes[1] + bytes[2] === 0;
  const fields = isBinary ? readBinary(bytes) : readText(bytes);
  if (!fields) throw badFile('the file has no SolAtVertices; give values at the vertices');
  return fields;
}
