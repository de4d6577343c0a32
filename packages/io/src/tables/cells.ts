import { CR, DOUBLE_QUOTE, LF, SPACE } from '../bytes/ascii.js';
import { decodeText } from '../bytes/text.js';

/** A finite number, with a point or a comma for its decimal mark. */
export const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?$/i;
/** How R and others write a value that is missing. */
export const MISSING = /^(na|n\/a|null|none)$/i;
/** A value that is there, but not finite. */
export const NOT_FINITE = /^[+-]?(nan|inf(inity)?)$/i;
/** What a spreadsheet shows for a formula that failed, in any language, or in a column that is too narrow. */
export const SHEET_ERROR = /^#([¡¿]?[\p{Lu}\d/_.]+[!?]|N\/[ADB]|NV|#{2,})$|^Err:\d+$/u;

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
export function splitLine(
  bytes: Uint8Array,
  from: number,
  delimiter: number,
  cells: number[],
): void {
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

/** The cells of the line at `at`, as text. */
export function wordsOf(bytes: Uint8Array, at: number, delimiter: number): string[] {
  const cells: number[] = [];
  splitLine(bytes, at, delimiter, cells);
  return Array.from({ length: cells.length / 2 }, (_, n) =>
    decodeText(bytes.subarray(cells[2 * n], cells[2 * n + 1])),
  );
}
