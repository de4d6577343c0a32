import { TetkitError } from '@tetkit/core';
import { badFile, quote } from '../bytes/errors.js';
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
  start: number;
  end: number;
  /** The label comment just before it. */
  comment?: LabelComment;
}

const STAR = 42;
const MAX_INCLUDE_DEPTH = 8;

function parseKeyword(line: string): Pick<Block, 'keyword' | 'parameters'> {
  const squeeze = (word: string): string => word.replace(/\s/g, '').toLowerCase();
  const [keyword = '', ...rest] = line.slice(1).match(/(?:"[^"]*"|[^,])+/g) ?? [];
  const pairs = rest.map((part): [string, string] => {
    const equals = part.includes('=') ? part.indexOf('=') : part.length;
    return [
      squeeze(part.slice(0, equals)),
      part
        .slice(equals + 1)
        .trim()
        .replace(/^"|"$/g, ''),
    ];
  });
  return { keyword: squeeze(keyword), parameters: new Map(pairs) };
}

/** The blocks of a text, each with where its keyword line starts. */
export function findBlocks(bytes: Uint8Array): (Block & { lineStart: number })[] {
  const text = new Scanner(bytes);
  const blocks: (Block & { lineStart: number })[] = [];
  let comment: LabelComment | undefined;
  while (text.more()) {
    const lineStart = text.at;
    if (bytes[lineStart] !== STAR) text.skipLine();
    else if (bytes[lineStart + 1] === STAR) comment = parseLabelComment(text.line()) ?? comment;
    else {
      let line = text.line();
      // A keyword line that ends in a comma goes on, unless data or another keyword follows.
      while (
        line.endsWith(',') &&
        line.length < 1000 &&
        !text.atNumber() &&
        text.more() &&
        bytes[text.at] !== STAR
      ) {
        line += text.line();
      }
      if (blocks.length > 0) blocks[blocks.length - 1].end = lineStart;
      blocks.push({ ...parseKeyword(line), lineStart, start: text.at, end: bytes.length, comment });
      comment = undefined;
    }
  }
  return blocks;
}

/** The text with each *INCLUDE replaced by its file, and the file of each INPUT= put after its keyword. */
export function expandIncludes(
  file: Uint8Array,
  options: ReadOptions,
  spend: (bytes: number) => void,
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
  const lineEnd = Uint8Array.of(10);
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
    // Every inclusion costs something, so that a tree of empty files cannot go on for ever.
    spend(depth > 0 ? inner.length + 4096 : 0);
    parts.push(
      bytes.subarray(done, keyword === 'include' ? lineStart : start),
      lineEnd,
      inner,
      lineEnd,
    );
    done = start;
  }
  const whole = joinChunks([...parts, bytes.subarray(done)]);
  return { bytes: whole, blocks: findBlocks(whole) };
}
