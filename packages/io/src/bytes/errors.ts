import { TetkitError } from '@tetkit/core';

/** The error for a file that breaks its format. */
export function badFile(message: string): TetkitError {
  return new TetkitError('bad-file', message);
}

/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return `"${shown.replace(/\p{C}/gu, '?')}"`;
}
