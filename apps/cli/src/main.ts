import { processHost } from './host.js';
import { runCommandLine } from './program.js';

/** Runs the command line of this process, given as in `process.argv`, and returns the exit code. */
export function main(argv: string[]): Promise<number> {
  // A reader such as `head` may close the pipe early, which is no failure of ours.
  process.stdout.on('error', () => undefined);
  return runCommandLine(argv.slice(2), processHost());
}
