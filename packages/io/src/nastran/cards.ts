import { badFile, quote, withPlace } from '../bytes/errors.js';
import { expansionBudget } from '../bytes/inflate.js';
import { Scanner } from '../bytes/scanner.js';
import { decodeText, toUtf8 } from '../bytes/text.js';
import type { ReadOptions } from '../options.js';
import { FIELDS_PER_LINE, LARGE_FIELD, SMALL_FIELD } from './nastran-cells.js';

/** A card with its continuations. */
export interface Card {
  /** In upper case, without the star of large fields. A comment is a card called `$`, whose one field is its line. */
  name: string;
  /** Those after the name, trimmed. */
  fields: string[];
  /** Its line, for messages. */
  place: string;
}

/** Nastran's own limit, which also ends a file that includes itself. */
const MAX_INCLUDE_DEPTH = 10;

/** Even an empty file costs a look-up, so each counts this much against the expansion limit. */
const INCLUDE_COST = 1 << 16;

interface Line {
  text: string;
  place: string;
}

/** The lines of a file, with those of the files that it includes in their place. */
function* linesOf(
  file: Uint8Array,
  options: ReadOptions,
  spend: (bytes: number) => void,
  within: string[],
): Generator<Line> {
  const scanner = new Scanner(toUtf8(file));
  for (let number = 1; scanner.at < scanner.end; number++) {
    const start = scanner.at;
    scanner.skipLine();
    const text = decodeText(scanner.bytes.subarray(start, scanner.at)).trimEnd();
    const place = within.length > 0 ? `line ${number} of ${quote(within[0])}` : `line ${number}`;
    if (!/^\s*include\b/i.test(text)) {
      yield { text, place };
      continue;
    }
    const name = text.replace(/^\s*include\s*/i, '').replace(/^(['"])(.*?)\1.*/, '$2');
    if (within.length >= MAX_INCLUDE_DEPTH) {
      throw badFile(`${place}: files are included more than ${MAX_INCLUDE_DEPTH} deep`);
    }
    const included = options.readCompanion?.(name);
    if (!included) {
      throw badFile(
        `${place}: the included file ${quote(name)} is missing, or is outside the folder`,
      );
    }
    spend(included.length + INCLUDE_COST);
    yield* linesOf(included, options, spend, [name, ...within]);
  }
}

/** A tab moves on to the next small field. */
function expandTabs(text: string): string {
  return text
    .split('\t')
    .reduce(
      (done, next) => done.padEnd(SMALL_FIELD * (Math.floor(done.length / SMALL_FIELD) + 1)) + next,
    );
}

/** The first field of a line, and its data fields, in free, small or large format. */
function splitLine(text: string): { head: string; fields: string[] } {
  const parts = text.includes(',') ? text.split(',').map((part) => part.trim()) : undefined;
  const columns = text.includes('\t') ? expandTabs(text) : text;
  const head = (parts?.[0] ?? columns.slice(0, SMALL_FIELD).trim()).toUpperCase();
  const isLarge = head.startsWith('*') || head.endsWith('*');
  const count = isLarge ? FIELDS_PER_LINE / 2 : FIELDS_PER_LINE;
  // A free line may run on past the field that would continue it.
  const runsOn = parts && parts.length > count + 1 && /^[\d.-]/.test(parts[count + 1]);
  if (runsOn) return { head, fields: parts.slice(1) };
  const width = isLarge ? LARGE_FIELD : SMALL_FIELD;
  const fields: string[] = [];
  for (let k = 0; k < count; k++) {
    const start = SMALL_FIELD + width * k;
    fields.push(parts ? (parts[k + 1] ?? '') : columns.slice(start, start + width).trim());
  }
  return { head, fields };
}

/** The cards of a deck up to ENDDATA. `BEGIN` is a card too, so that a reader can tell bulk data from what comes before it. */
export function* cardsOf(file: Uint8Array, options: ReadOptions): Generator<Card> {
  let open: Card | undefined;
  for (const { text, place } of linesOf(file, options, expansionBudget(file, options), [])) {
    const [data] = text.split('$', 1);
    if (data.trim() === '') {
      if (text !== '') yield { name: '$', fields: [text], place };
      continue;
    }
    const keyword = /^\s*(BEGIN|ENDDATA)\b/i.exec(data)?.[1].toUpperCase();
    const { head, fields } = keyword ? { head: keyword, fields: [data] } : splitLine(data);
    if (open && (head === '' || /^[+*]/.test(head))) {
      for (const field of fields) open.fields.push(field);
      continue;
    }
    if (open) yield open;
    open = { name: head.replace(/\s*\*$/, ''), fields, place };
    if (keyword === 'ENDDATA') break;
  }
  if (open) yield open;
}

/** Runs some work on a card. An error gets the card's place. */
export function atCard(card: Pick<Card, 'place'>, work: () => void): void {
  try {
    work();
  } catch (thrown) {
    throw withPlace(card.place, thrown);
  }
}

/** A field that must be a whole number that 32 bits hold. */
export function integerField(text: string | undefined, what: string): number {
  if (/^[+-]?\d{1,9}$/.test(text ?? '')) return Number(text);
  throw badFile(`expected ${what}, found ${text ? quote(text) : 'a blank field'}`);
}

/** A real number, whose exponent may follow without a letter, as in `1.5-3`. A blank field is 0. */
export function realField(text = ''): number {
  const match = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[de]([+-]?\d+)|([+-]\d+))?$/i.exec(text || '0');
  const value = match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : NaN;
  if (Number.isFinite(value)) return value;
  throw badFile(`expected a coordinate, found ${quote(text)}`);
}
