import type { Warning } from '@tetkit/core';
import { InvalidArgumentError } from 'commander';
import type { Host } from '../host.js';

/** One of some processes that share a job, from 0. */
export interface Rank {
  index: number;
  count: number;
  /** Set if the rank is that of a Slurm batch script, which runs once however many tasks the job has. */
  isScript?: true;
}

/** The variables of each launcher. MPI comes first, since mpirun within a Slurm job inherits Slurm's. */
const LAUNCHERS = [
  ['OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_SIZE'],
  ['PMI_RANK', 'PMI_SIZE'],
  ['SLURM_PROCID', 'SLURM_STEP_NUM_TASKS'],
  ['SLURM_PROCID', 'SLURM_NTASKS'],
];
/** More than any launcher starts; the index lists every piece, so a slip must not make it huge. */
const MAX_COUNT = 1e6;

/** The variables in which a launcher has set the rank and the count. */
function launchersNames(env: Host['env']): string[] {
  const names = LAUNCHERS.find((pair) => pair.every((name) => env[name]));
  if (!names) {
    throw new InvalidArgumentError(
      'No launcher has set a rank; start it with mpirun or srun, or give I/N.',
    );
  }
  return names;
}

/** Reads `I/N`, or for `auto` the launcher's variables. */
export function parseRank(text: string, env: Host['env']): Rank {
  const names = text === 'auto' ? launchersNames(env) : undefined;
  const given = names?.map((name) => env[name]).join('/') ?? text;
  const [index, count] = /^(\d+)\/(\d+)$/.exec(given)?.slice(1).map(Number) ?? [];
  // Only srun starts a step. The script itself has rank 0, and the count of the whole job.
  const hasNoStep = names?.includes('SLURM_NTASKS') && !env.SLURM_STEP_ID && !env.SLURM_STEPID;
  const isScript = hasNoStep && index === 0 && count > 1;
  if (index < count && count <= MAX_COUNT) return { index, count, ...(isScript && { isScript }) };
  throw new InvalidArgumentError(
    `It must be auto, or I/N with I from 0 to N-1 and N up to a million, not ${given}.`,
  );
}

/** The warning for a rank whose fellows nothing has started. */
export function missingRanks(rank: Rank | undefined): Warning | undefined {
  if (!rank?.isScript) return undefined;
  return {
    code: 'no-launcher',
    message: `only piece 0 of ${rank.count} is made, since this Slurm job has ${rank.count} tasks but the command was not started by srun; put srun before it, or leave out --piece to do all the work in one process`,
  };
}
