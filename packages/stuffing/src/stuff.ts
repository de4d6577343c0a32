import type { WithLengths } from '@tetkit/core';
import { resolveLengths } from '@tetkit/core/internal';
import { fieldBounds, isPortable, type FieldLike, type Sampler } from '@tetkit/fields';
import { runJob, WorkerPool, type Job, type PoolOptions } from '@tetkit/workers';
import type { StuffedMesh, StuffedSurface, StuffOptions, SurfaceOptions } from './options.js';
import { program } from './program.js';
import { meshJob, surfaceJob } from './stuffing-job.js';

/**
 * Fills the inside of a field with tets whose angles are guaranteed, whatever the field. Every
 * boundary vertex lies on the surface; sharp edges are rounded off, and parts thinner than the size
 * may be lost.
 *
 * @example
 * ```ts
 * import { validate } from '@tetkit/core';
 * import { sphere } from '@tetkit/fields';
 * import { stuff } from '@tetkit/stuffing';
 *
 * const mesh = stuff(sphere(1), { size: 0.2 });
 * console.log(validate(mesh).valid, mesh.guarantee.dihedral); // true [ 9.3171, 161.6432 ]
 * ```
 */
export function stuff(field: FieldLike, givenOptions: WithLengths<StuffOptions>): StuffedMesh {
  const options = resolveLengths(givenOptions, () => givenOptions.bounds ?? fieldBounds(field));
  return runJob(program, meshJob(field, options), options);
}

/**
 * Just the boundary of what {@link stuff} would make: a closed triangulation of the zero set with
 * guaranteed plane angles (Labelle 2007, section 3.6). The `exposed` presets are made for it.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { stuffSurface } from '@tetkit/stuffing';
 *
 * const surface = stuffSurface(sphere(1), { size: 0.2, preset: 'min-exposed-ordered' });
 * console.log(surface.guarantee.exposedPlane); // [ 16.4299, 144.9032 ]
 * ```
 */
export function stuffSurface(
  field: FieldLike,
  givenOptions: WithLengths<SurfaceOptions>,
): StuffedSurface {
  const options = resolveLengths(givenOptions, () => givenOptions.bounds ?? fieldBounds(field));
  return runJob(program, surfaceJob(field, options), options);
}

let pool: WorkerPool<FieldLike, Sampler> | undefined;

/**
 * {@link stuff} on several threads, with the same bytes out. With more than one thread the arrays of
 * the mesh are in shared memory. A field that holds a callback stays on the calling thread.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { stuff, stuffAsync } from '@tetkit/stuffing';
 *
 * const mesh = await stuffAsync(sphere(1), { size: 0.2, threads: 2 });
 * console.log(mesh.tets.length === stuff(sphere(1), { size: 0.2 }).tets.length); // true
 * ```
 */
export async function stuffAsync(
  field: FieldLike,
  givenOptions: WithLengths<StuffOptions & PoolOptions>,
): Promise<StuffedMesh> {
  const options = resolveLengths(givenOptions, () => givenOptions.bounds ?? fieldBounds(field));
  return runOnPool(meshJob(field, options), options);
}

/**
 * {@link stuffSurface} on several threads, with the same bytes out.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { stuffSurfaceAsync } from '@tetkit/stuffing';
 *
 * const { points } = await stuffSurfaceAsync(sphere(1), { size: 0.2, threads: 2 });
 * console.log(Math.hypot(points[0], points[1], points[2]).toFixed(3)); // 1.000
 * ```
 */
export async function stuffSurfaceAsync(
  field: FieldLike,
  givenOptions: WithLengths<SurfaceOptions & PoolOptions>,
): Promise<StuffedSurface> {
  const options = resolveLengths(givenOptions, () => givenOptions.bounds ?? fieldBounds(field));
  return runOnPool(surfaceJob(field, options), options);
}

function runOnPool<Result>(
  job: Job<FieldLike, Sampler, Result>,
  options: PoolOptions,
): Promise<Result> {
  pool ??= new WorkerPool(program, {
    base: import.meta.url,
    path: './worker.js',
    startInBrowser: () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
  });
  return pool.run(job, isPortable(job.setup) ? options : { ...options, threads: 1 });
}
