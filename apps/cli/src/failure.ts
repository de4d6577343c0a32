import { TetkitError, type ErrorCode } from '@tetkit/core';
import { CommanderError } from 'commander';
import { EXIT_CODES, ExitStatus } from './run.js';
import type { Terminal } from './terminal.js';

/** What `--json` prints under `error`. `internal` is a bug in tetkit. */
interface Failure {
  code: ErrorCode | 'internal';
  message: string;
}

function failureOf(thrown: unknown): Failure {
  if (thrown instanceof TetkitError) return { code: thrown.code, message: thrown.message };
  if (thrown instanceof CommanderError) {
    const hasPrintedHelp = thrown.code === 'commander.help';
    const message = hasPrintedHelp ? 'give a command; --help lists them' : thrown.message;
    return { code: 'bad-option', message: message.replace(/^error: /, '').replace('\n', ' ') };
  }
  if (thrown instanceof RangeError && /allocation failed/i.test(thrown.message)) {
    const message = 'out of memory; use a larger size or a smaller input';
    return { code: 'limit-exceeded', message };
  }
  return { code: 'internal', message: String(thrown) };
}

/** Prints what went wrong, unless that has been done, and returns the exit code. A bug is thrown on, for its stack. */
export function reportFailure(thrown: unknown, terminal: Terminal, isJson: boolean): number {
  if (thrown instanceof ExitStatus) return thrown.code;
  const isFromParser = thrown instanceof CommanderError;
  // The parser also throws after it has printed the help or the version.
  if (isFromParser && thrown.exitCode === 0) return EXIT_CODES.done;

  const error = failureOf(thrown);
  if (!isFromParser && error.code !== 'internal') terminal.printMessage('error', error.message);
  if (isJson) terminal.print(JSON.stringify({ error }));
  if (error.code === 'internal') throw thrown;
  return error.code === 'bad-option' ? EXIT_CODES.badUsage : EXIT_CODES.failed;
}
