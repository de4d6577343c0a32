import type { FieldLike } from '@tetkit/fields';
import type { Octree } from '@tetkit/octree';
import { runJob } from '@tetkit/workers';
import { fillBand } from './band.js';
import { octreeOfBand } from './fill-by-octree.js';
import type { StuffOptions } from './options.js';
import { program } from './program.js';
import { bandJob } from './stuffing-job.js';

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
  const job = bandJob(field, options, function* (engine, census, { maxTets }) {
    const { lattice } = census;
    const settings = { ...options, graded: true, maxTets };
    const band = yield* fillBand(engine, census, settings);
    const { levels } = yield* octreeOfBand(engine, band, lattice, settings);
    return {
      origin: lattice.origin,
      size: lattice.size,
      levels: levels.map((octants) => octants.slice()),
    };
  });
  return runJob(program, job, options);
}
