import { TetkitError, type NumericArray } from '@tetkit/core';
import { UNDERSCORE } from '../bytes/ascii.js';
import { Base64Reader } from '../bytes/base64.js';
import { ByteReader } from '../bytes/byte-reader.js';
import { badFile, quote } from '../bytes/errors.js';
import { expansionBudget, unzlibInto } from '../bytes/inflate.js';
import { expandLz4 } from '../bytes/lz4.js';
import { textSource } from '../bytes/number-source.js';
import { narrowed, SCALAR_BYTES, unpackBits, type Scalar } from '../bytes/scalars.js';
import { Scanner } from '../bytes/scanner.js';
import { childrenNamed, type XmlElement } from '../bytes/xml.js';
import { expandXz } from '../bytes/xz.js';
import type { ReadOptions } from '../options.js';

interface ByteSource {
  take: (length: number) => Uint8Array;
}

const EXPANDERS = new Map([
  ['vtkzlibdatacompressor', unzlibInto],
  ['vtklz4datacompressor', expandLz4],
  ['vtklzmadatacompressor', expandXz],
]);

/** An attribute whose value is a keyword, in lower case. */
export function keyword(element: XmlElement | undefined, name: string): string | undefined {
  return element?.attributes.get(name)?.trim().toLowerCase();
}

/** An attribute that counts something. */
export function wholeNumber(element: XmlElement, name: string, fallback?: number): number {
  const text = element.attributes.get(name)?.trim();
  const value = text ? Number(text) : fallback;
  if (value !== undefined && Number.isSafeInteger(value) && value >= 0) return value;
  throw badFile(
    `the attribute "${name}" of a "${element.name}" element must be a whole number, not ${quote(text ?? '')}`,
  );
}

/** The type that holds the values of a numeric array; undefined for strings. */
export function scalarType(array: XmlElement): Scalar | undefined {
  if (keyword(array, 'type') === 'bit') return 'UInt8';
  return (Object.keys(SCALAR_BYTES) as Scalar[]).find(
    (type) => type.toLowerCase() === keyword(array, 'type'),
  );
}

/** Returns the function that decodes the first `count` numbers of any DataArray of a file. */
export function arrayDecoder(
  bytes: Uint8Array,
  root: XmlElement,
  options: ReadOptions,
): (array: XmlElement, count: number) => NumericArray {
  const little = keyword(root, 'byte_order') !== 'bigendian';
  const headerType = keyword(root, 'header_type') === 'uint64' ? 'UInt64' : 'UInt32';
  const compressor = keyword(root, 'compressor');
  const spend = expansionBudget(bytes, options);
  const appended = childrenNamed(root, 'appendeddata').at(0);

  function open(array: XmlElement): ByteSource {
    if (keyword(array, 'format') !== 'appended') {
      return new Base64Reader(bytes, array.textStart, array.textEnd);
    }
    const mark = appended ? bytes.indexOf(UNDERSCORE, appended.textStart) : -1;
    if (mark < 0) {
      throw badFile('the file has no appended data for its arrays; it may be truncated');
    }
    const start = mark + 1 + wholeNumber(array, 'offset');
    return keyword(appended, 'encoding') === 'raw'
      ? new ByteReader(bytes, little, start)
      : new Base64Reader(bytes, start, bytes.length);
  }

  const header = (source: ByteSource, count: number): NumericArray =>
    new ByteReader(source.take(count * SCALAR_BYTES[headerType]), little).array(headerType, count);

  function expand(source: ByteSource): Uint8Array {
    const expander = EXPANDERS.get(compressor ?? '');
    if (!expander) {
      throw new TetkitError(
        'unsupported',
        `the compressor ${quote(compressor ?? '')} is not supported; save the file with zlib, LZ4, LZMA or none`,
      );
    }
    // A last size of 0 says that the last block is full.
    const [blocks, blockSize, lastSize] = header(source, 3);
    const total = blocks === 0 ? 0 : (blocks - 1) * blockSize + (lastSize || blockSize);
    spend(total);
    const sizes = header(source, blocks);
    const out = new Uint8Array(total);
    for (let b = 0; b < blocks; b++) {
      const end = b + 1 < blocks ? (b + 1) * blockSize : total;
      expander(source.take(sizes[b]), out.subarray(b * blockSize, end));
    }
    return out;
  }

  function decode(array: XmlElement, type: Scalar, count: number): NumericArray {
    if (count === 0 || (keyword(array, 'format') ?? 'ascii') === 'ascii') {
      const text = new Scanner(bytes).select(array.textStart, array.textEnd);
      return textSource(text).array(type, count);
    }
    const source = open(array);
    const data = compressor ? expand(source) : source.take(header(source, 1)[0]);
    const isBits = keyword(array, 'type') === 'bit';
    if (data.length < (isBits ? count / 8 : count * SCALAR_BYTES[type])) {
      throw badFile(
        `the array ${quote(array.attributes.get('name') ?? '')} has ${data.length} bytes, too few for its ${count} values`,
      );
    }
    return isBits ? unpackBits(data, count) : new ByteReader(data, little).array(type, count);
  }

  return (array, count) => {
    const type = scalarType(array);
    if (!type) {
      throw badFile(
        `an array of the mesh has the type ${quote(keyword(array, 'type') ?? '')}, which is not a number`,
      );
    }
    return narrowed(decode(array, type, count), type);
  };
}
