import type { NumericArray } from '@tetkit/core';
import { emptyLike } from '@tetkit/core/internal';
import { badFile, quote } from '../bytes/errors.js';
import { imageBudget } from '../bytes/inflate.js';
import { Scanner } from '../bytes/scanner.js';
import type { ReadOptions } from '../options.js';

/** A name with a %d in it, then the first number, the last and the step, as in `slice%03d.raw 1 40 1`. */
const PATTERN = /^([^%]*)%(0?)(\d?)[diu]([^%]*?\S|) +(-?\d+) +(-?\d+) +(-?\d+)(?: +\d)?$/;
/** No file system has longer names, and the bound keeps the pattern quick. */
const MAX_NAME_LENGTH = 1000;

/** Whether the names of the data files follow the header, one a line. */
export function isFileList(source = ''): boolean {
  return /^LIST( +\dD?)?$/i.test(source);
}

/** How many data files there are, and the name of each. */
function namesIn(source: string, rest: Uint8Array): { count: number; name: (n: number) => string } {
  if (isFileList(source)) {
    const text = new Scanner(rest);
    const names: string[] = [];
    while (text.more()) names.push(text.line());
    return { count: names.length, name: (n) => names[n] };
  }
  const match = source.length < MAX_NAME_LENGTH && PATTERN.exec(source);
  if (!match) return { count: 1, name: () => source };
  const [, before, padding, width, after] = match;
  const [first, last, step] = match.slice(5).map(Number);
  return {
    count: Math.floor((last - first) / step) + 1,
    name: (n) => before + String(first + n * step).padStart(Number(width), padding || ' ') + after,
  };
}

/**
 * Reads the voxels of a detached header, as NRRD and MetaImage have them: from one file, or in equal shares from a list or
 * a numbered run of files. `source` is what the header says of them, and `rest` what follows it.
 */
export function readDataFiles(
  source: string,
  rest: Uint8Array,
  voxels: number,
  decode: (stored: Uint8Array, count: number) => NumericArray,
  options: ReadOptions,
): NumericArray {
  const { count, name } = namesIn(source, rest);
  const share = voxels / count;
  if (!(Number.isInteger(share) && share > 0)) {
    throw badFile(
      `its ${voxels} voxels cannot be shared among the ${count} files of ${quote(source)}`,
    );
  }
  const open = (n: number): Uint8Array => {
    const stored = options.readCompanion?.(name(n));
    if (stored) return stored;
    throw badFile(
      `its data file ${quote(name(n)).slice(1, -1)} is missing; it must be in the same folder`,
    );
  };
  const stored = open(0);
  const first = decode(stored, share);
  if (count === 1) return first;
  imageBudget(count * stored.length, options)(count * first.byteLength);
  const values = emptyLike(first, voxels);
  for (let n = 0; n < count; n++) values.set(n === 0 ? first : decode(open(n), share), n * share);
  return values;
}
