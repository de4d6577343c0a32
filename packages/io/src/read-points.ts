import type { HybridMesh } from '@tetkit/core';
import { Growable, sequence } from '@tetkit/core/internal';
import { COMMA, DOT, TAB } from './bytes/ascii.js';
import { badFile } from './bytes/errors.js';
import { Scanner } from './bytes/scanner.js';
import { decodeText, toUtf8 } from './bytes/text.js';
import { warnDropped } from './losses.js';
import { MeshBuilder } from './mesh-builder.js';
import type { ReadOptions } from './options.js';
import { MISSING, NOT_FINITE, NUMBER, SHEET_ERROR, splitLine } from './tables/cells.js';
import { countsRows, findAxisColumn, findTable, nextRow, type Table } from './tables/find-table.js';

/** A comma that does not divide cells is a decimal mark, unless the first row shows a point doing that. */
function withDecimalPoints(bytes: Uint8Array, { delimiter, start, firstRow }: Table): Uint8Array {
  const dotted = firstRow.some((word) => NUMBER.test(word) && word.includes('.'));
  if (dotted || delimiter === COMMA || !bytes.includes(COMMA, start)) return bytes;
  return bytes.map((byte) => (byte === COMMA ? DOT : byte));
}

/** Goes through the rows of a table. */
class Rows {
  readonly lines: Scanner;
  /** The start and end of each cell of the current row. */
  readonly cells: number[] = [];
  private readonly delimiter: number;
  /** A leading tab is an empty cell, which moving to the next word skips. */
  private readonly keepsLeadingTabs: boolean;

  constructor(bytes: Uint8Array, { delimiter, start, header }: Table) {
    this.lines = new Scanner(bytes).select(start, bytes.length);
    this.delimiter = delimiter;
    this.keepsLeadingTabs = delimiter === TAB && header.length > 0 && bytes[start - 1] !== TAB;
  }

  /** Moves to the next row that has a cell, and says whether there is one. */
  next(): boolean {
    const { lines, cells } = this;
    if (cells.length > 0) lines.skipLine();
    for (; nextRow(lines); lines.skipLine()) {
      let start = lines.at;
      while (this.keepsLeadingTabs && lines.bytes[start - 1] === TAB) start--;
      splitLine(lines.bytes, start, this.delimiter, cells);
      if (cells.length > 0) return true;
    }
    return false;
  }

  word(column: number): string {
    const { lines, cells } = this;
    if (2 * column >= cells.length) return '';
    return decodeText(lines.bytes.subarray(cells[2 * column], cells[2 * column + 1]));
  }
}

/** The first value of each column, which shows what it holds; '' for a column that has none. */
function firstValues(bytes: Uint8Array, table: Table): string[] {
  const values = new Array<string>(Math.max(table.header.length, table.firstRow.length)).fill('');
  const rows = new Rows(bytes, table);
  for (let open = values.length; open > 0 && rows.next();) {
    for (let column = 0; column < Math.min(values.length, rows.cells.length / 2); column++) {
      const word = values[column] ? '' : rows.word(column);
      if (word === '' || MISSING.test(word)) continue;
      values[column] = word;
      open--;
    }
  }
  return values;
}

/** Which columns are the coordinates, which hold other numbers, and which hold text. */
function sortColumns(
  values: string[],
  header: string[],
): Record<'axes' | 'others' | 'skipped', number[]> {
  const hasRowNames = header[0] === '';
  const columns = [...sequence(values.length)].filter(
    (column) => values[column] !== '' && !(column === 0 && hasRowNames),
  );
  const numeric = columns.filter((column) =>
    [NUMBER, NOT_FINITE, SHEET_ERROR].some((pattern) => pattern.test(values[column])),
  );
  let axes = [0, 1, 2].map((axis) => findAxisColumn(header, axis));
  if (axes.includes(-1)) {
    if (numeric.length < 3 || (header.length > 0 && numeric.length > 3)) {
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

/** A count of fewer rows than this may well be a coordinate. */
const FEWEST_COUNTED_ROWS = 4;

function warnOfCount(bytes: Uint8Array, { start, delimiter }: Table, options: ReadOptions): void {
  if (!countsRows(bytes, start, delimiter, FEWEST_COUNTED_ROWS)) return;
  options.onWarning?.({
    code: 'ambiguous-columns',
    message:
      'the first column counts the rows, but was taken for x, as the table has no header; head the coordinates x, y and z',
  });
}

/**
 * A table with a point in each row. Columns headed x, y and z are the coordinates, or else the first
 * three that hold numbers; other numbers become point fields.
 */
export function readPoints(file: Uint8Array, options: ReadOptions): HybridMesh {
  const original = toUtf8(file);
  const table = findTable(original);
  const bytes = withDecimalPoints(original, table);
  const { header } = table;
  const values = firstValues(bytes, table);
  const { axes, others, skipped } = sortColumns(values, header);
  const nameOf = (column: number): string => header[column] || `column${column + 1}`;
  if (skipped.length > 0) {
    warnDropped(options, 'the columns', skipped.map(nameOf), 'they do not hold numbers');
  }
  if (header.length === 0 && axes[0] === 0 && others.length > 0) warnOfCount(bytes, table, options);

  const rows = new Rows(bytes, table);
  const { lines, cells } = rows;
  const cell = new Scanner(bytes);
  function valueIn(column: number, required: boolean): number {
    const hasValue = cells[2 * column] < cells[2 * column + 1];
    if (!hasValue) return required ? lines.fail(`${nameOf(column)} has no value`) : NaN;
    cell.select(cells[2 * column], cells[2 * column + 1]);
    if (!required && !cell.atNumber() && MISSING.test(rows.word(column))) return NaN;
    const value = required ? cell.finite() : cell.number();
    if (cell.at < cell.end) cell.expected('the end of the number');
    return value;
  }

  const builder = new MeshBuilder();
  const fields = others.map(() => new Growable(Float64Array));
  while (rows.next()) {
    if (cells.length > 2 * values.length) {
      lines.fail(
        `the row has ${cells.length / 2} cells, and the table ${values.length} columns; give each a name in a header`,
      );
    }
    builder.points.push3(valueIn(axes[0], true), valueIn(axes[1], true), valueIn(axes[2], true));
    for (let n = 0; n < others.length; n++) fields[n].push(valueIn(others[n], false));
  }
  for (const [n, column] of others.entries()) {
    builder.pointData.push({ name: nameOf(column), components: 1, values: fields[n].finish() });
  }
  return builder.finish();
}
