import type { HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { COMMA, CR, DOT, DOUBLE_QUOTE, LF, SEMICOLON, SPACE, TAB } from './bytes/ascii.js';
import { badFile } from './bytes/errors.js';
import { Scanner } from './bytes/scanner.js';
import { decodeText, toUtf8 } from './bytes/text.js';
import { warnDropped } from './losses.js';
import { MeshBuilder } from './mesh-builder.js';
import type { ReadOptions } from './options.js';

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?$/i;
/** How many lines of titles may come before the points. */
const MAX_TITLE_LINES = 50;

function endsLine(bytes: Uint8Array, at: number): boolean {
  return at >= bytes.length || bytes[at] === LF || bytes[at] === CR;
}

/** The first byte from `from` on that is neither padding nor the end of the line. */
function skipPadding(bytes: Uint8Array, from: number, delimiter: number): number {
  let at = from;
  while (!endsLine(bytes, at) && bytes[at] <= SPACE) {
    if (delimiter !== SPACE && bytes[at] === delimiter) break;
    at++;
  }
  return at;
}

/** The next delimiter that is not within quotes, or the end of the line. */
function findDelimiter(bytes: Uint8Array, from: number, delimiter: number): number {
  let quoted = false;
  let at = from;
  for (; !endsLine(bytes, at); at++) {
    const isDelimiter = delimiter === SPACE ? bytes[at] <= SPACE : bytes[at] === delimiter;
    if (isDelimiter && !quoted) break;
    if (bytes[at] === DOUBLE_QUOTE) quoted = !quoted;
  }
  return at;
}

/**
 * Fills `cells` with the start and end of each cell of the line at `from`, without padding or quotes.
 * A space as delimiter means any run of blanks. Empty cells at the end are left out.
 */
function splitLine(bytes: Uint8Array, from: number, delimiter: number, cells: number[]): void {
  cells.length = 0;
  let at = from;
  while (!endsLine(bytes, at)) {
    const start = skipPadding(bytes, at, delimiter);
    at = findDelimiter(bytes, start, delimiter);
    let end = at;
    while (end > start && bytes[end - 1] <= SPACE) end--;
    const quoted =
      end - start >= 2 && bytes[start] === DOUBLE_QUOTE && bytes[end - 1] === DOUBLE_QUOTE;
    if (quoted) cells.push(start + 1, end - 1);
    else cells.push(start, end);
    if (!endsLine(bytes, at)) at++;
  }
  while (cells.length > 0 && cells[cells.length - 1] === cells[cells.length - 2]) cells.length -= 2;
}

function wordsOf(bytes: Uint8Array, at: number, delimiter: number): string[] {
  const cells: number[] = [];
  splitLine(bytes, at, delimiter, cells);
  return Array.from({ length: cells.length / 2 }, (_, n) =>
    decodeText(bytes.subarray(cells[2 * n], cells[2 * n + 1])),
  );
}

/** How a table begins. */
interface Table {
  delimiter: number;
  firstRow: string[];
  /** The name of each column, or none at all. */
  header: string[];
}

/** The line at `at` as a row with three numbers or more, if any delimiter makes it one. */
function parseRow(bytes: Uint8Array, at: number): Omit<Table, 'header'> | undefined {
  for (const delimiter of [SEMICOLON, TAB, SPACE, COMMA]) {
    const firstRow = wordsOf(bytes, at, delimiter);
    if (firstRow.filter((word) => NUMBER.test(word)).length < 3) continue;
    // In "1, 2, 3" or "1,2,3" the commas divide, and are no decimal marks.
    if (delimiter !== COMMA && firstRow.some((word) => word.endsWith(','))) continue;
    return { delimiter, firstRow };
  }
  return undefined;
}

/** The words of the line at `at`, if it has one for each column. */
function readHeader(text: Scanner, at: number, delimiter: number, columns: number): string[] {
  const header = wordsOf(text.bytes, at, delimiter);
  if (header.length !== columns) return [];
  // A row of data that does not parse must not pass for the header.
  const numberLike = header.filter((word) => /\p{Nd}/u.test(word) && !/\p{L}/u.test(word));
  if (numberLike.length > 1) {
    text.fail('expected three finite coordinates, or the names of the columns', at);
  }
  return header;
}

/** Finds the first row with three numbers, and leaves the scanner on it. */
function findTable(text: Scanner): Table {
  let previous = -1;
  for (let line = 0; line < MAX_TITLE_LINES && text.more(); line++) {
    const row = parseRow(text.bytes, text.at);
    if (row) {
      const header =
        previous < 0 ? [] : readHeader(text, previous, row.delimiter, row.firstRow.length);
      return { ...row, header };
    }
    const words = wordsOf(text.bytes, text.at, SPACE).join(',').split(/[,;]/).filter(Boolean);
    // Only a count may stand before the points; two numbers are a point that lacks one.
    const allNumbers = words.every((word) => NUMBER.test(word) || /^[+-]?(nan|inf)/i.test(word));
    if (words.length > 1 && allNumbers) text.fail('expected three finite coordinates');
    if (words.length > 0) previous = text.at;
    text.skipLine();
  }
  throw badFile('the file has no row with three numbers');
}

/** A comma that does not divide cells is a decimal mark, unless the first row shows a point doing that. */
function withDecimalPoints({ bytes, at }: Scanner, { delimiter, firstRow }: Table): Uint8Array {
  const dotted = firstRow.some((word) => NUMBER.test(word) && word.includes('.'));
  if (dotted || delimiter === COMMA || !bytes.includes(COMMA, at)) return bytes;
  return bytes.map((byte) => (byte === COMMA ? DOT : byte));
}

/** The column that is headed as an axis: "x", "X (mm)", CloudCompare's "//X" or ParaView's "Points:0". Or -1. */
function findAxisColumn(header: string[], axis: number): number {
  const pattern = new RegExp(
    `^(//|points[:_]${axis}$)?(${'xyz'[axis]}(?![a-z\\d_])|(?<=${axis})$)`,
    'i',
  );
  return header.findIndex((name) => pattern.test(name));
}

/** Which columns are the coordinates, which hold other numbers, and which hold none. */
function sortColumns({ firstRow, header }: Table): Record<'axes' | 'others' | 'skipped', number[]> {
  const columns = [...firstRow.keys()];
  const numeric = columns.filter(
    (column) => NUMBER.test(firstRow[column]) || /^(nan|[+-]?inf\w*|)$/i.test(firstRow[column]),
  );
  let axes = [0, 1, 2].map((axis) => findAxisColumn(header, axis));
  if (axes.includes(-1)) {
    if (header.length > 0 && numeric.length > 3) {
      throw badFile('it is not clear which columns are the coordinates; head them x, y and z');
    }
    axes = numeric.slice(0, 3);
  }
  const rest = columns.filter((column) => !axes.includes(column));
  return {
    axes,
    others: rest.filter((column) => numeric.includes(column)),
    skipped: rest.filter((column) => !numeric.includes(column)),
  };
}

/**
 * A table with a point in each row. Columns headed x, y and z are the coordinates, or else the first
 * three that hold numbers; other numbers become point fields.
 */
export function readPoints(file: Uint8Array, options: ReadOptions): HybridMesh {
  const lines = new Scanner(toUtf8(file), { comment: '#' });
  const table = findTable(lines);
  const { delimiter, firstRow, header } = table;
  const bytes = withDecimalPoints(lines, table);
  const { axes, others, skipped } = sortColumns(table);
  const nameOf = (column: number): string => header[column] || `column${column + 1}`;
  if (skipped.length > 0) {
    warnDropped(options, 'the columns', skipped.map(nameOf), 'they do not hold numbers');
  }

  const cell = new Scanner(bytes);
  const cells: number[] = [];
  function valueIn(column: number, required: boolean): number {
    const hasValue = cells[2 * column] < cells[2 * column + 1];
    if (!hasValue) return required ? lines.fail(`${nameOf(column)} has no value`) : NaN;
    cell.select(cells[2 * column], cells[2 * column + 1]);
    const value = required ? cell.finite() : cell.number();
    if (cell.at < cell.end) cell.expected('the end of the number');
    return value;
  }

  const builder = new MeshBuilder();
  const fields = others.map(() => new Growable(Float64Array));
  // A leading tab is an empty cell, which moving to the next word skips.
  const keepsLeadingTabs = delimiter === TAB && firstRow[0] !== '' && header.length > 0;
  for (; lines.more(); lines.skipLine()) {
    let start = lines.at;
    while (keepsLeadingTabs && bytes[start - 1] === TAB) start--;
    splitLine(bytes, start, delimiter, cells);
    if (cells.length === 0) continue;
    if (cells.length > 2 * firstRow.length) {
      lines.fail(`the row has ${cells.length / 2} cells, and the first has ${firstRow.length}`);
    }
    builder.points.push3(valueIn(axes[0], true), valueIn(axes[1], true), valueIn(axes[2], true));
    for (let n = 0; n < others.length; n++) fields[n].push(valueIn(others[n], false));
  }
  for (const [n, column] of others.entries()) {
    builder.pointData.push({ name: nameOf(column), components: 1, values: fields[n].finish() });
  }
  return builder.finish();
}
