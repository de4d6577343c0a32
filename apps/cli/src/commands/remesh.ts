import { toTetMesh, type Length, type TetMesh } from '@tetkit/core';
import {
  improve,
  IMPROVE_METHODS,
  simplify,
  type ImproveOptions,
  type Remeshed,
} from '@tetkit/remesh';
import { Option, type Command } from 'commander';
import { withBoundaryFlags, withEpsilonFlag } from '../editing-flags.js';
import { addExamples } from '../examples.js';
import { finiteNumber, positiveInteger, withReadFlags, type ReadFlags } from '../flags.js';
import { withWriteFlags, type WriteFlags } from '../write-flags.js';
import { readInput } from '../read-input.js';
import type { Run } from '../run.js';
import {
  count,
  describeCells,
  describeMiss,
  describeQuality,
  missedAngle,
  measureAngles,
} from '../summaries.js';
import { checkOutput, writeOutput } from '../write-output.js';

interface RemeshFlags
  extends
    ReadFlags,
    WriteFlags,
    Pick<
      ImproveOptions,
      'fixedBoundary' | 'creaseAngle' | 'minDihedral' | 'method' | 'effort' | 'maxGrowth' | 'rounds'
    > {
  epsilon?: Length;
  tets?: number;
}

function whatWasMissed(
  { mesh, inverted, dihedral, reached }: Remeshed,
  flags: RemeshFlags,
): string | undefined {
  if (inverted > 0) {
    const hint = flags.fixedBoundary ? '; a boundary that may move could help' : '';
    return `${count(inverted)} tets are still flat or inverted${hint}`;
  }
  if (reached) return undefined;
  return flags.tets
    ? `${count(mesh.tets.length / 4)} tets are the fewest that were found to keep the shape and its topology, not ${count(flags.tets)}`
    : missedAngle(dihedral[0], flags.minDihedral);
}

async function remesh(
  name: 'improve' | 'simplify',
  path: string,
  flags: RemeshFlags,
  run: Run,
): Promise<void> {
  checkOutput(flags.output, run);
  const input: TetMesh = toTetMesh(await readInput(path, flags, run), run.task);
  const options = { ...flags, ...run.task };
  const result = await run.stage(name, () =>
    flags.tets ? simplify(input, { ...options, tets: flags.tets }) : improve(input, options),
  );
  const report = await measureAngles(result.mesh, run);
  await writeOutput(result.mesh, flags, run);
  run.finish(
    flags.json,
    describeCells(result.mesh, flags.output),
    describeQuality(report),
    describeMiss(whatWasMissed(result, flags)),
  );
}

/** Adds the flags that `improve` and `simplify` share. */
function withRemeshFlags(command: Command, defaultEpsilon: string): Command {
  command.argument('<input>', 'a tet mesh');
  return withBoundaryFlags(withEpsilonFlag(withReadFlags(withWriteFlags(command)), defaultEpsilon));
}

export function addImprove(program: Command, run: Run): void {
  const command = program
    .command('improve')
    .description('untangle a mesh and raise its worst angles');
  withRemeshFlags(command, '0.1%')
    .addOption(
      new Option('--method <name>', 'auto uses every operation (default: auto)').choices(
        IMPROVE_METHODS,
      ),
    )
    .option(
      '--min-dihedral <degrees>',
      'work until no dihedral angle is smaller; exit with 3 if one is',
      finiteNumber,
    )
    .option(
      '--max-growth <factor>',
      'the most tets to end with, as a multiple of those given (default: 1.1)',
      finiteNumber,
    )
    .option('--effort <factor>', 'multiplies the work on the worst tets (default: 1)', finiteNumber)
    .option('--rounds <count>', 'for odt, b-odt and laplace (default: 20)', positiveInteger)
    .action((path: string, flags: RemeshFlags) => remesh('improve', path, flags, run));
  addExamples(command, {
    'Raise the worst angles, and keep the boundary as it is':
      'improve tets.vtu --fixed-boundary -o better.vtu',
  });
}

export function addSimplify(program: Command, run: Run): void {
  const command = program.command('simplify').description('coarsen a mesh to a number of tets');
  withRemeshFlags(command, 'no limit')
    .requiredOption('--tets <count>', 'the most tets to end with', positiveInteger)
    .action((path: string, flags: RemeshFlags) => remesh('simplify', path, flags, run));
  addExamples(command, {
    'Coarsen to 300 tets': 'simplify tets.vtu --tets 300 -o coarse.vtu',
  });
}
