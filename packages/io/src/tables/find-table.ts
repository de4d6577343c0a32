import { COMMA, DOUBLE_QUOTE, SEMICOLON, SPACE, TAB } from '../bytes/ascii.js';
import { badFile, quote } from '../bytes/errors.js';
import { Scanner } from '../bytes/scanner.js';
import { MISSING, NOT_FINITE, NUMBER, SHEET_ERROR, wordsOf } from './cells.js';

/** How many lines of titles may come before the points, besides comments. */
const MAX_TITLE_LINES = 50;
/** The first that makes a row of a line is the table's. A space stands for any run of blanks. */
const DELIMITERS = [SEMICOLON, TAB, SPACE, COMMA];
const HASH = 35;
/** A word that announces the names of the columns, and is none of them. */
const PREAMBLE = /^(columns|fields|format|header|coordinates)(:\s*|\s+(?=$))/i;

/** How a table begins. */
export interface Table {
  delimiter: number;
  /** Where its first row starts. */
  start: number;
  firstRow: string[];
  /** The name of each column, or none at all. A column of row names has an empty one. */
  header: string[];
}

/** Whether the line at `at` is a comment, and not a row whose first cell is an error such as #DIV/0!. */
function isComment(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== HASH) return false;
  if (bytes[at + 1] <= SPACE) return true;
  return !DELIMITERS.some((delimiter) => {
    const [first, ...rest] = wordsOf(bytes, at, delimiter);
    const isValue = (word: string): boolean => NUMBER.test(word) || SHEET_ERROR.test(word);
    // A run of hashes also sets off a title, or a row that is not wanted.
    if (/^#+$/.test(first)) return first.length > 2 && delimiter !== SPACE && rest.some(isValue);
    return SHEET_ERROR.test(first) && rest.some(isValue);
  });
}

/** Moves to the next line that is no comment, and says whether there is one. */
export function nextRow(lines: Scanner): boolean {
  while (lines.more() && isComment(lines.bytes, lines.at)) lines.skipLine();
  return lines.at < lines.end;
}

const POSITION = '(pos|position|coord|coordinates?|point|cent(er|re|roid))';
const UNIT = '([mcunµμk]?m|in|inch|ft|px)';

/** The column that is headed as an axis: "x", "X (mm)", "x_mm", "pos_x", CloudCompare's "//X" or ParaView's "Points:0". Or -1. */
export function findAxisColumn(header: string[], axis: number): number {
  const letter = 'xyz'[axis];
  const patterns = [
    `^(//)?${letter}$`,
    `^(//)?${letter}(?![\\p{L}\\d_])|^points[:_]${axis}$`,
    `^${POSITION}[ _.:]?${letter}(?![\\p{L}\\d])|^${letter}_?(${POSITION}|${UNIT})(?![\\p{L}\\d])`,
  ].map((source) => new RegExp(source, 'iu'));
  const columns = patterns.map((pattern) => header.findIndex((name) => pattern.test(name)));
  return columns.find((column) => column >= 0) ?? -1;
}

/** Whether some names include those of all three axes. */
export function namesAxes(header: string[]): boolean {
  return [0, 1, 2].every((axis) => findAxisColumn(header, axis) >= 0);
}

/** The line at `at` as a row with three values or more, if any delimiter makes it one. */
function parseRow(bytes: Uint8Array, at: number): Omit<Table, 'header'> | undefined {
  for (const delimiter of DELIMITERS) {
    const firstRow = wordsOf(bytes, at, delimiter);
    const values = firstRow.filter((word) => NUMBER.test(word) || SHEET_ERROR.test(word));
    if (values.length < 3) continue;
    // In "1, 2, 3" or "1,2,3" the commas divide, and are no decimal marks.
    if (delimiter !== COMMA && firstRow.some((word) => word.endsWith(','))) continue;
    return { delimiter, start: at, firstRow };
  }
  return undefined;
}

/** Fails if a line before the first row is itself a row, with a coordinate that is missing or no number. */
function requireTitle(text: Scanner): void {
  const words = wordsOf(text.bytes, text.at, SPACE).join(',').split(/[,;]/).filter(Boolean);
  const error = words.find((word) => SHEET_ERROR.test(word));
  if (error) text.fail(`expected a number, found ${quote(error)}`);
  // Only a count may stand before the points; two numbers are a point that lacks one.
  const isValue = (word: string): boolean =>
    [NUMBER, MISSING, NOT_FINITE].some((pattern) => pattern.test(word));
  if (words.length > 1 && words.every(isValue)) text.fail('expected three finite coordinates');
}

/** A row of data that does not parse must not pass for names or units. */
function requireNames(text: Scanner, at: number, words: string[], most: number): void {
  const numberLike = words.filter(
    (word) => /^[\p{Nd}\s.,+−-]+$/u.test(word) && /\p{Nd}/u.test(word),
  );
  if (numberLike.length > most) {
    text.fail('expected three finite coordinates, or the names of the columns', at);
  }
}

