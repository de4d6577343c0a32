import type { HybridMesh } from '@tetkit/core';
import { Scanner } from './bytes/scanner.js';
import { findText } from './bytes/text.js';
import { namedLabels } from './losses.js';

/*
 * Formats that have numbers but no names, or names but no numbers, carry the rest in comments that
 * other programs skip:   # tetkit label DIMENSION NUMBER NAME   with the name percent-encoded.
 */
const MARK = 'tetkit label ';

export interface LabelComment {
  dimension: number;
  label: number;
  name: string;
}

/** A name as one word of printable ASCII. */
export function encodeName(name: string): string {
  return name.replace(/[^\w.:+-]+/g, (text) =>
    Array.from(
      new TextEncoder().encode(text),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
    ).join(''),
  );
}

export function decodeName(word: string): string {
  return word.replace(/(%[\da-f]{2})+/gi, (run) =>
    new TextDecoder().decode(Uint8Array.from(run.slice(1).split('%'), (hex) => parseInt(hex, 16))),
  );
}

export function labelComment(prefix: string, { dimension, label, name }: LabelComment): string {
  return `${prefix} ${MARK}${dimension} ${label} ${encodeName(name)}`.trimEnd();
}

/** A comment line for each name of a mesh. */
export function labelComments(prefix: string, mesh: HybridMesh): string {
  return namedLabels(mesh)
    .map((entry) => `${labelComment(prefix, entry)}\n`)
    .join('');
}

export function parseLabelComment(line: string): LabelComment | undefined {
  const match = /tetkit\s+label\s+([0-3])\s+(-?\d{1,10})(?:\s+(\S+))?/i.exec(line);
  return match
    ? { dimension: Number(match[1]), label: Number(match[2]) | 0, name: decodeName(match[3] ?? '') }
    : undefined;
}

/** The names in the comments of a text. */
export function findLabelComments(bytes: Uint8Array): LabelComment[] {
  const found: LabelComment[] = [];
  const text = new Scanner(bytes);
  for (const word of ['tetkit', 'TETKIT']) {
    for (let at = findText(bytes, word, 0); at >= 0; at = findText(bytes, word, text.at)) {
      text.at = at;
      const comment = parseLabelComment(text.line());
      if (comment?.name) found.push(comment);
    }
  }
  return found;
}
