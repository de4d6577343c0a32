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
import { TetkitError, type HybridMesh, type VoxelImage } from '@tetkit/core';
import { readFormatOf, readImage, readMesh, type ReadOptions } from '@tetkit/io';
import type { ReadFlags } from './flags.js';
import type { Run } from './run.js';

/** The longest array that Node 20 can make. */
const MAX_FILE_BYTES = 2 ** 32;
const STEP = 2 ** 30;

/** The error for a failed system call, without Node's code and call name. */
export function fileSystemError(verb: string, path: string, thrown: unknown): unknown {
  if (!(thrown instanceof Error && 'syscall' in thrown)) return thrown;
  return new TetkitError(
    'file-system',
    `cannot ${verb} ${path}: ${thrown.message.replace(/^\w+: |, \w+( '.*)?$/gs, '')}`,
    { cause: thrown },
  );
}

/** Reads in steps, since `readFileSync` stops at 2 GiB. */
export function readBytes(path: string): Uint8Array {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const { size } = fstatSync(file);
    if (size <= STEP) return readFileSync(file);
    if (size > MAX_FILE_BYTES) {
      throw new TetkitError('limit-exceeded', `${path} is larger than the limit of 4 GiB`);
    }
    const bytes = new Uint8Array(size);
    let filled = 0;
    for (let got = 1; got > 0 && filled < size; filled += got) {
      got = readSync(file, bytes.subarray(filled, filled + STEP));
    }
    return bytes.subarray(0, filled);
  } catch (thrown) {
    throw fileSystemError('read', path, thrown);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A file can name others, so only regular files within its own folder are read. */
function companionReader(path: string, run: Run): (name: string) => Uint8Array | undefined {
  const folder = resolve(dirname(path));
  return (name) => {
    const target = resolve(folder, name.replaceAll('\\', '/'));
    const within =
      !isAbsolute(relative(folder, target)) && relative(folder, target).split(sep)[0] !== '..';
    if (!(within && existsSync(target) && statSync(target).isFile())) return undefined;
    run.filesRead.push(target);
    return readBytes(target);
  };
}

/** Reads a file; an error names it. */
function readWith<T>(
  read: (bytes: Uint8Array, name: string, options: ReadOptions) => T,
  path: string,
  flags: ReadFlags,
  run: Run,
): Promise<T> {
  return run.stage('read', () => {
    const bytes = readBytes(path);
    run.filesRead.push(path);
    try {
      return read(bytes, path, {
        ...run.task,
        maxExpandedBytes: flags.maxExpanded,
        readCompanion: companionReader(path, run),
      });
    } catch (thrown) {
      throw thrown instanceof TetkitError
        ? new TetkitError(thrown.code, `${path}: ${thrown.message}`)
        : thrown;
    }
  });
}

export function readInput(path: string, flags: ReadFlags, run: Run): Promise<HybridMesh> {
  readFormatOf(path);
  return readWith(readMesh, path, flags, run);
}

export function readImageInput(path: string, flags: ReadFlags, run: Run): Promise<VoxelImage> {
  return readWith(readImage, path, flags, run);
}
