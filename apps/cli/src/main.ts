import { readFileSync } from 'node:fs';
import { TetkitError } from '@tetkit/core';
import { Command, CommanderError } from 'commander';
import { addConvert } from './commands/convert.js';
import { addMesh } from './commands/mesh.js';
import { addQuality } from './commands/quality.js';
import { printMessage } from './terminal.js';

const ExitCode = { done: 0, failed: 1, badUsage: 2 };

/** Runs the command line and returns the exit code. */
export async function main(argv: string[]): Promise<number> {
  const { version } = JSON.parse(
    readFileSync(new URL('../package.json', import.meta.url), 'utf8'),
  ) as { version: string };
  const program = new Command('tetkit')
    .description('Tetrahedral meshing and hybrid finite elements.')
    .version(version)
    .exitOverride();
  for (const add of [addMesh, addQuality, addConvert]) add(program);
  // A reader such as `head` may close the pipe early, which is no failure of ours.
  process.stdout.on('error', () => undefined);
  try {
    await program.parseAsync(argv);
    return ExitCode.done;
  } catch (thrown) {
    if (thrown instanceof CommanderError)
      return thrown.exitCode === 0 ? ExitCode.done : ExitCode.badUsage;
    if (thrown instanceof RangeError && /allocation failed/i.test(thrown.message)) {
      printMessage('error', 'out of memory; use a larger size or a smaller input');
      return ExitCode.failed;
    }
    if (!(thrown instanceof TetkitError)) throw thrown;
    printMessage('error', thrown.message);
    return thrown.code === 'bad-option' ? ExitCode.badUsage : ExitCode.failed;
  }
}
