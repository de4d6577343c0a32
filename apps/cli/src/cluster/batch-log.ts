import { appendFileSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Outcome } from './batch-processes.js';
import type { Rank } from './rank.js';

/** One line of the results. */
export interface Result extends Omit<Outcome, 'status'> {
  input: string;
  output: string;
  status: Outcome['status'] | 'kept';
}

const LOG_NAMES = /^results(-\d+)?\.jsonl$/;
const LINE_FEED = 10;

/** Each process has a log of its own, so that none needs a lock. */
export function logName(rank: Rank | undefined): string {
  return rank ? `results-${rank.index}.jsonl` : 'results.jsonl';
}

/** The bytes in a file, or 0 if it cannot be found. */
export function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** Ends a line that a crash cut short, so that the next result starts on its own. */
export function endLastLine(log: string): void {
  if (sizeOf(log) > 0 && readFileSync(log).at(-1) !== LINE_FEED) appendFileSync(log, '\n');
}

export function appendResult(log: string, result: Result): void {
  appendFileSync(log, `${JSON.stringify(result)}\n`);
}

/** The newest result for each output's name, from the logs of all processes. */
export function earlierResults(folder: string): Map<string, Result> {
  const results = new Map<string, Result>();
  for (const log of readdirSync(folder).filter((name) => LOG_NAMES.test(name))) {
    for (const line of readFileSync(join(folder, log), 'utf8').split('\n')) {
      try {
        const result = JSON.parse(line) as Result;
        const name = basename(result.output);
        const newestSoFar = results.get(name)?.made?.at ?? '';
        if (result.made && result.made.at >= newestSoFar) results.set(name, result);
      } catch {
        // A line that a crash cut short is passed over.
      }
    }
  }
  return results;
}
