import { boxDiagonal, TetkitError, type Box } from '@tetkit/core';

/** A length in model units, or, like `'2%'`, a share of the diagonal of the input's bounding box. */
export type Length = number | `${number}%`;

/** Reads a length such as `0.5` or `2%`. Throws `bad-option` unless it is above zero. */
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
