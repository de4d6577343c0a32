import type { HybridMesh, WarningOptions } from '@tetkit/core';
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

interface NameRules {
  /** Names that are in use already. */
  taken?: Iterable<string>;
  /** Whether names that differ only in case are the same. */
  ignoreCase?: boolean;
}

/**
 * Returns a function that makes names fit a format: `clean` replaces what the format cannot hold,
 * and a number is added where two names would otherwise be the same. Each change is warned of.
 */
export function namer(
  clean: (name: string) => string,
  options: WarningOptions,
  { taken = [], ignoreCase = false }: NameRules = {},
): (name: string) => string {
  const fold = (name: string): string => (ignoreCase ? name.toUpperCase() : name);
  const used = new Set(Array.from(taken, fold));
  return (name) => {
    const base = clean(name) || 'unnamed';
    let chosen = base;
    for (let n = 2; used.has(fold(chosen)); n++) chosen = `${base}_${n}`;
    used.add(fold(chosen));
    if (chosen !== name) {
      options.onWarning?.({
        code: 'renamed',
        message: `${quote(name)} is written as ${quote(chosen)}`,
      });
    }
    return chosen;
  };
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
