import { InvalidArgumentError } from 'commander';
import type { Host } from '../host.js';

/** One of some processes that share a job, from 0. */
export interface Rank {
  index: number;
  count: number;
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

/** The rank that a launcher has set, as `I/N`. */
function launchersRank(env: Host['env']): string {
  const names = LAUNCHERS.find((pair) => pair.every((name) => env[name]));
  if (!names) {
    throw new InvalidArgumentError(
      'No launcher has set a rank; start it with mpirun or srun, or give I/N.',
    );
  }
  return names.map((name) => env[name]).join('/');
}

/** Reads `I/N`, or for `auto` the launcher's variables. */
export function parseRank(text: string, env: Host['env']): Rank {
  const given = text === 'auto' ? launchersRank(env) : text;
  const [index, count] = /^(\d+)\/(\d+)$/.exec(given)?.slice(1).map(Number) ?? [];
  if (index < count && count <= MAX_COUNT) return { index, count };
  throw new InvalidArgumentError(
    `It must be auto, or I/N with I from 0 to N-1 and N up to a million, not ${given}.`,
  );
}
