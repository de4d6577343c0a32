import { CellType, cellShape, TetkitError, type HybridMesh, type Warning } from '@tetkit/core';
import { toFirstOrder } from '@tetkit/core/internal';
import { solutionMesh, type DiscreteField } from '@tetkit/fem';
import { adaptHybrid } from '@tetkit/remesh';
import type { Command } from 'commander';
import { inModelUnits, positiveInteger } from '../flags.js';
import { describeFit } from '../load-metric.js';
import type { Run, Summary } from '../run.js';
import { boundsOf, withBoundFlags, type BoundFlags } from './adapt.js';

export interface AdaptLoopFlags extends BoundFlags {
  adapt?: number;
}

/** Warnings that are about one pass's mesh, and that the next pass outdates. */
const PASSING = ['metric-missed', 'tets-missed'];

/** Adds `--adapt` and the flags that bound it. A periodic cell has one solution for each axis, so they are not for that. */
export function withAdaptFlags(command: Command): Command {
  const earlier = command.options.length;
  command
    .option(
      '--adapt <passes>',
      'solve and adapt the mesh so many times before the last solve',
      positiveInteger,
    )
    .option(
      '--tets <count>',
      'with --adapt: about how many tets to end with (default: as many as are given)',
      positiveInteger,
    );
  for (const option of withBoundFlags(command).options.slice(earlier)) option.conflicts('periodic');
  return command;
}

function countTets({ cellTypes }: HybridMesh): number {
  return cellTypes.filter((type) => cellShape(type).linearType === CellType.tet).length;
}

/** The mesh that `--adapt` asks for, with the summary of its last pass; without the flag, the mesh as it is. */
export async function adaptToSolution(
  input: HybridMesh,
  flags: AdaptLoopFlags,
  run: Run,
  solveOn: (mesh: HybridMesh) => DiscreteField,
): Promise<{ mesh: HybridMesh; summaries: Summary[] }> {
  const { adapt: passes } = flags;
  const bounds = boundsOf(flags, input);
  if (passes === undefined) {
    if (Object.values(bounds).every((value) => value === undefined)) {
      return { mesh: input, summaries: [] };
    }
    throw new TetkitError('bad-option', 'the flags that size a mesh need --adapt PASSES');
  }
  // Each pass holds the boundary to that of the pass before, so they share the tolerance.
  const epsilon = (bounds.epsilon ?? inModelUnits('0.1%', input.points, input.cells) ?? 0) / passes;
  const options = { ...bounds, ...run.task, epsilon, tets: bounds.tets ?? countTets(input) };
  let mesh = toFirstOrder(input, run.task);
  let summaries: Summary[] = [];
  for (let pass = 1; pass <= passes; pass++) {
    const current = mesh;
    const u = await run.stage('solve', () => solveOn(current));
    const [errorOf] = solutionMesh({ u }, { subdivide: 0 }).pointData ?? [];
    const onWarning = (warning: Warning): void => {
      if (pass === passes || !PASSING.includes(warning.code)) run.warn(warning);
    };
    const adapted = await run.stage('adapt', () =>
      adaptHybrid(current, { ...options, errorOf, onWarning }),
    );
    mesh = adapted.mesh;
    summaries = [describeFit(adapted.fit)];
  }
  return { mesh, summaries };
}
