/* What the user typed, as options of the library. An error says which entry is wrong. */
import { boxDiagonal, TetkitError, type Box, type Vec3 } from '@tetkit/core';
import { parseLength, type Length, type PatchRule } from '@tetkit/mesher';
import { isFilled, readRows, type Row, type Settings } from '../pipelines/controls.js';
import { LISTS, type ListKey } from './lists.js';

function refuse(what: string, must: string, text: string): never {
  throw new TetkitError('bad-option', `${what} must be ${must}, not "${text}"`);
}

const toNumber = (text: string): number => (text.trim() === '' ? NaN : Number(text));

export function numberOf(what: string, text: string): number {
  return Number.isFinite(toNumber(text)) ? Number(text) : refuse(what, 'a number', text);
}

export function positiveOf(what: string, text: string): number {
  return numberOf(what, text) > 0 ? Number(text) : refuse(what, 'above 0', text);
}

export function lengthOf(what: string, text: string): Length {
  try {
    return parseLength(text);
  } catch {
    return refuse(what, 'a length above 0, like 0.5 or 2%', text);
  }
}

/** An entry that is left empty takes the library's default. */
export function optional<T>(
  parse: (what: string, text: string) => T,
  what: string,
  text: string,
): T | undefined {
  return text.trim() === '' ? undefined : parse(what, text);
}

function pointOf(what: string, text: string): Vec3 {
  const numbers = text.split(',').map(toNumber);
  const [x, y, z] = numbers;
  const isPoint = numbers.length === 3 && numbers.every(Number.isFinite);
  return isPoint ? [x, y, z] : refuse(what, 'three numbers, like 0, 1.5, 2', text);
}

/** The rows of a list that have been filled in. */
export function rowsOf(settings: Settings, key: ListKey): Row[] {
  return readRows(settings[key]).filter((row) => isFilled(LISTS[key].columns, row));
}

/** The names that the user has given, in the order of their colours. */
export function ownNames(settings: Settings): string[] {
  return readRows(settings.patches).map(({ name }) => name.trim());
}

export function patchRules(settings: Settings): PatchRule[] | undefined {
  const rules = rowsOf(settings, 'patches').map((row) => {
    const name = row.name.trim();
    const where = row.where.trim();
    // The command line could not tell such a name from the condition after it, or from a list of names.
    if (/[=,]|[<>!]$/.test(name)) {
      refuse("a patch's name", 'without "=" and ",", and not end in "<", ">" or "!"', name);
    }
    const isPoint = where.startsWith('@');
    return { name, where: isPoint ? pointOf(`the point of ${name}`, where.slice(1)) : where };
  });
  return rules.length > 0 ? rules : undefined;
}

export function patchFlag({ name, where }: PatchRule): string {
  return `${name}=${typeof where === 'string' ? where : `@${String(where)}`}`;
}

export interface SizedBox {
  box: Box;
  /** In model units. */
  size: number;
}

export function sizedBoxes(settings: Settings, bounds: Box): SizedBox[] {
  return rowsOf(settings, 'boxes').map((row) => {
    const from = pointOf("a box's corner", row.from);
    const to = pointOf("a box's corner", row.to);
    const [x0, y0, z0] = from.map((x, axis) => Math.min(x, to[axis]));
    const [x1, y1, z1] = from.map((x, axis) => Math.max(x, to[axis]));
    const box: Box = [x0, y0, z0, x1, y1, z1];
    const meets = (k: number): boolean =>
      box[k] < box[k + 3] && box[k] <= bounds[k + 3] && box[k + 3] >= bounds[k];
    if (![0, 1, 2].every(meets)) {
      refuse(
        'a box',
        'wider than 0 along each axis, and meet the model',
        `${row.from} to ${row.to}`,
      );
    }
    const length = lengthOf('the size in a box', row.size);
    const size =
      typeof length === 'number'
        ? length
        : Number(((parseFloat(length) / 100) * boxDiagonal(bounds)).toPrecision(4));
    return { box, size };
  });
}

/** The formula for `sizing`. Outside the boxes it is as long as the model, so that `size` decides there. */
export function sizingFormula(boxes: SizedBox[], bounds: Box): string | undefined {
  const outside = Number(boxDiagonal(bounds).toPrecision(2));
  const terms = boxes.map(({ box, size }) => {
    const within = ['x', 'y', 'z'].map((axis, k) => `${box[k]}<=${axis}<=${box[k + 3]}`);
    return `if(${within.join(' and ')}, ${size}, ${outside})`;
  });
  return terms.length > 0 ? terms.reduce((all, term) => `min(${all}, ${term})`) : undefined;
}
