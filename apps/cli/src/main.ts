import { TetkitError } from '@tetkit/core';
import { Command, CommanderError } from 'commander';
import { addConvert } from './commands/convert.js';
import { addDelaunay } from './commands/delaunay.js';
import { addIso } from './commands/iso.js';
import { addMesh } from './commands/mesh.js';
import { addProve } from './commands/prove.js';
import { addQuality } from './commands/quality.js';
import { addImprove, addSimplify } from './commands/remesh.js';
import { addSolve } from './commands/solve.js';
import { addSplit } from './commands/split.js';
import { EXIT_CODES, ExitStatus } from './run.js';
import { printMessage } from './terminal.js';
import { VERSION } from './version.js';

/** Runs the command line and returns the exit code. */
export async function main(argv: string[]): Promise<number> {
  const program = new Command('tetkit')
    .description('Tetrahedral meshing and hybrid finite elements.')
    .version(VERSION)
    .exitOverride();
  for (const add of [
    addMesh,
    addDelaunay,
    addImprove,
    addSimplify,
    addSplit,
    addIso,
    addSolve,
    addQuality,
    addConvert,
    addProve,
  ]) {
    add(program);
  }
  // A reader such as `head` may close the pipe early, which is no failure of ours.
  process.stdout.on('error', () => undefined);
  try {
    await program.parseAsync(argv);
    return EXIT_CODES.done;
  } catch (thrown) {
    if (thrown instanceof ExitStatus) return thrown.code;
    if (thrown instanceof CommanderError) {
      return thrown.exitCode === 0 ? EXIT_CODES.done : EXIT_CODES.badUsage;
    }
    if (thrown instanceof RangeError && /allocation failed/i.test(thrown.message)) {
      printMessage('error', 'out of memory; use a larger size or a smaller input');
      return EXIT_CODES.failed;
    }
    if (!(thrown instanceof TetkitError)) throw thrown;
    printMessage('error', thrown.message);
    return thrown.code === 'bad-option' ? EXIT_CODES.badUsage : EXIT_CODES.failed;
  }
}
