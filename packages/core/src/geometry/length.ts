import { TetkitError } from '../tasks/errors.js';
import { boundingBox, boxDiagonal, type Box } from './box.js';

/** A length in model units, or, like `'2%'`, a share of the diagonal of the input's bounding box. */
export type Length = number | `${number}%`;

/** The names under which options hold one length. `sizeOf` holds several. */
const LENGTH_OPTIONS = [
  'size',
  'minSize',
  'maxSize',
  'leastSize',
  'epsilon',
  'tolerance',
  'sideTolerance',
  'spacing',
] as const;

/** @inline */
type LengthOption = (typeof LENGTH_OPTIONS)[number];

/**
 * Options whose lengths may also be shares, like `'2%'`. Those are `size`, `minSize`, `maxSize`, `leastSize`, `sizeOf`,
 * `epsilon`, `tolerance`, `sideTolerance` and `spacing`.
 */
export type WithLengths<Options> = {
  [Name in keyof Options]: Name extends LengthOption
    ? Options[Name] | Length
    : Name extends 'sizeOf'
      ? Options[Name] | Record<string, Length>
      : Options[Name];
};

/**
 * Reads a length such as `0.5` or `2%`. Throws `bad-option` unless it is above zero.
 *
 * @example
 * ```ts
 * import { parseLength } from '@tetkit/core';
 *
 * console.log([parseLength('0.5'), parseLength('2%')]); // [ 0.5, '2%' ]
 * ```
 */
export function parseLength(text: string): Length {
  const trimmed = text.trimEnd();
  const isShare = trimmed.endsWith('%');
  const value = Number(isShare ? trimmed.slice(0, -1) : trimmed);
  if (value > 0 && Number.isFinite(value)) return isShare ? `${value}%` : value;
  throw new TetkitError('bad-option', `a length must be above 0, like 0.5 or 2%, not "${text}"`);
}

/** A length in model units. Throws `bad-option` for a share if there are no bounds. */
export function resolveLength(length: Length, bounds: Box | undefined): number {
  const parsed = parseLength(String(length));
  if (typeof parsed === 'number') return parsed;
  if (!bounds) {
    throw new TetkitError(
      'bad-option',
      `a length of ${parsed} needs bounds; give it in model units`,
    );
  }
  return (parseFloat(parsed) / 100) * boxDiagonal(bounds);
}

/** The options with every share in model units. Numbers are left for the caller to check, and `boxOf` is called only for a share. */
export function resolveLengths<Options extends object>(
  options: WithLengths<Options>,
  boxOf: (option: string) => Box | undefined,
): Options {
  const resolved: Record<string, unknown> = { ...options };
  function inUnits(name: string, length: unknown): unknown {
    if (typeof length !== 'string') return length;
    const units = resolveLength(length as Length, boxOf(name));
    if (units > 0 && units < Infinity) return units;
    throw new TetkitError('no-volume', `${name} cannot be ${length} of an input that has no size`);
  }
  for (const name of LENGTH_OPTIONS) {
    if (name in resolved) resolved[name] = inUnits(name, resolved[name]);
  }
  if (resolved.sizeOf) {
    const sizes = Object.entries(resolved.sizeOf);
    resolved.sizeOf = Object.fromEntries(sizes.map(([of, size]) => [of, inUnits('sizeOf', size)]));
  }
  return resolved as Options;
}

/** The box of the points that the triangles of some surfaces use. */
export function boxOfSurfaces(surfaces: { points: Float64Array; triangles: Int32Array }[]): Box {
  const corners = surfaces
    .filter(({ triangles }) => triangles.length > 0)
    .flatMap(({ points, triangles }) => boundingBox(points, triangles));
  return boundingBox(Float64Array.from(corners));
}
