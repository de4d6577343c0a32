import { isPortable, type FieldLike, type Sampler } from '@tetkit/fields';
import { runJob, WorkerPool, type PoolOptions } from '@tetkit/workers';
import type { StuffedMesh, StuffOptions } from './options.js';
import { program } from './program.js';
import { stuffingJob } from './stuffing-job.js';

/**
 * Fills the inside of a field with tets whose angles are guaranteed, whatever the field. Every
 * boundary vertex lies on the surface; sharp edges are rounded off, and parts thinner than the size
 * may be lost.
 *
 * @example
 * ```ts
 * const mesh = stuff(sphere(1), { size: 0.1 });
 * ```
 */
export function stuff(field: FieldLike, options: StuffOptions): StuffedMesh {
  return runJob(program, stuffingJob(field, options), options);
}

let pool: WorkerPool<FieldLike, Sampler> | undefined;

/**
 * {@link stuff} on several threads, with the same bytes out. With more than one thread the arrays of
 * the mesh are in shared memory. A field that holds a callback stays on the calling thread.
 */
export async function stuffAsync(
  field: FieldLike,
  options: StuffOptions & PoolOptions,
): Promise<StuffedMesh> {
  pool ??= new WorkerPool(program, {
    base: import.meta.url,
    path: './worker.js',
    startInBrowser: () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
  });
  const job = stuffingJob(field, options);
  return pool.run(job, isPortable(field) ? options : { ...options, threads: 1 });
}
