import { TetkitError } from '@tetkit/core';
import type { ByLabel, Given, Robin } from '@tetkit/fem';
import { formula, toFunction } from '@tetkit/fields';
import { InvalidArgumentError } from 'commander';

/** The most parts along an edge that `solutionMesh` takes. It is checked here too, before the long solve. */
const MAX_SUBDIVISIONS = 8;

/** A plain number stays one, which lets affine cells skip quadrature. */
export function toGiven(text: string): Given {
  return text.trim() !== '' && Number.isFinite(Number(text))
    ? Number(text)
    : toFunction(formula(text));
}

/** The parts of a text between its commas, but for those within parentheses. */
function splitAtCommas(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    if (character === '(') depth++;
    if (character === ')') depth--;
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}

/** Two formulas of the form H,U. */
export function toRobin(text: string): Robin {
  const parts = splitAtCommas(text);
  if (parts.length === 2) return { transfer: toGiven(parts[0]), ambient: toGiven(parts[1]) };
  throw new TetkitError(
    'bad-option',
    `--robin needs h and u with a comma between them, as in fins=25,20, not ${text}`,
  );
}

export function toSubdivisions(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_SUBDIVISIONS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 0 to ${MAX_SUBDIVISIONS}.`);
}

/** Values of the form NAME=VALUE, by name. */
export function byName<T>(
  flag: string,
  texts: string[],
  parse: (text: string) => T,
): Record<string, T> {
  return Object.fromEntries(
    texts.map((text) => {
      const at = text.lastIndexOf('=');
      if (at < 0) {
        throw new TetkitError('bad-option', `--${flag} ${text} must have the form NAME=FORMULA`);
      }
      return [text.slice(0, at), parse(text.slice(at + 1))];
    }),
  );
}

/** One value for everywhere, or one for each name. */
export function byLabel<T>(
  flag: string,
  texts: string[] | undefined,
  parse: (text: string) => T,
): ByLabel<T> | undefined {
  if (!texts) return undefined;
  const isForAll = texts.length === 1 && !texts[0].includes('=');
  return isForAll ? parse(texts[0]) : byName(flag, texts, parse);
}
