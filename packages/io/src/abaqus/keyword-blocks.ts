import { TetkitError } from '@tetkit/core';
import { LF, STAR } from '../bytes/ascii.js';
import { badFile, quote } from '../bytes/errors.js';
import type { Spend } from '../bytes/inflate.js';
import { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { joinChunks } from '../bytes/writer.js';
import { parseLabelComment, type LabelComment } from '../label-comments.js';
import type { ReadOptions } from '../options.js';

/** A keyword line, and where its data lines are. */
export interface Block {
  /** In lower case and without spaces, as are the names of parameters. */
  keyword: string;
  parameters: Map<string, string>;
  /** Where the keyword line starts. */
  lineStart: number;
  /** Where the data lines start. */
  start: number;
  end: number;
  /** The label comment just before it. */
  comment?: LabelComment;
}

/** Deeper than real models nest their files; it stops a file that includes itself. */
const MAX_INCLUDE_DEPTH = 8;
/** Every nested inclusion counts as this many bytes more, so that a tree of empty files cannot go on for ever. */
const INCLUDE_OVERHEAD_BYTES = 4096;
/** A keyword line is continued no further than this, which bounds the time that a broken file takes. */
const MAX_KEYWORD_LENGTH = 1000;

const squeeze = (word: string): string => word.replace(/\s/g, '').toLowerCase();

/** The name and value of `NAME=value`, `NAME="a value"` or just `NAME`. */
function parseParameter(text: string): [string, string] {
  const equals = text.indexOf('=');
  if (equals < 0) return [squeeze(text), ''];
  const value = text.slice(equals + 1).trim();
  return [squeeze(text.slice(0, equals)), value.replace(/^"|"$/g, '')];
}

/** A keyword line that ends in a comma goes on, unless data or another keyword follows. */
function readKeywordLine(text: Scanner): Pick<Block, 'keyword' | 'parameters'> {
  let line = text.line();
  while (line.endsWith(',') && line.length < MAX_KEYWORD_LENGTH) {
    if (!text.more() || text.atNumber() || text.bytes[text.at] === STAR) break;
    line += text.line();
  }
  const [keyword = '', ...rest] = line.slice(1).match(/(?:"[^"]*"|[^,])+/g) ?? [];
  return { keyword: squeeze(keyword), parameters: new Map(rest.map(parseParameter)) };
}

function findBlocks(bytes: Uint8Array): Block[] {
  const text = new Scanner(bytes);
  const blocks: Block[] = [];
  let comment: LabelComment | undefined;
  while (text.more()) {
    const lineStart = text.at;
    if (bytes[lineStart] !== STAR) text.skipLine();
    else if (bytes[lineStart + 1] === STAR) comment = parseLabelComment(text.line()) ?? comment;
    else {
      const head = readKeywordLine(text);
      if (blocks.length > 0) blocks[blocks.length - 1].end = lineStart;
      blocks.push({ ...head, lineStart, start: text.at, end: bytes.length, comment });
      comment = undefined;
    }
  }
  return blocks;
}

/** The text with each *INCLUDE replaced by its file, and the file of each INPUT= put after its keyword. */
export function expandIncludes(
  file: Uint8Array,
  options: ReadOptions,
  spend: Spend,
  depth = 0,
): { bytes: Uint8Array; blocks: Block[] } {
  const bytes = toUtf8(file);
  const blocks = findBlocks(bytes);
  const including = blocks.filter(
    ({ keyword, parameters }) =>
      parameters.has('input') && /^(include|node|element)$/.test(keyword),
  );
  if (including.length === 0) return { bytes, blocks };
  if (depth === MAX_INCLUDE_DEPTH) {
    throw new TetkitError(
      'limit-exceeded',
      `files are included more than ${MAX_INCLUDE_DEPTH} deep; one may include itself`,
    );
  }
  const parts: Uint8Array[] = [];
  const lineEnd = Uint8Array.of(LF);
  let done = 0;
  for (const { keyword, parameters, lineStart, start } of including) {
    const name = parameters.get('input') ?? '';
    const included = options.readCompanion?.(name);
    if (!included) {
      throw badFile(
        `line ${new Scanner(bytes).lineOf(lineStart)} includes ${quote(name)}, which is missing or not within the folder of the file`,
      );
    }
    const inner = expandIncludes(included, options, spend, depth + 1).bytes;
    spend(depth > 0 ? inner.length + INCLUDE_OVERHEAD_BYTES : 0);
    const before = bytes.subarray(done, keyword === 'include' ? lineStart : start);
    parts.push(before, lineEnd, inner, lineEnd);
    done = start;
  }
  const whole = joinChunks([...parts, bytes.subarray(done)]);
  return { bytes: whole, blocks: findBlocks(whole) };
}
