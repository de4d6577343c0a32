import { deflateSync, zlibSync } from 'fflate';
import { binary } from '../files.fixture.js';

const joined = (parts) => Uint8Array.from(parts.flatMap((part) => [...part]));

/** PackBits with a run for each pair of equal bytes. */
function packRuns(bytes) {
  const out = [];
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === bytes[at + 1]) out.push(255, bytes[at++]);
    else out.push(0, bytes[at]);
  }
  return out;
}

/** LZW as section 13 of TIFF 6.0 encodes it. */
export function packLzw(bytes) {
  const table = new Map();
  const codeOf = (string) => table.get(string) ?? string.charCodeAt(0);
  let bits = '';
  const put = (code) => {
    bits += code.toString(2).padStart((258 + table.size).toString(2).length, '0');
  };
  put(256);
  let prefix = '';
  for (const character of Array.from(bytes, (byte: number) => String.fromCharCode(byte))) {
    if (prefix !== '' && !table.has(prefix + character)) {
      put(codeOf(prefix));
      table.set(prefix + character, 258 + table.size);
      if (258 + table.size === 4094) {
        put(256);
        table.clear();
      }
      prefix = '';
    }
    prefix += character;
  }
  put(codeOf(prefix));
  put(257);
  return bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2));
}

const PACKERS = { 5: packLzw, 8: zlibSync, 32773: packRuns };

/** A TIFF file. Each page is a list of rows; `tags` has further tags by their numbers. */
export function tiff(
  pages,
  { type = 'Uint8', little = true, compression = 1, tile = 0, differenced = false, tags = {} } = {},
) {
  const parts = [binary(little, little ? 'II' : 'MM', ['Uint16', 42])];
  let length = 4;
  pages.forEach((rows) => {
    const [width, height] = [rows[0].length, rows.length];
    const pieces = [];
    for (let top = 0; top < height; top += tile || 2) {
      for (let left = 0; left < width; left += tile || width) {
        const own = tile
          ? Array.from({ length: tile }, (_, j) =>
              Array.from({ length: tile }, (__, i) => rows[top + j]?.[left + i] ?? 0),
            )
          : rows.slice(top, top + 2);
        const stored = own.flatMap((row) =>
          row.map((x, i) => x - (differenced && i > 0 ? row[i - 1] : 0)),
        );
        const raw = binary(little, [type, ...stored]);
        pieces.push(PACKERS[compression]?.(raw) ?? raw);
      }
    }
    // The offset of the page's directory comes first, then its pixels and long values.
    let at = length + 4;
    const body = [];
    const add = (bytes) => {
      body.push(bytes);
      at += bytes.length;
      return at - bytes.length;
    };
    const all = {
      256: [width],
      257: [height],
      258: [Number(/\d+/.exec(type)[0])],
      259: [compression],
      [tile ? 324 : 273]: pieces.map(add),
      [tile ? 325 : 279]: pieces.map((piece) => piece.length),
      ...(tile ? { 322: [tile], 323: [tile] } : { 278: [2] }),
      317: [differenced ? 2 : 1],
      339: ['UIF'.indexOf(type[0]) + 1],
      ...tags,
    };
    const entries = Object.entries(all).map(([tag, value]) => {
      const isText = typeof value === 'string';
      const bytes = binary(little, isText ? `${value}\0` : ['Uint32', ...value]);
      const head = binary(
        little,
        ['Uint16', tag, isText ? 2 : 4],
        ['Uint32', isText ? bytes.length : value.length],
      );
      return joined([head, bytes.length > 4 ? binary(little, ['Uint32', add(bytes)]) : bytes]);
    });
    parts.push(
      binary(little, ['Uint32', at]),
      ...body,
      binary(little, ['Uint16', entries.length]),
      ...entries,
    );
    length = at + 2 + 12 * entries.length;
  });
  return joined([...parts, [0, 0, 0, 0]]);
}

export const SYNTAX_ENDINGS = {
  implicit: '',
  explicit: '.1',
  deflated: '.1.99',
  big: '.2',
  rle: '.5',
};

/** Attributes by their tags in hexadecimal: text, a number for an unsigned short, or a list of items for a sequence. */
function encodeAttributes(attributes, syntax) {
  const little = syntax !== 'big';
  const encode = ([tag, value]) => {
    const head = binary(little, [
      'Uint16',
      parseInt(tag.slice(0, 4), 16),
      parseInt(tag.slice(5), 16),
    ]);
    const item = (bytes) =>
      joined([binary(little, ['Uint16', 0xfffe, 0xe000], ['Uint32', bytes.length]), bytes]);
    let [type, bytes] = ['OW', value];
    if (typeof value === 'string') {
      [type, bytes] = ['LO', binary(little, value + '\0'.repeat(value.length % 2))];
    } else if (typeof value === 'number') [type, bytes] = ['US', binary(little, ['Uint16', value])];
    else if (Array.isArray(value)) {
      [type, bytes] = ['SQ', joined(value.map((inner) => item(encodeAttributes(inner, syntax))))];
    } else if (syntax === 'rle') {
      const planes = [1, 0].map((byte) => packRuns(value.filter((_, at) => at % 2 === byte)));
      const starts = binary(true, [
        'Uint32',
        2,
        64,
        64 + planes[0].length,
        ...new Array(13).fill(0),
      ]);
      const end = binary(true, ['Uint16', 0xfffe, 0xe0dd, 0, 0]);
      return joined([
        head,
        binary(true, 'OB\0\0', ['Int32', -1]),
        item([]),
        item(joined([starts, ...planes])),
        end,
      ]);
    }
    const size = /OW|SQ/.test(type)
      ? [`${type}\0\0`, ['Uint32', bytes.length]]
      : [type, ['Uint16', bytes.length]];
    return joined([
      head,
      binary(little, ...(syntax === 'implicit' ? [['Uint32', bytes.length]] : size)),
      bytes,
    ]);
  };
  return joined(
    Object.entries(attributes)
      .filter(([, value]) => value !== undefined)
      .sort()
      .map(encode),
  );
}

/** A DICOM file of signed 16-bit pixels in 2 rows of 3, whose rows run along y and whose columns run down z. */
export function dicom(pixels, more = {}, syntax = 'explicit') {
  const body = encodeAttributes(
    {
      '0008,0060': 'CT',
      '0020,000e': '1.2.3',
      '0020,0011': '4',
      '0020,0037': '0\\1\\0\\0\\0\\-1',
      '0028,0010': 2,
      '0028,0011': 3,
      '0028,0030': '0.5\\0.25',
      '0028,0100': 16,
      '0028,0103': 1,
      '7fe0,0010': binary(syntax !== 'big', ['Int16', ...pixels]),
      ...more,
    },
    syntax,
  );
  const uid = `1.2.840.10008.1.2${SYNTAX_ENDINGS[syntax] ?? syntax}`;
  const head = [
    new Uint8Array(128),
    binary(true, 'DICM'),
    encodeAttributes({ '0002,0010': uid }, 'explicit'),
  ];
  return joined([...head, syntax === 'deflated' ? deflateSync(body) : body]);
}
