import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
} from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join, parse, relative, resolve } from 'node:path';
import { TetkitError } from '@tetkit/core';
import { filesOf } from '@tetkit/io';
import type { MeshFlags } from '../mesh-input.js';
import { fileSystemError } from '../read-input.js';
import { ExitStatus } from '../run.js';
import { checkWritable, removeLeftovers } from '../write-output.js';
import { Meshers, type Outcome } from './batch-processes.js';
import { fingerprint } from './fingerprint.js';
import type { Rank } from './rank.js';

/** One line of the results. */
interface Result extends Omit<Outcome, 'status'> {
  input: string;
  output: string;
  status: Outcome['status'] | 'kept';
}

const LOGS = /^results(-\d+)?\.jsonl$/;

/** An output is named after its input. Those that would clash keep the input's extension, and then its folders too. */
export function outputNames(paths: string[]): string[] {
  const namers = [
    (path: string) => parse(basename(path).replace(/\.gz$/i, '')).name,
    (path: string) => basename(path),
    (path: string) =>
      relative('', path)
        .replace(/[\\/:]/g, '_')
        .replace(/^[._]+/, ''),
    (path: string, n: number) => `${basename(path)}.${n}`,
  ];
  const levels = paths.map(() => 0);
  for (;;) {
    const names = paths.map((path, n) => namers[levels[n]](path, n));
    const uses = new Map<string, number>();
    // Some file systems ignore case.
    for (const name of names) uses.set(name.toLowerCase(), (uses.get(name.toLowerCase()) ?? 0) + 1);
    if (uses.size === names.length) return names;
    names.forEach((name, n) => {
      if (uses.get(name.toLowerCase()) !== 1) {
        levels[n] = Math.min(levels[n] + 1, namers.length - 1);
      }
    });
  }
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** The inputs of one process, largest first. Dealing them back and forth by size evens the work, and needs no talk. */
export function shareOf(paths: string[], { index, count }: Rank): number[] {
  const sizes = paths.map(sizeOf);
  return [...paths.keys()]
    .sort((a, b) => sizes[b] - sizes[a] || (paths[a] < paths[b] ? -1 : 1))
    .filter((_, n) => (Math.floor(n / count) % 2 ? count - 1 - (n % count) : n % count) === index);
}

/** The newest result for each output, from the logs of all processes. A line that a crash cut short is passed over. */
function earlierResults(folder: string): Map<string, Result> {
  const results = new Map<string, Result>();
  for (const log of readdirSync(folder).filter((name) => LOGS.test(name))) {
    for (const line of readFileSync(join(folder, log), 'utf8').split('\n')) {
      try {
        const result = JSON.parse(line) as Result;
        const name = basename(result.output);
        if (result.made && result.made.at >= (results.get(name)?.made?.at ?? '')) {
          results.set(name, result);
        }
      } catch {
        continue;
      }
    }
  }
  return results;
}

function isCurrent({ made }: Result, input: string, output: string, flags: MeshFlags): boolean {
  try {
    return (
      made?.from.includes(resolve(input)) === true &&
      filesOf(output).every(existsSync) &&
      sizeOf(output) === made.bytes &&
      fingerprint(made.from, flags) === made.job
    );
  } catch {
    return false;
  }
}

/** Meshes each input to a file of its own, and prints a line of JSON for it. */
export async function meshBatch(
  given: string[],
  flags: MeshFlags & { outDir: string },
): Promise<void> {
  const { outDir: folder, piece: rank, timeLimit, format = 'vtu' } = flags;
  const paths = [...new Map(given.map((path) => [resolve(path), path])).values()];
  const log = join(folder, rank ? `results-${rank.index}.jsonl` : 'results.jsonl');
  if (paths.length === 0) throw new TetkitError('bad-option', '--out-dir needs input files');
  if (timeLimit !== undefined && !(timeLimit > 0)) {
    throw new TetkitError('bad-option', `the time limit must be above 0, not ${timeLimit}`);
  }
  try {
    mkdirSync(folder, { recursive: true });
  } catch (thrown) {
    throw fileSystemError('make', folder, thrown);
  }
  checkWritable(log);
  if (sizeOf(log) > 0 && readFileSync(log).at(-1) !== 10) appendFileSync(log, '\n');

  const outputs = outputNames(paths).map((name) => join(folder, `${name}.${format}`));
  const inputs = new Set(paths.map((path) => resolve(path)));
  const earlier = earlierResults(folder);
  const queue = shareOf(paths, rank ?? { index: 0, count: 1 }).values();
  const hasLeftovers = readdirSync(folder).some((name) => name.endsWith('.tmp'));
  const meshers = new Meshers(timeLimit);
  const statuses = new Set<string>();
  async function meshOne(input: string, output: string): Promise<Result> {
    const before = earlier.get(basename(output));
    if (before && isCurrent(before, input, output, flags)) {
      return { ...before, input, output, status: 'kept' };
    }
    const outcome: Outcome = filesOf(output).some((file) => inputs.has(resolve(file)))
      ? {
          status: 'failed',
          code: 'file-system',
          error: `${output} is an input; use another folder or format`,
        }
      : await meshers.mesh(input, { ...flags, output, threads: 1, timeLimit: undefined });
    if (outcome.status !== 'done' || hasLeftovers) filesOf(output).forEach(removeLeftovers);
    const result = { input, output, ...outcome };
    appendFileSync(log, `${JSON.stringify(result)}\n`);
    return result;
  }
  // A launcher starts a process for each core already.
  const lanes = Math.min(paths.length, flags.threads ?? (rank ? 1 : availableParallelism()));
  await Promise.all(
    Array.from({ length: lanes }, async () => {
      for (const n of queue) {
        const result = await meshOne(paths[n], outputs[n]);
        statuses.add(result.missed ? 'missed' : result.status);
        console.log(JSON.stringify(result));
      }
    }),
  ).finally(() => meshers.close());
  if (statuses.has('failed') || statuses.has('timeout')) throw new ExitStatus('failed');
  if (statuses.has('missed')) throw new ExitStatus('missedTarget');
}
