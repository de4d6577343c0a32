import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { JOBS } from './jobs.js';

export interface Measurement {
  cells: number;
  seconds: number;
  stages: Record<string, number>;
  /** The peak resident memory of the process, less what it held before the job. */
  peakBytes: number;
}

type Jobs = typeof JOBS;

function runOnce(name: string, parameters: unknown, flags: string[]): Measurement {
  const script = fileURLToPath(new URL('./child.js', import.meta.url));
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--expose-gc', ...flags, script, name, JSON.stringify(parameters)],
    { encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(/^\w*Error: (.*)/m.exec(stderr)?.[1] ?? stderr);
  return JSON.parse(stdout) as Measurement;
}

/** Of an even number, the faster of the middle two. */
export function medianRun<Run extends { seconds: number }>(runs: Run[]): Run {
  const sorted = runs.toSorted((a, b) => a.seconds - b.seconds);
  return sorted[Math.floor((sorted.length - 1) / 2)];
}

/**
 * The median run of each case of a job. Each run is a fresh process, so that none inherits memory
 * or compiled code, and the cases take turns, so that a busy spell of the machine hits them alike.
 */
export function measure<Name extends keyof Jobs>(
  name: Name,
  cases: Parameters<Jobs[Name]>[0][],
  repeats: number,
  nodeFlags: string[] = [],
): Measurement[] {
  const rounds = Array.from({ length: repeats }, () =>
    cases.map((parameters) => runOnce(name, parameters, nodeFlags)),
  );
  return cases.map((_, n) => medianRun(rounds.map((round) => round[n])));
}

export function rate({ cells, seconds }: Pick<Measurement, 'cells' | 'seconds'>): number {
  return cells / seconds;
}

/** How many times `ours` is `theirs`, if the peer ran. */
export function ratio(ours: number, theirs: number | undefined): number | undefined {
  return theirs && ours / theirs;
}
