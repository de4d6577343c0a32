import { CR, LF } from '../bytes/ascii.js';
import { quote } from '../bytes/errors.js';
import type { Scalar } from '../bytes/scalars.js';
import type { Scanner } from '../bytes/scanner.js';

export interface PlyProperty {
  name: string;
  type: Scalar;
  /** The type of the length, if the property is a list. */
  lengthType?: Scalar;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

export interface PlyHeader {
  format: string;
  elements: PlyElement[];
  comments: string[];
}

/** The classic name of each type; its VTU name in lower case is accepted too. */
export const PLY_TYPES: Record<Scalar, string> = {
  Int8: 'char',
  UInt8: 'uchar',
  Int16: 'short',
  UInt16: 'ushort',
  Int32: 'int',
  UInt32: 'uint',
  Int64: 'long',
  UInt64: 'ulong',
  Float32: 'float',
  Float64: 'double',
};

/** Properties that together make one field. */
export const PLY_VECTORS: Record<string, string[]> = {
  normal: ['nx', 'ny', 'nz'],
  color: ['red', 'green', 'blue', 'alpha'],
};

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

function readType(text: Scanner): Scalar {
  const word = text.requireOnLine('a type').word().toLowerCase();
  const type = (Object.keys(PLY_TYPES) as Scalar[]).find(
    (key) => word === PLY_TYPES[key] || word === key.toLowerCase(),
  );
  return type ?? text.fail(`${quote(word)} is not a PLY type`);
}

/** Reads up to the first byte of the data. */
export function readPlyHeader(text: Scanner): PlyHeader {
  text.expect('ply');
  const onlyReturns = text.bytes[text.at] === CR && text.bytes[text.at + 1] !== LF;
  const header: PlyHeader = { format: '', elements: [], comments: [] };
  while (!text.accept('end_header')) {
    if (text.accept('format')) {
      header.format =
        FORMATS.find((format) => text.accept(format)) ?? text.expected(FORMATS.join(' or '));
      text.skipLine();
    } else if (text.accept('element')) {
      header.elements.push({
        name: text.word().toLowerCase(),
        count: text.integer(),
        properties: [],
      });
    } else if (text.accept('property')) {
      const element = header.elements.at(-1) ?? text.fail('a property comes before any element');
      const lengthType = text.accept('list') ? readType(text) : undefined;
      element.properties.push({
        type: readType(text),
        name: text.requireOnLine('a name').word(),
        lengthType,
      });
    } else if (text.atNumber() || !text.more()) text.expected('"end_header"');
    else header.comments.push(text.line());
  }
  if (!header.format) text.fail('the header names no format');
  // The first byte of binary data may look like the second half of a line end.
  text.moreOnLine();
  const endsInTwo = !onlyReturns && text.bytes[text.at] === CR && text.bytes[text.at + 1] === LF;
  text.at += endsInTwo ? 2 : 1;
  return header;
}
