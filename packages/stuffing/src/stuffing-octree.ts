import type { FieldLike, Sampler } from '@tetkit/fields';
import type { Octree } from '@tetkit/octree';
import { runJob, type Job } from '@tetkit/workers';
import { fillBand } from './band.js';
import { octreeOfBand } from './fill-by-octree.js';
import type { StuffOptions } from './options.js';
import { program } from './program.js';
import { rulesOf } from './rules.js';
import { surveyBand } from './stuffing-job.js';

/**
 * The octree on which {@link stuff} builds a graded mesh with the same options. Its finest octants are the cubes
 * round the surface. Away from those, the mesh's tets are the ones that `backgroundGrid` of `@tetkit/octree` gives.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { stuffingOctree } from '@tetkit/stuffing';
 *
 * const { size, levels } = stuffingOctree(sphere(1), { size: 0.2 });
 * console.log(size, levels.length > 1); // 0.2 true
 * ```
 */
export function stuffingOctree(field: FieldLike, options: Omit<StuffOptions, 'graded'>): Octree {
  const settings = { ...options, graded: true, maxTets: rulesOf(options).maxTets };
  const band = surveyBand(field, settings);
  const job: Job<FieldLike, Sampler, Octree> = {
    setup: band.setup,
    *steps(scope) {
      const census = yield* band.steps(scope);
      return octreeOfBand(fillBand(census, settings).cubes, census.lattice, settings);
    },
  };
  return runJob(program, job, options);
}
