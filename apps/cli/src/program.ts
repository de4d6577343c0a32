import { Command } from 'commander';
import { reportFailure } from './failure.js';
import type { Host } from './host.js';
import { EXIT_CODES, Run } from './run.js';
import { VERSION } from './version.js';

type AddCommand = (program: Command, run: Run) => void;

/** Each loads the function that adds one command, in the order in which `--help` lists them. */
const COMMANDS = new Map<string, () => Promise<AddCommand>>([
  ['mesh', async () => (await import('./commands/mesh.js')).addMesh],
  ['delaunay', async () => (await import('./commands/delaunay.js')).addDelaunay],
  ['improve', async () => (await import('./commands/remesh.js')).addImprove],
  ['simplify', async () => (await import('./commands/remesh.js')).addSimplify],
  ['adapt', async () => (await import('./commands/adapt.js')).addAdapt],
  ['layers', async () => (await import('./commands/layers.js')).addLayersCommand],
  ['split', async () => (await import('./commands/split.js')).addSplit],
  ['iso', async () => (await import('./commands/iso.js')).addIso],
  ['solve', async () => (await import('./commands/solve.js')).addSolve],
  ['tag', async () => (await import('./commands/tag.js')).addTag],
  ['info', async () => (await import('./commands/info.js')).addInfo],
  ['quality', async () => (await import('./commands/quality.js')).addQuality],
  ['convert', async () => (await import('./commands/convert.js')).addConvert],
  ['prove', async () => (await import('./commands/prove.js')).addProve],
]);

/**
 * The commands with their flags, ready to parse one command line. If that starts with a command's
 * name, the others are left out, since loading their packages would take longer than many jobs do.
 */
export async function buildProgram(run: Run, firstWord = ''): Promise<Command> {
  const { stdout, stderr } = run.host;
  const program = new Command('tetkit')
    .description('Tetrahedral meshing and hybrid finite elements.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
    })
    .addHelpText('after', '\n"tetkit COMMAND --help" lists the flags of a command, with examples.');
  const named = COMMANDS.get(firstWord);
  for (const load of named ? [named] : COMMANDS.values()) (await load())(program, run);
  return program;
}

/** Whether a line has `--json`. It is not asked of the parser, which may fail before it gets there. */
function asksForJson(args: string[]): boolean {
  return args.find((word) => word === '--json' || word === '--') === '--json';
}

/** Runs the words that follow `tetkit`, and returns the exit code. One process may run many. */
export async function runCommandLine(args: string[], host: Host): Promise<number> {
  const run = new Run(host);
  try {
    const program = await buildProgram(run, args[0]);
    await program.parseAsync(args, { from: 'user' });
    return EXIT_CODES.done;
  } catch (thrown) {
    return reportFailure(thrown, run.terminal, asksForJson(args));
  }
}
