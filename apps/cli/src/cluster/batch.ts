import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { TetkitError } from '@tetkit/core';
import type { MeshFlags } from '../mesh-input.js';
import { fileSystemError } from '../read-input.js';
import { ExitStatus, type Run } from '../run.js';
import { checkWritable, outputFiles, removeLeftovers } from '../write-output.js';
import {
  appendResult,
  earlierResults,
  endLastLine,
  logName,
  sizeOf,
  type Result,
} from './batch-log.js';
import { outputNames } from './batch-names.js';
import { Meshers, type Outcome } from './batch-processes.js';
import { fingerprint } from './fingerprint.js';
import { missingRanks, type Rank } from './rank.js';

type BatchFlags = MeshFlags & { outDir: string };

/** One input and the file to make of it. */
interface Job {
  input: string;
  output: string;
}

/** What the jobs of a batch share. */
interface Batch {
  flags: BatchFlags;
  run: Run;
  meshers: Meshers;
  /** The absolute path of every input, also of other processes' inputs. */
  inputs: Set<string>;
  /** The file to which results are added. */
  log: string;
  /** The results of earlier runs, by the output's name. */
  earlier: Map<string, Result>;
  /** Whether a killed run left temporary files in the folder. */
  hasLeftovers: boolean;
}

const ONLY_RANK: Rank = { index: 0, count: 1 };

/** Who gets the nth card, when they are dealt to `count` players back and forth. */
function dealtTo(n: number, count: number): number {
  const isGoingBack = Math.floor(n / count) % 2 === 1;
  return isGoingBack ? count - 1 - (n % count) : n % count;
}

/** The inputs of one process, largest first. Dealing them by size evens the work, and needs no talk. */
export function shareOf(paths: string[], sizes: number[], { index, count }: Rank): number[] {
  return [...paths.keys()]
    .sort((a, b) => sizes[b] - sizes[a] || (paths[a] < paths[b] ? -1 : 1))
    .filter((_, n) => dealtTo(n, count) === index);
}

/** The jobs of this process. */
function jobsOf(paths: string[], flags: BatchFlags, run: Run): Job[] {
  const { outDir, piece: rank = ONLY_RANK, format = 'vtu' } = flags;
  const names = outputNames(paths, run.absolute('.'));
  const sizes = paths.map((path) => sizeOf(run.locate(path)));
  return shareOf(paths, sizes, rank).map((n) => ({
    input: paths[n],
    // An OpenFOAM case fills a folder, so each gets its own.
    output: join(outDir, format === 'foam' ? names[n] : '', `${names[n]}.${format}`),
  }));
}

/** Makes the output folder, and finds what earlier runs left in it. */
function openFolder(flags: BatchFlags, run: Run): Pick<Batch, 'log' | 'earlier' | 'hasLeftovers'> {
  const folder = run.locate(flags.outDir);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (thrown) {
    throw fileSystemError('make', flags.outDir, thrown);
  }
  const logPath = join(flags.outDir, logName(flags.piece));
  checkWritable(logPath, run);
  const log = run.locate(logPath);
  endLastLine(log);
  return {
    log,
    earlier: earlierResults(folder),
    hasLeftovers: readdirSync(folder).some((name) => name.endsWith('.tmp')),
  };
}

/** Whether the output of an earlier result is still there, and is what this job would make. */
function isCurrent({ made }: Result, { input, output }: Job, { flags, run }: Batch): boolean {
  try {
    return (
      made?.from.includes(run.absolute(input)) === true &&
      outputFiles(output, flags).every((file) => existsSync(run.locate(file))) &&
      sizeOf(run.locate(output)) === made.bytes &&
      fingerprint(made.from, flags, run) === made.job
    );
  } catch {
    return false;
  }
}

async function meshInChild({ input, output }: Job, batch: Batch): Promise<Outcome> {
  const { flags, run, meshers, inputs } = batch;
  if (outputFiles(output, flags).some((file) => inputs.has(run.absolute(file)))) {
    const error = `${output} is an input; use another folder or format`;
    return { status: 'failed', code: 'file-system', error };
  }
  return meshers.mesh(input, { ...flags, output, threads: 1, timeLimit: undefined });
}

/** Keeps an output that is current, or else makes it and logs how that went. */
async function doJob(job: Job, batch: Batch): Promise<Result> {
  const before = batch.earlier.get(basename(job.output));
  if (before && isCurrent(before, job, batch)) return { ...before, ...job, status: 'kept' };

  const outcome = await meshInChild(job, batch);
  if (outcome.status !== 'done' || batch.hasLeftovers) {
    for (const file of outputFiles(job.output, batch.flags)) {
      removeLeftovers(batch.run.locate(file));
    }
  }
  const result = { ...job, ...outcome };
  appendResult(batch.log, result);
  return result;
}

/** Does the jobs, so many at a time, and prints each result. Returns the statuses that occurred. */
async function doJobs(jobs: Job[], lanes: number, batch: Batch): Promise<Set<string>> {
  const statuses = new Set<string>();
  // The lanes share one iterator, so each takes the next job as it comes free.
  const queue = jobs.values();
  async function lane(): Promise<void> {
    for (const job of queue) {
      const result = await doJob(job, batch);
      statuses.add(result.missed ? 'missed' : result.status);
      batch.run.terminal.print(JSON.stringify(result));
    }
  }
  await Promise.all(Array.from({ length: lanes }, lane));
  return statuses;
}

/** Meshes each input to a file of its own, and prints a line of JSON for it. */
export async function meshBatch(given: string[], flags: BatchFlags, run: Run): Promise<void> {
  const { timeLimit } = flags;
  // A file that is given twice, in whatever spelling, is meshed once.
  const spellings = new Map(given.map((path) => [run.absolute(path), path]));
  if (spellings.size === 0) throw new TetkitError('bad-option', '--out-dir needs input files');
  if (timeLimit !== undefined && !(timeLimit > 0)) {
    throw new TetkitError('bad-option', `the time limit must be above 0, not ${timeLimit}`);
  }
  const found = openFolder(flags, run);
  const jobs = jobsOf([...spellings.values()], flags, run);
  const missing = missingRanks(flags.piece);
  if (missing) run.terminal.printMessage('warning', missing.message);
  // A launcher starts a process for each core already.
  const defaultLanes = flags.piece ? 1 : availableParallelism();
  const lanes = Math.min(jobs.length, flags.threads ?? defaultLanes);

  const meshers = new Meshers(run.host, timeLimit);
  const batch = { flags, run, meshers, inputs: new Set(spellings.keys()), ...found };
  const statuses = await doJobs(jobs, lanes, batch).finally(() => meshers.close());
  if (statuses.has('failed') || statuses.has('timeout')) throw new ExitStatus('failed');
  if (statuses.has('missed')) throw new ExitStatus('missedTarget');
}
