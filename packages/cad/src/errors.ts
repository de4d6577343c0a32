import { TetkitError } from '@tetkit/core';

/** The error for a file that breaks its format. */
export function badFile(message: string): TetkitError {
  return new TetkitError('bad-file', message);
}

/** The error for a model that needs more memory than it may have. */
export function tooLarge(maxBytes: number): TetkitError {
  return new TetkitError(
    'limit-exceeded',
    `the file expands to more than the limit of ${maxBytes} bytes; use a larger epsilon or, if you trust the file, raise the limit with maxExpandedBytes`,
  );
}

/** Enough of a name to recognise it, while a message stays on a line or two. */
const MAX_QUOTED_LENGTH = 40;
/** A message lists this many names and counts the rest. */
const MAX_LISTED_NAMES = 5;

/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  const shown = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
  return `"${shown.replace(/\p{C}/gu, '?')}"`;
}

/** The first few of some names, quoted, and a count of the rest. */
export function listNames(names: string[]): string {
  const unlisted = names.length - MAX_LISTED_NAMES;
  const listed = names.slice(0, MAX_LISTED_NAMES).map(quote).join(', ');
  return unlisted > 0 ? `${listed} and ${unlisted} more` : listed;
}
