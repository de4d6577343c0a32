import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  closeSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  write,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { TetkitError, type Mesh } from '@tetkit/core';
import {
  encodeFiles,
  filesOf,
  SURFACE_FORMATS,
  writeFormatOf,
  type WriteOptions,
} from '@tetkit/io';
import type { WriteFlags } from './write-flags.js';
import { fileSystemError } from './read-input.js';
import type { Run } from './run.js';
import { cleanUpOnSignal } from './signals.js';

/** The most bytes in one write. Signals are seen between writes, so Ctrl-C need not wait long. */
const MAX_WRITE_BYTES = 1 << 24;

interface OutputFile {
  path: string;
  chunks: Iterable<Uint8Array>;
}

/** The file that a write would replace: through a link, its target. */
function destinationOf(path: string, run: Run): string {
  const located = run.locate(path);
  const found = statSync(located, { throwIfNoEntry: false });
  if (found && !found.isFile()) {
    throw new TetkitError('file-system', `cannot write ${path}: it is not a regular file`);
  }
  return found ? realpathSync(located) : located;
}

/** Fails now, rather than after the work, if a file cannot be written. */
export function checkWritable(path: string, run: Run): void {
  try {
    accessSync(dirname(destinationOf(path, run)), constants.W_OK);
  } catch (thrown) {
    throw fileSystemError('write', path, thrown);
  }
}

/** An OpenFOAM case is a tree of folders, which are made where they are missing. */
function makesFolders(path: string): boolean {
  return writeFormatOf(path) === 'foam';
}

/** The first folder on the way to a file that is missing, or else the file. */
function firstMissing(path: string, run: Run): string {
  const folder = dirname(path);
  return folder === path || existsSync(run.locate(folder)) ? path : firstMissing(folder, run);
}

/** All the files that writing a mesh replaces. */
export function outputFiles(
  path: string,
  { encoding = 'binary' }: Pick<WriteFlags, 'encoding'> = {},
): string[] {
  return filesOf(path, { encoding });
}

/** The same as {@link checkWritable} for a mesh, whose extension must name a format. */
export function checkOutput(path: string, run: Run): void {
  try {
    for (const file of filesOf(path)) {
      checkWritable(makesFolders(path) ? firstMissing(file, run) : file, run);
    }
  } catch (thrown) {
    if (thrown instanceof TetkitError && thrown.code === 'unsupported') {
      throw new TetkitError('bad-option', thrown.message);
    }
    throw thrown;
  }
}

/** Whether the format that a path's extension names has no solid cells. */
export function holdsOnlySurfaces(path: string): boolean {
  return SURFACE_FORMATS.some((format) => format === writeFormatOf(path));
}

/** Whether a path names the index of a mesh in pieces. */
export const isPieceIndex = (path: string): boolean => /\.pvtu$/i.test(path);

/** A prime under 2^44, so that a digest times 257 is still exact. */
const DIGEST_MODULUS = 2 ** 44 - 17;

/** A short stand-in for a name. `node:crypto` would add 10 ms to every run. */
function digestOf(name: string): string {
  const digest = Buffer.from(name).reduce((sum, byte) => (257 * sum + byte) % DIGEST_MODULUS, 0);
  return digest.toString(16);
}

/** A name may be too long to add to, so it is cut short and told from others by a digest. */
function temporaryPrefix(path: string): string {
  const name = basename(path);
  return `.${name.slice(0, 40)}.${digestOf(name)}.`;
}

function temporaryPath(path: string): string {
  const unique = Math.floor(2 ** 32 * Math.random()).toString(16);
  return join(dirname(path), `${temporaryPrefix(path)}${unique}.tmp`);
}

/** Removes the temporary files of a path that killed processes left. Only its one writer may do this. */
export function removeLeftovers(path: string): void {
  if (!existsSync(dirname(path))) return;
  const prefix = temporaryPrefix(path);
  for (const name of readdirSync(dirname(path))) {
    if (name.startsWith(prefix) && name.endsWith('.tmp')) {
      rmSync(join(dirname(path), name), { force: true });
    }
  }
}

async function writeChunks(file: number, chunks: Iterable<Uint8Array>): Promise<void> {
  for (const chunk of chunks) {
    let written = 0;
    while (written < chunk.length) {
      const part = chunk.subarray(written, written + MAX_WRITE_BYTES);
      const { bytesWritten } = await promisify(write)(file, part);
      written += bytesWritten;
    }
  }
}

/**
 * Writes under temporary names and renames at the end, so that an output is whole or untouched.
 * Signals are caught only meanwhile; at any other time their default, to die at once, is right.
 */
async function replaceFiles(files: OutputFile[], run: Run): Promise<void> {
  const renames: [from: string, to: string][] = [];
  const removeTemporaries = (): void => {
    for (const [temporary] of renames) rmSync(temporary, { force: true });
  };
  const stopListening = cleanUpOnSignal(() => {
    removeTemporaries();
    run.terminal.clearProgress();
  });
  try {
    for (const { path, chunks } of files) {
      const destination = destinationOf(path, run);
      const temporary = temporaryPath(destination);
      const oldMode = statSync(destination, { throwIfNoEntry: false })?.mode;
      const file = openSync(temporary, 'wx', oldMode);
      renames.push([temporary, destination]);
      await writeChunks(file, chunks).finally(() => closeSync(file));
    }
    for (const [from, to] of renames) renameSync(from, to);
  } finally {
    removeTemporaries();
    stopListening();
  }
}

/** Runs the stage `write`. A failed system call is put down to `path`. */
function writeStage(path: string, run: Run, work: () => Promise<void>): Promise<void> {
  return run.stage('write', () =>
    work().catch((thrown: unknown) => {
      throw fileSystemError('write', path, thrown);
    }),
  );
}

export function writeFiles(files: OutputFile[], run: Run): Promise<void> {
  return writeStage(files[0].path, run, () => replaceFiles(files, run));
}

export function writeOutput(mesh: Mesh, flags: WriteFlags, run: Run): Promise<void> {
  const { output, encoding, compression, mshVersion, asIs, patchType, patchOffset } = flags;
  const options: WriteOptions = {
    ...run.task,
    encoding,
    compression,
    version: mshVersion === '2.2' ? 2.2 : 4.1,
    asIs,
    patchTypes: patchType && Object.fromEntries(patchType),
    patchOffset,
  };
  return writeStage(output, run, async () => {
    const files = await encodeFiles(mesh, output, options);
    if (makesFolders(output)) {
      for (const { name } of files) mkdirSync(dirname(run.locate(name)), { recursive: true });
    }
    await replaceFiles(
      files.map(({ name, chunks }) => ({ path: name, chunks })),
      run,
    );
  });
}
