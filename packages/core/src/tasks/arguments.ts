import { TetkitError } from './errors.js';

/** Returns `value`, or throws `bad-option` unless it is a whole number from `least` to `most`. */
export function requireCount(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new TetkitError(
    'bad-option',
    `${name} must be a whole number from ${least} to ${most}, not ${value}`,
  );
}

/** Returns the points as a typed array, or throws `bad-option` unless they are finite triples. */
export function requirePoints(points: ArrayLike<number>): Float64Array {
  const result = points instanceof Float64Array ? points : Float64Array.from(points);
  if (result.length % 3 === 0 && result.every(Number.isFinite)) return result;
  throw new TetkitError('bad-option', 'points must be a flat list of finite x, y, z');
}
