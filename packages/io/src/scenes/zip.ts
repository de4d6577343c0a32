import { TetkitError } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { badFile } from '../bytes/errors.js';
import { INFLATE_STEP, type Spend } from '../bytes/inflate.js';

/** Reads only the directory, so that the declared sizes are counted before anything expands. */
function allocateEntries(bytes: Uint8Array, wanted: RegExp, spend: Spend): Map<string, Uint8Array> {
  const entries = new Map<string, Uint8Array>();
  let listed = 0;
  // The filter sees every entry, and by refusing them all keeps them from being expanded.
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      listed++;
      if (listed > bytes.length) throw new Error('it declares more entries than it can hold');
      if (wanted.test(name)) {
        spend(originalSize);
        entries.set(name.toLowerCase(), new Uint8Array(originalSize));
      }
      return false;
    },
  });
  return entries;
}

/** Expands each entry into its array, which it must fill exactly. */
function fillEntries(bytes: Uint8Array, entries: Map<string, Uint8Array>): void {
  const missing = new Set(entries.keys());
  const stream = new Unzip((file) => {
    const name = file.name.toLowerCase();
    const out = entries.get(name);
    if (!out || !missing.has(name)) return;
    let filled = 0;
    file.ondata = (error, chunk, final) => {
      if (error) throw error;
      if (filled + chunk.length > out.length) throw new Error('an entry is longer than declared');
      out.set(chunk, filled);
      filled += chunk.length;
      if (final && filled === out.length) missing.delete(name);
    };
    file.start();
  });
  stream.register(UnzipInflate);
  for (let at = 0; at < bytes.length && missing.size > 0; at += INFLATE_STEP) {
    stream.push(bytes.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= bytes.length);
  }
  if (missing.size > 0) throw new Error('an entry is shorter than declared');
}

/** The entries of a zip file whose names match, by their names in lower case. */
export function unzip(bytes: Uint8Array, wanted: RegExp, spend: Spend): Map<string, Uint8Array> {
  try {
    const entries = allocateEntries(bytes, wanted, spend);
    fillEntries(bytes, entries);
    return entries;
  } catch (thrown) {
    if (thrown instanceof TetkitError) throw thrown;
    throw badFile(`the zip archive is damaged or truncated: ${messageOf(thrown)}`);
  }
}
