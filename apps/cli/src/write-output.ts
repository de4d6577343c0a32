import { createHash, randomBytes } from 'node:crypto';
import {
  accessSync,
  constants,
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
import { encodeMesh, filesOf, type WriteOptions } from '@tetkit/io';
import type { WriteFlags } from './flags.js';
import { fileSystemError } from './read-input.js';
import type { Run } from './run.js';
import { clearProgress } from './terminal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const STEP = 1 << 24;

interface OutputFile {
  path: string;
  chunks: Iterable<Uint8Array>;
}

/** The file that a write would replace: through a link, its target. */
function destinationOf(path: string): string {
  const found = statSync(path, { throwIfNoEntry: false });
  if (found && !found.isFile()) {
    throw new TetkitError('file-system', `cannot write ${path}: it is not a regular file`);
  }
  return found ? realpathSync(path) : path;
}

/** Fails now, rather than after the work, if a file cannot be written. */
export function checkWritable(path: string): void {
  try {
    accessSync(dirname(destinationOf(path)), constants.W_OK);
  } catch (thrown) {
    throw fileSystemError('write', path, thrown);
  }
}

/** The same for a mesh, whose extension must name a format. */
export function checkOutput(path: string): void {
  try {
    filesOf(path).forEach(checkWritable);
  } catch (thrown) {
    if (thrown instanceof TetkitError && thrown.code === 'unsupported') {
      throw new TetkitError('bad-option', thrown.message);
    }
    throw thrown;
  }
}

/** A name may be too long to add to, so it is cut short and told from others by a digest. */
function temporaryPrefix(path: string): string {
  const name = basename(path);
  return `.${name.slice(0, 40)}.${createHash('sha256').update(name).digest('hex').slice(0, 12)}.`;
}

/** Removes the temporary files of a path that killed processes left. Only its one writer may do this. */
export function removeLeftovers(path: string): void {
  const prefix = temporaryPrefix(path);
  for (const name of readdirSync(dirname(path))) {
    if (name.startsWith(prefix) && name.endsWith('.tmp')) {
      rmSync(join(dirname(path), name), { force: true });
    }
  }
}

async function writeChunks(file: number, chunks: Iterable<Uint8Array>): Promise<void> {
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      at += (await promisify(write)(file, chunk.subarray(at, at + STEP))).bytesWritten;
    }
  }
}

/**
 * Writes under temporary names and renames at the end, so that an output is whole or untouched.
 * Signals are caught only meanwhile; at any other time their default, to die at once, is right.
 */
async function replaceFiles(files: OutputFile[]): Promise<void> {
  const renames: [from: string, to: string][] = [];
  const cleanUp = (): void => {
    for (const [temporary] of renames) rmSync(temporary, { force: true });
    for (const signal of SIGNALS) process.off(signal, interrupt);
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    cleanUp();
    clearProgress();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    for (const { path, chunks } of files) {
      const destination = destinationOf(path);
      const temporary = join(
        dirname(destination),
        `${temporaryPrefix(destination)}${randomBytes(4).toString('hex')}.tmp`,
      );
      const file = openSync(
        temporary,
        'wx',
        statSync(destination, { throwIfNoEntry: false })?.mode,
      );
      renames.push([temporary, destination]);
      await writeChunks(file, chunks).finally(() => closeSync(file));
    }
    for (const [from, to] of renames) renameSync(from, to);
  } finally {
    cleanUp();
  }
}

export function writeFiles(files: OutputFile[], run: Run): Promise<void> {
  return run.stage('write', () =>
    replaceFiles(files).catch((thrown: unknown) => {
      throw fileSystemError('write', files[0].path, thrown);
    }),
  );
}

export function writeOutput(mesh: Mesh, flags: WriteFlags, run: Run): Promise<void> {
  const { output: path, encoding, compression, mshVersion } = flags;
  const options: WriteOptions = {
    ...run.task,
    encoding,
    compression,
    version: mshVersion === '2.2' ? 2.2 : 4.1,
  };
  return writeFiles(
    filesOf(path).map((name) => ({ path: name, chunks: encodeMesh(mesh, name, options) })),
    run,
  );
}
