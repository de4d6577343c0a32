import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
} from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { TetkitError, type HybridMesh } from '@tetkit/core';
import type { ReadOptions } from '@tetkit/io';
import type { ReadFlags } from './flags.js';
import { meshReader, requireMeshFormat } from './read-mesh-file.js';
import type { Run } from './run.js';

/** The longest array that Node 20 can make. */
const MAX_FILE_BYTES = 2 ** 32;
/** The most bytes given to one call of Node's, which refuses 2 GiB or more. */
export const MAX_CALL_BYTES = 2 ** 30;

/** The error for a failed system call, without Node's code and call name. */
export function fileSystemError(verb: string, path: string, thrown: unknown): unknown {
  if (!(thrown instanceof Error && 'syscall' in thrown)) return thrown;
  return new TetkitError(
    'file-system',
    `cannot ${verb} ${path}: ${thrown.message.replace(/^\w+: |, \w+( '.*)?$/gs, '')}`,
    { cause: thrown },
  );
}

/** Reads a file that is too large for `readFileSync`. */
function readInSteps(file: number, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let filled = 0;
  while (filled < size) {
    const got = readSync(file, bytes.subarray(filled, filled + MAX_CALL_BYTES));
    if (got === 0) break;
    filled += got;
  }
  return bytes.subarray(0, filled);
}

/** The bytes of a file; an error names it. */
export function readBytes(path: string, run: Run): Uint8Array {
  let file: number | undefined;
  try {
    file = openSync(run.locate(path), 'r');
    const { size } = fstatSync(file);
    if (size > MAX_FILE_BYTES) {
      throw new TetkitError('limit-exceeded', `${path} is larger than the limit of 4 GiB`);
    }
    return size <= MAX_CALL_BYTES ? readFileSync(file) : readInSteps(file, size);
  } catch (thrown) {
    throw fileSystemError('read', path, thrown);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A file can name others, so only regular files within its own folder are read. */
function companionReader(path: string, run: Run): (name: string) => Uint8Array | undefined {
  const folder = run.absolute(dirname(path));
  return (name) => {
    const target = resolve(folder, name.replaceAll('\\', '/'));
    const fromFolder = relative(folder, target);
    const isWithin = !isAbsolute(fromFolder) && fromFolder.split(sep)[0] !== '..';
    if (!isWithin || !existsSync(target) || !statSync(target).isFile()) return undefined;
    run.filesRead.push(target);
    return readBytes(target, run);
  };
}

/** A library's error about a file, with the file's name and with options spelled as flags. */
export function aboutFile(path: string, thrown: unknown): unknown {
  if (!(thrown instanceof TetkitError)) return thrown;
  const message = thrown.message.replace('maxExpandedBytes', '--max-expanded (in GiB)');
  return new TetkitError(thrown.code, `${path}: ${message}`);
}

/** Reads a file with a reader of the library, which may be asynchronous; an error names the file. */
export function readWith<T>(
  read: (bytes: Uint8Array, name: string, options: ReadOptions) => T | Promise<T>,
  path: string,
  flags: ReadFlags,
  run: Run,
): Promise<T> {
  return run.stage('read', async () => {
    const bytes = readBytes(path, run);
    run.filesRead.push(path);
    try {
      return await read(bytes, path, {
        ...run.task,
        materialArray: flags.materialArray,
        maxExpandedBytes: flags.maxExpanded,
        readCompanion: companionReader(path, run),
      });
    } catch (thrown) {
      throw aboutFile(path, thrown);
    }
  });
}

export function readInput(path: string, flags: ReadFlags, run: Run): Promise<HybridMesh> {
  // An unknown extension is refused before the file is read.
  requireMeshFormat(path);
  return readWith(meshReader(flags), path, flags, run);
}

/** Reads a file beside the main input, such as one of sizes. It need not have the input's array of materials. */
export function readSideInput(path: string, flags: ReadFlags, run: Run): Promise<HybridMesh> {
  return readInput(path, { ...flags, materialArray: undefined }, run);
}
