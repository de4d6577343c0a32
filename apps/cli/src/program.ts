import { TetkitError } from '@tetkit/core';
import { Command, CommanderError } from 'commander';
import { addAdapt } from './commands/adapt.js';
import { addConvert } from './commands/convert.js';
import { addDelaunay } from './commands/delaunay.js';
import { addInfo } from './commands/info.js';
import { addIso } from './commands/iso.js';
import { addLayersCommand } from './commands/layers.js';
import { addMesh } from './commands/mesh.js';
import { addProve } from './commands/prove.js';
import { addQuality } from './commands/quality.js';
import { addImprove, addSimplify } from './commands/remesh.js';
import { addSolve } from './commands/solve.js';
import { addSplit } from './commands/split.js';
import { addTag } from './commands/tag.js';
import type { Host } from './host.js';
import { EXIT_CODES, ExitStatus, Run } from './run.js';
import type { Terminal } from './terminal.js';
import { VERSION } from './version.js';

/** Each adds one command, in the order in which `--help` lists them. */
const COMMANDS = [
  addMesh,
  addDelaunay,
  addImprove,
  addSimplify,
  addAdapt,
  addLayersCommand,
  addSplit,
  addIso,
  addSolve,
  addTag,
  addInfo,
  addQuality,
  addConvert,
  addProve,
];

/** Every command with its flags, ready to parse one command line. */
export function buildProgram(run: Run): Command {
  const { stdout, stderr } = run.host;
  const program = new Command('tetkit')
    .description('Tetrahedral meshing and hybrid finite elements.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
    });
  for (const addCommand of COMMANDS) addCommand(program, run);
  return program;
}

/** Prints what went wrong, unless that has been done, and returns the exit code. A bug is thrown on. */
function reportFailure(thrown: unknown, terminal: Terminal): number {
  if (thrown instanceof ExitStatus) return thrown.code;
  if (thrown instanceof CommanderError) {
    // Commander also throws after it has printed the help or the version.
    return thrown.exitCode === 0 ? EXIT_CODES.done : EXIT_CODES.badUsage;
  }
  if (thrown instanceof RangeError && /allocation failed/i.test(thrown.message)) {
    terminal.printMessage('error', 'out of memory; use a larger size or a smaller input');
    return EXIT_CODES.failed;
  }
  if (!(thrown instanceof TetkitError)) throw thrown;
  terminal.printMessage('error', thrown.message);
  return thrown.code === 'bad-option' ? EXIT_CODES.badUsage : EXIT_CODES.failed;
}

/** Runs the words that follow `tetkit`, and returns the exit code. One process may run many. */
export async function runCommandLine(args: string[], host: Host): Promise<number> {
  const run = new Run(host);
  try {
    await buildProgram(run).parseAsync(args, { from: 'user' });
    return EXIT_CODES.done;
  } catch (thrown) {
    return reportFailure(thrown, run.terminal);
  }
}
