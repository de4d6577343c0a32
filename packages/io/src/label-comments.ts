import type { HybridMesh, WarningOptions } from '@tetkit/core';
import { Scanner } from './bytes/scanner.js';
import { findText } from './bytes/text.js';
import { fitNames, namedLabels, shorten } from './losses.js';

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

/**
 * Readers take lines into buffers of 256 bytes, and would take the rest of a longer comment for data.
 * This leaves room for the start of the comment.
 */
const MAX_ENCODED_LENGTH = 220;

/** Some readers of Medit files look for their keywords in comments too. */
const MEDIT_KEYWORD =
  /^(End|Dimension|Mesh|Vertices|Edges|Triangles|Quadrilaterals|Tetrahedra|Prisms|Pyramids|Hexahedra|Corners|Ridges|Required|Normal|Tangent)/;

/** The longest number that is added to make a name distinct, with its underscore. */
const SUFFIX_ROOM = 10;

function fitComment(name: string, limit = MAX_ENCODED_LENGTH): string {
  return shorten(name.replace(/\p{Cs}/gu, '_'), limit, (character) => encodeName(character).length);
}

/** The names of some things, distinct and short enough for comments. */
export function commentNames(things: { name: string }[], options: WarningOptions): string[] {
  return fitNames(things, (name) => fitComment(name, MAX_ENCODED_LENGTH - SUFFIX_ROOM), options);
}

/** For a format that has names of its own: the exact name if a comment can hold it, or else the one that is written. */
export function exactOr(name: string, written: string): string {
  return fitComment(name) === name ? name : written;
}

/** A comment line for one label, whose name must fit. */
export function labelComment(prefix: string, { dimension, label, name }: LabelComment): string {
  const word = encodeName(name).replace(
    MEDIT_KEYWORD,
    (keyword) => `%${keyword.charCodeAt(0).toString(16).toUpperCase()}${keyword.slice(1)}`,
  );
  return `${prefix} ${MARK}${dimension} ${label} ${word}`.trimEnd();
}

/** The labels that have names, with names that comments can hold. Labels may share one, but one that is cut short stays apart. */
export function fitLabels<T extends { name: string }>(all: T[], options: WarningOptions): T[] {
  const labels = all.filter(({ name }) => name);
  const distinct = [...new Set(labels.map(({ name }) => name))].map((name) => ({ name }));
  const fitted = commentNames(distinct, options);
  const nameFor = new Map(distinct.map(({ name }, n) => [name, fitted[n]]));
  return labels.map((entry) => ({ ...entry, name: nameFor.get(entry.name) as string }));
}

/** A comment line for each name of a mesh. */
export function labelComments(prefix: string, mesh: HybridMesh, options: WarningOptions): string {
  return fitLabels(namedLabels(mesh), options)
    .map((entry) => `${labelComment(prefix, entry)}\n`)
    .join('');
}

export function parseLabelComment(line: string): LabelComment | undefined {
  const match = /tetkit\s+label\s+([0-3])\s+(-?\d{1,10})(?:\s+(\S+))?/i.exec(line);
  return match
    ? { dimension: Number(match[1]), label: Number(match[2]) | 0, name: decodeName(match[3] ?? '') }
    : undefined;
}

/** The names in the comments of a text; with `unnamed`, the comments that have only a number too. */
export function findLabelComments(bytes: Uint8Array, { unnamed = false } = {}): LabelComment[] {
  const found: LabelComment[] = [];
  const text = new Scanner(bytes);
  for (const word of ['tetkit', 'TETKIT']) {
    for (let at = findText(bytes, word, 0); at >= 0; at = findText(bytes, word, text.at)) {
      text.at = at;
      const comment = parseLabelComment(text.line());
      if (comment && (comment.name || unnamed)) found.push(comment);
    }
  }
  return found;
}
