import { boundingBox, boxDiagonal, parseLength, TetkitError, type Length } from '@tetkit/core';
import { InvalidArgumentError, type Command } from 'commander';

export interface ReadFlags {
  json?: boolean;
  materialArray?: string;
  maxExpanded?: number;
}

/** Makes a library's parser report to commander. */
export function asFlag<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (thrown) {
      throw thrown instanceof TetkitError ? new InvalidArgumentError(thrown.message) : thrown;
    }
  };
}

export function finiteNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) {
    throw new InvalidArgumentError('It must be a number.');
  }
  return Number(text);
}

/** A share, written as `0.02` or `2%`. */
export function share(text: string): number {
  return text.endsWith('%') ? finiteNumber(text.slice(0, -1)) / 100 : finiteNumber(text);
}

export function positiveInteger(text: string): number {
  if (!Number.isInteger(Number(text)) || Number(text) < 1) {
    throw new InvalidArgumentError('It must be a whole number from 1.');
  }
  return Number(text);
}

/** Reads GiB, and gives bytes. */
export function gibibytes(text: string): number {
  if (!(finiteNumber(text) > 0)) throw new InvalidArgumentError('It must be above 0.');
  return Number(text) * 2 ** 30;
}

/** A parser of `count` numbers between commas. */
export function numberList(count: number): (text: string) => number[] {
  return (text) => {
    const words = text.split(',');
    if (words.length !== count) {
      throw new InvalidArgumentError(`It must be ${count} numbers between commas.`);
    }
    return words.map(finiteNumber);
  };
}

/** A parser of some of a few words, between commas or by repeating the flag. */
export function wordsAmong(choices: string[]): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => {
    const words = text.split(',').map((word) => word.trim());
    if (words.every((word) => choices.includes(word))) return [...earlier, ...words];
    throw new InvalidArgumentError(`It must be one or more of ${choices.join(', ')}.`);
  };
}

/** A parser for a flag that may be given many times, which lists the values. */
export function repeatable<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** A parser for a repeated `NAME=LENGTH`. The name may hold `=` itself, and a later length wins. */
export function namedLengths(
  text: string,
  earlier: Record<string, Length> = {},
): Record<string, Length> {
  const at = text.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('It must be NAME=LENGTH, like inlet=0.1.');
  return { ...earlier, [text.slice(0, at)]: asFlag(parseLength)(text.slice(at + 1)) };
}

/** A length as a number. A percentage is of the diagonal of the points, or of those that `cells` use. */
export function inModelUnits(
  length: Length | undefined,
  points: Float64Array,
  cells?: Int32Array,
): number | undefined {
  if (typeof length !== 'string') return length;
  return (parseFloat(length) / 100) * boxDiagonal(boundingBox(points, cells));
}

export function withReadFlags(command: Command): Command {
  return command
    .option(
      '--material-array <name>',
      'the cell array that holds the materials (default: material, or a usual name such as MaterialIDs)',
    )
    .option(
      '--max-expanded <GiB>',
      'the most that a compressed input may expand to (default: 200 times its size, at least 0.25, or 2 for an image)',
      gibibytes,
    )
    .option('--json', 'print the summary as one JSON object');
}
