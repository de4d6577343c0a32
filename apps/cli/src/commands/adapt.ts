import { parseLength, TetkitError, type HybridMesh, type Length } from '@tetkit/core';
import { adaptHybrid, type AdaptOptions } from '@tetkit/remesh';
import { Option, type Command } from 'commander';
import { withBoundaryFlags, withEpsilonFlag } from '../editing-flags.js';
import { addExamples } from '../examples.js';
import {
  asFlag,
  finiteNumber,
  inModelUnits,
  positiveInteger,
  withReadFlags,
  type ReadFlags,
} from '../flags.js';
import { describeFit, loadMetric, METRIC_HELP } from '../load-metric.js';
import { readInput } from '../read-input.js';
import type { Run } from '../run.js';
import { describeCells } from '../summaries.js';
import { withWriteFlags, type WriteFlags } from '../write-flags.js';
import { checkOutput, writeOutput } from '../write-output.js';

/** The flags that `adapt` and `solve poisson --adapt` share. */
export interface BoundFlags
  extends
    Pick<AdaptOptions, 'tets' | 'maxStretch' | 'grading' | 'isotropic'>,
    Partial<Record<'minSize' | 'maxSize' | 'epsilon', Length>> {}

interface AdaptFlags
  extends
    ReadFlags,
    WriteFlags,
    BoundFlags,
    Pick<AdaptOptions, 'norm' | 'maxTets' | 'fixedBoundary' | 'creaseAngle'> {
  metric?: string;
  errorOf?: string;
}

/** The shared flags as options, with lengths in model units. */
export function boundsOf(flags: BoundFlags, { points, cells }: HybridMesh): AdaptOptions {
  const { tets, maxStretch, grading, isotropic } = flags;
  const [minSize, maxSize, epsilon] = [flags.minSize, flags.maxSize, flags.epsilon].map((length) =>
    inModelUnits(length, points, cells),
  );
  return { tets, maxStretch, grading, isotropic, minSize, maxSize, epsilon };
}

/** Adds the shared flags, but for `--tets`. */
export function withBoundFlags(command: Command): Command {
  command
    .option('--min-size <length>', 'the shortest edge that is asked for', asFlag(parseLength))
    .option(
      '--max-size <length>',
      'the longest edge that is asked for (default for an error: 25%)',
      asFlag(parseLength),
    )
    .option(
      '--max-stretch <ratio>',
      'the most that lengths at one place may differ (default for an error: 1000)',
      finiteNumber,
    )
    .option(
      '--grading <slope>',
      'the share by which lengths may grow over one edge (default for an error: 1)',
      finiteNumber,
    )
    .option('--isotropic', 'use the shortest length at each place in all directions');
  return withEpsilonFlag(command);
}

async function adaptFile(path: string, flags: AdaptFlags, run: Run): Promise<void> {
  if (flags.metric === undefined && (flags.errorOf === undefined || flags.tets === undefined)) {
    throw new TetkitError('bad-option', 'give --metric SOURCE, or --error-of FIELD and --tets N');
  }
  checkOutput(flags.output, run);
  const input = await readInput(path, flags, run);
  const metric =
    flags.metric === undefined ? undefined : await loadMetric(flags.metric, input, run);
  const { errorOf, norm, maxTets, fixedBoundary, creaseAngle } = flags;
  const options = { metric, errorOf, norm, maxTets, fixedBoundary, creaseAngle };
  const { mesh, fit } = await run.stage('adapt', () =>
    adaptHybrid(input, { ...options, ...boundsOf(flags, input), ...run.task }),
  );
  await writeOutput(mesh, flags, run);
  run.finish(flags.json, describeCells(mesh, flags.output), describeFit(fit));
}

export function addAdapt(program: Command, run: Run): void {
  const command = program
    .command('adapt')
    .description('remesh to a metric, or to the error of a solution')
    .argument('<input>', 'a tet mesh, or one with boundary layers');
  withReadFlags(withWriteFlags(command))
    .addOption(new Option('--metric <source>', METRIC_HELP).conflicts(['errorOf', 'tets', 'norm']))
    .option('--error-of <field>', 'a point field whose error of interpolation is to be least')
    .option('--tets <count>', 'with --error-of: about how many tets to end with', positiveInteger)
    .option('--norm <p>', 'with --error-of: the Lp norm of the error (default: 2)', finiteNumber);
  withBoundaryFlags(withBoundFlags(command))
    .option('--max-tets <count>', 'refuse a finer metric (default: 10000000)', positiveInteger)
    .action((path: string, flags: AdaptFlags) => adaptFile(path, flags, run));
  addExamples(command, {
    'Put about 300 tets where the point field "pressure" needs them':
      'adapt tets.vtu --error-of pressure --tets 300 -o fitted.vtu',
  });
}
