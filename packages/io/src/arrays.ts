import type { NumericArray } from '@tetkit/core';

/** The entries of some arrays, one after another, in a new array of the given type. */
export function concatenate<T extends NumericArray>(
  type: new (length: number) => T,
  parts: readonly NumericArray[],
): T {
  const whole = new type(parts.reduce((sum, part) => sum + part.length, 0));
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  return whole;
}
