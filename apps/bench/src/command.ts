import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The script of the command line. */
export const CLI = fileURLToPath(new URL('../../cli/bin/tetkit.js', import.meta.url));
const REPORT_PEAK = new URL('./report-peak.js', import.meta.url).href;

/** The parts of a command's JSON summary that the suites read. */
export interface Summary {
  tets: number;
  unknowns?: number;
  valid?: boolean;
  quality?: { minDihedral: number };
  seconds: Record<string, number>;
}

export interface CommandRun {
  summary: Summary;
  /** From the start of the process to its end. */
  seconds: number;
  /** The peak resident memory of the whole process. */
  peakBytes: number;
}

/** Runs the command line in a process of its own, and throws if it fails. */
export function runCommand(args: string[], cwd: string): CommandRun {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, CLI, ...args, '--json'],
    { cwd, encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(`${args.join(' ')}: ${stderr}`);
  return {
    summary: JSON.parse(stdout) as Summary,
    seconds: (performance.now() - start) / 1000,
    peakBytes: Number(/peak (\d+)/.exec(stderr)?.[1]),
  };
}