/** The words of a line before the table. NumPy puts a `#` before its header. */
function titleWords({ bytes }: Scanner, at: number, delimiter: number): string[] {
  let start = at;
  while (bytes[start] === HASH && bytes[start + 1] !== delimiter) start++;
  if (bytes[start] === HASH && delimiter === SPACE) start++;
  // A tab before the first name is an empty cell.
  while (delimiter === TAB && bytes[start - 1] === TAB) start--;
  const words = wordsOf(bytes, start, delimiter);
  if (delimiter !== SPACE) return words.map((word) => word.replace(PREAMBLE, ''));
  if (words.some((word) => /[,;]$/.test(word))) return [];
  // A unit in brackets belongs to the name before it.
  const names: string[] = [];
  for (const word of words.slice(PREAMBLE.test(`${words[0]} `) ? 1 : 0)) {
    names.push(/^[([]/.test(word) && names.length > 0 ? `${names.pop()} ${word}` : word);
  }
  return names;
}

/** The last line that names the axes, whatever its delimiter. Units may follow it. */
function findNamedAxes(text: Scanner, titles: number[], own: number): string[] | undefined {
  for (const at of titles.toReversed()) {
    const header = [own, ...DELIMITERS]
      .map((delimiter) => titleWords(text, at, delimiter))
      .find(namesAxes);
    if (!header) continue;
    for (const later of titles.filter((title) => title > at && text.bytes[title] !== HASH)) {
      const words = wordsOf(text.bytes, later, own);
      const underAxes = [0, 1, 2].map((axis) => words[findAxisColumn(header, axis)] ?? '');
      requireNames(text, later, underAxes, 0);
    }
    return header;
  }
  return undefined;
}

/** R's write.table gives no name to its first column, which has the rows' names in quotes, or else counts them. */
function hasRowNames(
  bytes: Uint8Array,
  { start, delimiter, firstRow }: Omit<Table, 'header'>,
): boolean {
  if (bytes[start] === DOUBLE_QUOTE || !NUMBER.test(firstRow[0])) return true;
  return countsRows(bytes, start, delimiter, 2);
}

/** So many rows are enough to tell a count from a coordinate. */
const ROWS_TO_PROBE = 100;

/** Whether the table has `fewest` rows or more, and its first column counts them from 0 or 1. */
export function countsRows(
  bytes: Uint8Array,
  start: number,
  delimiter: number,
  fewest: number,
): boolean {
  const lines = new Scanner(bytes).select(start, bytes.length);
  const firsts: string[] = [];
  for (; firsts.length < ROWS_TO_PROBE && nextRow(lines); lines.skipLine()) {
    firsts.push(...wordsOf(bytes, lines.at, delimiter).slice(0, 1));
  }
  const from = firsts[0] === '0' ? 0 : 1;
  return firsts.length >= fewest && firsts.every((word, n) => word === String(from + n));
}

/** The names of the columns, from the lines before the first row. */
function findHeader(text: Scanner, titles: number[], row: Omit<Table, 'header'>): string[] {
  const { delimiter, firstRow } = row;
  const fit = (words: string[]): string[] =>
    words.length === firstRow.length - 1 && hasRowNames(text.bytes, row) ? ['', ...words] : words;
  const named = findNamedAxes(text, titles, delimiter);
  // A row may leave its last cells empty, but not between blanks, and not those of the axes. Such a line is prose.
  if (named) {
    const isProse =
      delimiter === SPACE
        ? named.length > firstRow.length
        : !namesAxes(named.slice(0, firstRow.length));
    if (!isProse) return fit(named);
  }
  // Any comment has some words, so one is a header only if it has the table's own delimiter.
  const last = titles.findLast((at) => text.bytes[at] !== HASH || delimiter !== SPACE);
  if (last === undefined) return [];
  const header = fit(titleWords(text, last, delimiter));
  if (header.length !== firstRow.length) return [];
  if (text.bytes[last] !== HASH) requireNames(text, last, header, 1);
  // A row that is commented out names nothing.
  return header.filter((word) => NUMBER.test(word)).length > 1 ? [] : header;
}

/** pandas heads an unnamed table with the numbers of its columns, after an empty cell above its index. */
function isNumberedHeader({ firstRow }: Omit<Table, 'header'>): boolean {
  return firstRow.every((word, column) => word === (column === 0 ? '' : String(column - 1)));
}

/** Finds the first row with three numbers, and the names of its columns. */
export function findTable(bytes: Uint8Array): Table {
  const text = new Scanner(bytes);
  let titles: number[] = [];
  for (let left = MAX_TITLE_LINES; left > 0 && text.more(); text.skipLine()) {
    if (!isComment(bytes, text.at)) {
      left--;
      const row = parseRow(bytes, text.at);
      if (row && titles.length === 0 && isNumberedHeader(row)) {
        text.skipLine();
        const next = nextRow(text) ? parseRow(bytes, text.at) : undefined;
        if (next?.firstRow[0]) return { ...next, header: ['', 'x', 'y', 'z'] };
      }
      if (row) return { ...row, header: findHeader(text, titles, row) };
      requireTitle(text);
    }
    const isEmpty = wordsOf(bytes, text.at, SPACE).every((word) => /^[,;"]*$/.test(word));
    if (!isEmpty) titles = [...titles.slice(-MAX_TITLE_LINES), text.at];
  }
  throw badFile('the file has no row with three numbers');
}
