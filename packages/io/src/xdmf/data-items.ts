import { TetkitError, type NumericArray } from '@tetkit/core';
import { SPACE } from '../bytes/ascii.js';
import { badFile, quote } from '../bytes/errors.js';
import { arrayFor, type Scalar } from '../bytes/scalars.js';
import { Scanner } from '../bytes/scanner.js';
import { decodeText, findText, toUtf8 } from '../bytes/text.js';
import { childrenNamed, parseXml, type XmlElement } from '../bytes/xml.js';

/** The declaration that most XDMF files start with. It declares no entity, so it is safe to pass over. */
const DOCTYPE = /^<!DOCTYPE\s+Xdmf\s+SYSTEM\s+"[^"]*"\s*(\[\s*\]\s*)?>/i;
/** It is within this many bytes. */
const MAX_DOCTYPE_BYTES = 200;

function withoutDoctype(bytes: Uint8Array): Uint8Array {
  const start = findText(bytes.subarray(0, MAX_DOCTYPE_BYTES), '<!', 0);
  const text =
    start < 0 ? '' : String.fromCharCode(...bytes.subarray(start, start + MAX_DOCTYPE_BYTES));
  const length = DOCTYPE.exec(text)?.[0].length;
  return length ? bytes.slice().fill(SPACE, start, start + length) : bytes;
}

/** The first of some attributes that an element has, in lower case. */
export function keywordOf({ attributes }: XmlElement, ...names: string[]): string | undefined {
  return names.map((name) => attributes.get(name)?.trim().toLowerCase()).find(Boolean);
}

function scalarOf(item: XmlElement): Scalar {
  const bits = 8 * Number(keywordOf(item, 'precision') ?? 4);
  const type = keywordOf(item, 'numbertype', 'datatype');
  if (type === 'char' || type === 'uchar') return type === 'char' ? 'Int8' : 'UInt8';
  if ((type === 'int' || type === 'uint') && (bits === 16 || bits === 32)) {
    return `${type === 'int' ? 'Int' : 'UInt'}${bits}`;
  }
  // Text has as many digits as it has, whatever precision is declared.
  return 'Float64';
}

/** An XDMF document, and the arrays that it holds or refers to. */
export class XdmfFile {
  readonly domain: XmlElement;
  private readonly bytes: Uint8Array;
  /** The arrays of each HDF5 file, once they are loaded. */
  readonly stored = new Map<string, Map<string, NumericArray>>();

  constructor(file: Uint8Array) {
    this.bytes = withoutDoctype(toUtf8(file));
    const root = parseXml(this.bytes);
    const domain = childrenNamed(root, 'domain').at(0);
    if (root.name !== 'xdmf' || !domain) {
      throw badFile('the file has no Xdmf element with a Domain');
    }
    this.domain = domain;
  }

  /** The file and the path within it, if an array is in an HDF5 file. */
  referenceOf(item: XmlElement): [file: string, path: string] | undefined {
    if (keywordOf(item, 'format') !== 'hdf') return undefined;
    const raw = decodeText(this.bytes.subarray(item.textStart, item.textEnd)).trim();
    // As an attribute's value, its entities are decoded.
    const text =
      parseXml(
        new TextEncoder().encode(`<a b="${raw.replaceAll('"', '&quot;')}"/>`),
      ).attributes.get('b') ?? '';
    const colon = text.lastIndexOf(':');
    if (colon < 1) throw badFile(`${quote(text)} is not of the form FILE:PATH`);
    return [text.slice(0, colon), text.slice(colon + 1)];
  }

  /** The text of an element's array or of its reference, without its spaces, by which two can be told to be the same. */
  sourceOf(owner: XmlElement | undefined): Uint8Array {
    const item = childrenNamed(owner, 'dataitem').at(0);
    const text = this.bytes.subarray(item?.textStart ?? 0, item?.textEnd ?? 0);
    return text.filter((byte) => byte > SPACE);
  }

  /** The one array of an element, and its dimensions. */
  arrayOf(owner: XmlElement): { values: NumericArray; shape: number[] } {
    const items = childrenNamed(owner, 'dataitem');
    const [item] = items;
    const isPlain =
      items.length === 1 &&
      !item.attributes.has('reference') &&
      (keywordOf(item, 'itemtype') ?? 'uniform') === 'uniform' &&
      keywordOf(item, 'format') !== 'binary';
    if (!isPlain) {
      throw new TetkitError(
        'unsupported',
        `a ${owner.name} must have one plain DataItem, as text or in HDF5`,
      );
    }
    const shape = (keywordOf(item, 'dimensions') ?? '').split(/\s+/).map(Number);
    const count = shape.reduce((product, length) => product * length);
    const values = this.storedValues(item) ?? this.inlineValues(item, count);
    if (values.length !== count) {
      throw badFile(`a ${owner.name} declares ${count} numbers, and has ${values.length}`);
    }
    return { values, shape };
  }

  private storedValues(item: XmlElement): NumericArray | undefined {
    const reference = this.referenceOf(item);
    if (!reference) return undefined;
    const values = this.stored.get(reference[0])?.get(reference[1]);
    if (values) return values;
    if (this.stored.size > 0) throw badFile(`${quote(reference.join(':'))} names no array`);
    throw new TetkitError(
      'unsupported',
      'its arrays are in HDF5, which only readMeshAsync can load',
    );
  }

  private inlineValues(item: XmlElement, count: number): NumericArray {
    const text = new Scanner(this.bytes).select(item.textStart, item.textEnd);
    if (!(Number.isInteger(count) && count >= 0 && 2 * count <= text.end - text.at + 1)) {
      text.fail(`the array is too short for the ${count} numbers that it declares`);
    }
    const values = arrayFor(scalarOf(item), count);
    for (let at = 0; at < count; at++) {
      const value = text.number();
      values[at] = value;
      if (values[at] !== value && !(values instanceof Float64Array)) {
        text.fail(`${value} is not of the array's type`);
      }
    }
    if (text.more()) text.expected(`the end of ${count} numbers`);
    return values;
  }
}
