import { cellShape, type HybridMesh, type WarningOptions } from '@tetkit/core';
import { NAMES_BY_DIMENSION } from '@tetkit/core/internal';
import { quote } from './bytes/errors.js';

export type Attachment =
  | 'pointData'
  | 'cellData'
  | 'pointSets'
  | 'cellSets'
  | 'labels'
  | (typeof NAMES_BY_DIMENSION)[number];

const WORDS: Record<Attachment, string> = {
  pointData: 'point fields',
  cellData: 'cell fields',
  pointSets: 'point sets',
  cellSets: 'cell sets',
  labels: 'material and patch numbers',
  materialNames: 'material names',
  patchNames: 'patch names',
  lineNames: 'line names',
  vertexNames: 'vertex names',
};

/** What a label is, by its dimension. */
export const LABEL_WORDS = ['vertex group', 'curve', 'patch', 'material'];
/** What cells are, by their dimension. */
const CELL_WORDS = ['vertices', 'lines', 'faces', 'solids'];
/** What a label without a name is called, by its dimension. */
const DEFAULT_NAMES = ['vertices', 'lines', 'patch', 'material'];

/** A warning lists this many names and counts the rest, so that it stays readable. */
const MAX_LISTED_NAMES = 8;

/** The first few of some names, quoted, and a count of the rest. */
export function listNames(names: string[]): string {
  const unlisted = names.length - MAX_LISTED_NAMES;
  const listed = names.slice(0, MAX_LISTED_NAMES).map(quote).join(', ');
  return unlisted > 0 ? `${listed} and ${unlisted} more` : listed;
}

export function warnDropped(
  options: WarningOptions,
  what: string,
  names: string[],
  reason: string,
): void {
  const listed = listNames(names);
  options.onWarning?.({
    code: 'data-dropped',
    message: `${what}${listed && ` ${listed}`} were left out: ${reason}`,
  });
}

function namesIn(attachment: NonNullable<HybridMesh[Attachment]>): string[] {
  if (attachment instanceof Int32Array) return [];
  if (Array.isArray(attachment)) return attachment.map(({ name }) => name);
  return Object.values(attachment);
}

/** Warns of each of the given attachments that the mesh has, since the format cannot hold it. */
export function warnLosses(
  mesh: Partial<HybridMesh>,
  format: string,
  lost: readonly Attachment[],
  options: WarningOptions,
): void {
  for (const key of lost) {
    const found = mesh[key];
    if (!found) continue;
    const names = namesIn(found);
    if (names.length > 0 || key === 'labels') {
      warnDropped(options, `the ${WORDS[key]}`, names, `${format} cannot hold them`);
    }
  }
}

/** Warns of cells that a format leaves out, with the names of their groups. */
export function warnCellsDropped(
  mesh: HybridMesh,
  dropped: Int32Array,
  reason: string,
  options: WarningOptions,
): void {
  for (const [dimension, key] of NAMES_BY_DIMENSION.entries()) {
    const cells = dropped.filter((cell) => cellShape(mesh.cellTypes[cell]).dimension === dimension);
    if (cells.length === 0) continue;
    const labels = new Set(cells.map((cell) => mesh.labels?.[cell] ?? 0));
    const listed = listNames([...labels].flatMap((label) => mesh[key]?.[label] ?? []));
    options.onWarning?.({
      code: 'cells-dropped',
      message: `${cells.length} ${CELL_WORDS[dimension]}${listed && ` of ${listed}`} were left out: ${reason}`,
    });
  }
}

/** As much of a name as takes up no more than `limit`, in whole characters. By default UTF-8 bytes are counted. */
export function shorten(name: string, limit: number, sizeOf = utf8Length): string {
  let kept = '';
  let size = 0;
  for (const character of name) {
    size += sizeOf(character);
    if (size > limit) break;
    kept += character;
  }
  return kept;
}

function utf8Length(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** Replaces what ends a line in some reader, or is no text at all. */
export function printable(name: string): string {
  return name.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu, '_');
}

interface NameRules {
  /** Names that are in use already. */
  taken?: Iterable<string>;
  /** Whether names that differ only in case are the same. */
  ignoreCase?: boolean;
  /** The names that will be asked for. One that fits as it is stays free for its owner. */
  wanted?: Iterable<string>;
}

/** What a name is of. */
interface NameRole {
  /** Whether it is not the user's, so that it gives way to others and is not warned of. */
  madeUp?: boolean;
  /** What a warning calls its owner, such as `patch`. */
  kind?: string;
}

/** Makes a name fit. */
export type Namer = (name: string, role?: NameRole) => string;

/**
 * Returns a function that makes names fit a format: `clean` replaces what the format cannot hold,
 * and a number is added where two names would otherwise be the same. Each change is warned of.
 */
export function namer(
  clean: (name: string) => string,
  options: WarningOptions,
  { taken = [], ignoreCase = false, wanted = [] }: NameRules = {},
): Namer {
  const fold = (name: string): string => (ignoreCase ? name.toUpperCase() : name);
  const used = new Set(Array.from(taken, fold));
  const reserved = new Set([...wanted].filter((name) => clean(name) === name).map(fold));
  /** The last number that was added to each name, so that many of one name take linear time. */
  const suffixes = new Map<string, number>();
  return (name, { madeUp = false, kind } = {}) => {
    const base = clean(name) || 'unnamed';
    const isFree = (chosen: string): boolean =>
      !used.has(fold(chosen)) && ((chosen === name && !madeUp) || !reserved.has(fold(chosen)));
    let chosen = base;
    while (!isFree(chosen)) {
      const suffix = (suffixes.get(base) ?? 1) + 1;
      suffixes.set(base, suffix);
      chosen = `${base}_${suffix}`;
    }
    used.add(fold(chosen));
    if (chosen !== name && !madeUp) {
      const reason =
        base === name ? 'something else has that name' : 'the format cannot hold that name';
      options.onWarning?.({
        code: 'renamed',
        message: `${kind ? `the ${kind} ` : ''}${quote(name)} is written as ${quote(chosen)}, since ${reason}`,
      });
    }
    return chosen;
  };
}

/** The names of some things, made to fit by a {@link namer} of their own. */
export function fitNames(
  things: readonly { name: string }[],
  clean: (name: string) => string,
  options: WarningOptions,
  rules: NameRules = {},
): string[] {
  const wanted = things.map(({ name }) => name);
  const fit = namer(clean, options, { ...rules, wanted });
  return wanted.map((name) => fit(name));
}

/** The name of a label as `fit` makes it, or else one such as `patch3`. */
export function fitLabel(fit: Namer, mesh: HybridMesh, dimension: number, label: number): string {
  const name = mesh[NAMES_BY_DIMENSION[dimension]]?.[label];
  return name
    ? fit(name, { kind: LABEL_WORDS[dimension] })
    : fit(`${DEFAULT_NAMES[dimension]}${label}`, { madeUp: true });
}

/** The names of a mesh's labels, each with its dimension. */
export function namedLabels(
  mesh: HybridMesh,
): { dimension: number; label: number; name: string }[] {
  return NAMES_BY_DIMENSION.flatMap((key, dimension) =>
    Object.entries(mesh[key] ?? {}).map(([label, name]) => ({
      dimension,
      label: Number(label),
      name,
    })),
  );
}
