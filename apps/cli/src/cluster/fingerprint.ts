import { createHash } from 'node:crypto';
import type { MeshFlags } from '../mesh-input.js';
import { MAX_CALL_BYTES, readBytes } from '../read-input.js';
import type { Run } from '../run.js';
import { VERSION } from '../version.js';

/** Flags that change no byte of a result. */
const HARMLESS = new Set<string>([
  'output',
  'outDir',
  'piece',
  'pieces',
  'json',
  'threads',
  'timeLimit',
  'maxTets',
  'maxMemory',
  'maxExpanded',
] satisfies (keyof MeshFlags)[]);

/** A digest of all that decides a result, so that a rerun keeps only what it would make again. */
export function fingerprint(
  files: string[],
  flags: MeshFlags,
  run: Run,
  ...more: unknown[]
): string {
  const deciding = Object.entries(flags).filter(([name]) => !HARMLESS.has(name));
  const hash = createHash('sha256').update(JSON.stringify([VERSION, deciding.sort(), more]));
  for (const file of files) {
    const bytes = readBytes(file, run);
    hash.update(`${bytes.length}:`);
    for (let at = 0; at < bytes.length; at += MAX_CALL_BYTES) {
      hash.update(bytes.subarray(at, at + MAX_CALL_BYTES));
    }
  }
  return hash.digest('hex').slice(0, 32);
}
