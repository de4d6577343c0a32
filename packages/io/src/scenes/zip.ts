import { TetkitError } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { badFile } from '../bytes/errors.js';

/** Input is fed in steps this long, so an entry that is longer than declared is caught within megabytes. */
const STEP = 1 << 15;

/** The entries of a zip file whose names match, by their names in lower case. */
export function unzip(
  bytes: Uint8Array,
  wanted: RegExp,
  spend: (bytes: number) => void,
): Map<string, Uint8Array> {
  const entries = new Map<string, Uint8Array>();
  const missing = new Set<string>();
  try {
    // This pass only reads the directory, so that the declared sizes are known before anything expands.
    let listed = 0;
    unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (++listed > bytes.length) throw new Error('it declares more entries than it can hold');
        if (!wanted.test(name)) return false;
        spend(originalSize);
        entries.set(name.toLowerCase(), new Uint8Array(originalSize));
        missing.add(name.toLowerCase());
        return false;
      },
    });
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
    for (let at = 0; at < bytes.length && missing.size > 0; at += STEP) {
      stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
    }
    if (missing.size > 0) throw new Error('an entry is shorter than declared');
  } catch (thrown) {
    throw thrown instanceof TetkitError
      ? thrown
      : badFile(`the zip archive is damaged or truncated: ${messageOf(thrown)}`);
  }
  return entries;
}
