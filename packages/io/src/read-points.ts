import type { HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { badFile } from './bytes/errors.js';
import { Scanner } from './bytes/scanner.js';
import { decodeText, toUtf8 } from './bytes/text.js';
import { warnDropped } from './losses.js';
import { MeshBuilder } from './mesh-builder.js';
import type { ReadOptions } from './options.js';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const DOT = 46;
const SEMICOLON = 59;
const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?$/i;
/** How many lines of titles may come before the points. */
const MAX_TITLE_LINES = 50;

/** Appends the start and end of each cell of the line at `at`, without padding or quotes. A space as delimiter means any run of blanks. */
function splitLine(bytes: Uint8Array, at: number, delimiter: number, cells: number[]): void {
  const ended = (): boolean => at >= bytes.length || bytes[at] === LF || bytes[at] === CR;
  const isDelimiter = (): boolean =>
    delimiter === SPACE ? bytes[at] <= SPACE : bytes[at] === delimiter;
  for (cells.length = 0; !ended(); at += ended() ? 0 : 1) {
    while (!ended() && bytes[at] <= SPACE && (delimiter === SPACE || !isDelimiter())) at++;
    let start = at;
    for (let quoted = false; !ended() && (quoted || !isDelimiter()); at++) {
      if (bytes[at] === QUOTE) quoted = !quoted;
    }
    let end = at;
    while (end > start && bytes[end - 1] <= SPACE) end--;
    if (end - start >= 2 && bytes[start] === QUOTE && bytes[end - 1] === QUOTE) {
      [start, end] = [start + 1, end - 1];
    }
    cells.push(start, end);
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

/** Finds the first row with three numbers, and leaves the scanner on it. */
function findTable(text: Scanner): { delimiter: number; row: string[]; header: string[] } {
  for (
    let line = 0, previous = -1;
    line < MAX_TITLE_LINES && text.more();
    line++, text.skipLine()
  ) {
    for (const delimiter of [SEMICOLON, TAB, SPACE, COMMA]) {
      const row = wordsOf(text.bytes, text.at, delimiter);
      const numbers = row.filter((word) => NUMBER.test(word)).length;
      // In "1, 2, 3" or "1,2,3" the commas divide, and are no decimal marks.
      if (numbers < 3 || (delimiter !== COMMA && row.some((word) => word.endsWith(',')))) continue;
      const header = previous < 0 ? [] : wordsOf(text.bytes, previous, delimiter);
      // A row of data that does not parse must not pass for the header.
      if (
        header.length === row.length &&
        header.filter((word) => /\p{Nd}/u.test(word) && !/\p{L}/u.test(word)).length > 1
      ) {
        text.at = previous;
        text.fail('expected three finite coordinates, or the names of the columns');
      }
      return { delimiter, row, header: header.length === row.length ? header : [] };
    }
    const words = wordsOf(text.bytes, text.at, SPACE).join(',').split(/[,;]/).filter(Boolean);
    // Only a count may stand before the points; two numbers are a point that lacks one.
    if (
      words.length > 1 &&
      words.every((word) => NUMBER.test(word) || /^[+-]?(nan|inf)/i.test(word))
    ) {
      text.fail('expected three finite coordinates');
    }
    if (words.length > 0) previous = text.at;
  }
  throw badFile('the file has no row with three numbers');
}

/**
 * A table with a point in each row. Columns headed x, y and z are the coordinates, or else the first
 * three that hold numbers; other numbers become point fields.
 */
export function readPoints(file: Uint8Array, options: ReadOptions): HybridMesh {
  let bytes = toUtf8(file);
  const syntax = { comment: '#' };
  const lines = new Scanner(bytes, syntax);
  const { delimiter, row, header } = findTable(lines);
  // A comma that does not divide cells is a decimal mark, unless the first row shows a point doing that.
  const dotted = row.some((word) => NUMBER.test(word) && word.includes('.'));
  if (!dotted && delimiter !== COMMA && bytes.includes(COMMA, lines.at)) {
    bytes = bytes.map((byte) => (byte === COMMA ? DOT : byte));
  }
  const numeric = [...row.keys()].filter(
    (column) => NUMBER.test(row[column]) || /^(nan|[+-]?inf\w*|)$/i.test(row[column]),
  );
  const named = [...'xyz'].map((axis, k) =>
    header.findIndex((name) =>
      new RegExp(`^(//|points[:_]${k}$)?(${axis}(?![a-z\\d_])|(?<=${k})$)`, 'i').test(name),
    ),
  );
  const axes = named.includes(-1) ? numeric.slice(0, 3) : named;
  if (named.includes(-1) && header.length > 0 && numeric.length > 3) {
    throw badFile('it is not clear which columns are the coordinates; head them x, y and z');
  }
  const others = numeric.filter((column) => !axes.includes(column));
  const nameOf = (column: number): string => header[column] || `column${column + 1}`;
  const skipped = [...row.keys()].filter(
    (column) => !numeric.includes(column) && !axes.includes(column),
  );
  if (skipped.length > 0) {
    warnDropped(options, 'the columns', skipped.map(nameOf), 'they do not hold numbers');
  }

  const builder = new MeshBuilder();
  const fields = others.map(() => new Growable(Float64Array));
  const cell = new Scanner(bytes);
  const cells: number[] = [];
  function valueIn(column: number, required: boolean): number {
    if (!(cells[2 * column] < cells[2 * column + 1])) {
      return required ? lines.fail(`${nameOf(column)} has no value`) : NaN;
    }
    cell.at = cells[2 * column];
    cell.end = cells[2 * column + 1];
    const value = required ? cell.finite() : cell.number();
    return cell.at < cell.end ? cell.expected('the end of the number') : value;
  }
  for (; lines.more(); lines.skipLine()) {
    // A leading tab is an empty cell, which moving to the next word has skipped.
    let start = lines.at;
    while (delimiter === TAB && bytes[start - 1] === TAB && row[0] !== '' && header.length > 0) {
      start--;
    }
    splitLine(bytes, start, delimiter, cells);
    if (cells.length === 0) continue;
    if (cells.length > 2 * Math.max(row.length, header.length)) {
      lines.fail(`the row has ${cells.length / 2} cells, and the first has ${row.length}`);
    }
    builder.points.push3(valueIn(axes[0], true), valueIn(axes[1], true), valueIn(axes[2], true));
    for (let n = 0; n < others.length; n++) fields[n].push(valueIn(others[n], false));
  }
  others.forEach((column, n) =>
    builder.pointData.push({ name: nameOf(column), components: 1, values: fields[n].finish() }),
  );
  return builder.finish();
}
