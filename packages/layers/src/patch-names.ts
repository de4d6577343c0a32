import { TetkitError } from '@tetkit/core';

/** What outer faces are called that have no name. */
export const UNNAMED = 'boundary';

/** Whether a patch is a side of the box round a shape. */
export const isBoxSide = (name: string): boolean => /^[xyz]-(min|max)$/.test(name);

/** Whether a patch is one that flow passes through or along freely, to judge by its name. */
export function isOpening(name: string): boolean {
  const isCap = /^cap-\d+$/.test(name);
  const hasWord = /(?<![a-z])(inlet|outlet|inflow|outflow|symmetry|far[-_ ]?field)/i.test(name);
  return isBoxSide(name) || isCap || (hasWord && !/wall/i.test(name));
}

/** The error for a patch that is not among the `known` ones. */
export function unknownPatch(name: string, known: Iterable<string>): TetkitError {
  const names = [...new Set(known)].map((other) => JSON.stringify(other)).join(', ');
  return new TetkitError(
    'bad-option',
    `there is no patch ${JSON.stringify(name)} to grow layers on; there are ${names}`,
  );
}
