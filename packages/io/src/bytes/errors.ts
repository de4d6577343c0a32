import { TetkitError } from '@tetkit/core';

/** The error for a file that breaks its format. */
export function badFile(message: string): TetkitError {
  return new TetkitError('bad-file', message);
}

/** A thrown value with the place where it arose put before its message, if it is one of ours. */
export function withPlace(place: string, thrown: unknown): unknown {
  if (!(thrown instanceof TetkitError)) return thrown;
  return new TetkitError(thrown.code, `${place}: ${thrown.message}`);
}

/** Enough of a name to recognise it, while a message stays on a line or two. */
const MAX_QUOTED_LENGTH = 40;

/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  const shown = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
  return `"${shown.replace(/\p{C}/gu, '?')}"`;
}
