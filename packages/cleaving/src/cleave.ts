import type { TetMesh, WithLengths } from '@tetkit/core';
import { boxOfImage, requireRoom, resolveLengths, voxelVolume } from '@tetkit/core/internal';
import type { Indicators, IndicatorSampler } from '@tetkit/fields';
import { MaterialMesher } from '@tetkit/fields/internal';
import { runJob, WorkerPool, type Job, type PoolOptions } from '@tetkit/workers';
import { makeBackground, makeGrid } from './background.js';
import { meshBlocks } from './blocks.js';
import { cleaveBackground } from './cleave-background.js';
import { LEAST_ANGLE } from './cleaver.js';
import { TETS_PER_CUBE } from './grid.js';
import { mend } from './mend.js';
import { program } from './program.js';
import { sizeFor, type SizeOptions } from './sizes.js';
import { SmallLabels } from './small-labels.js';

/** Options of {@link cleave}. `size` is the width of the finest cube, but for those that `sizing` halves. By default it is two voxels, and one round a small label that needs that to keep its volume. */
export interface CleaveOptions extends SizeOptions {
  /** Take the voxels as blocks, and not as samples of a smooth shape: interfaces are exactly their faces, with every edge and corner. Default: false. */
  sharp?: boolean;
  /** Edit the tets round the few that have an angle under 12° or over 168°, until they have none. It may move an interface there by a part of a cube. Default: true. */
  mend?: boolean;
}

/** The result of {@link cleave}. */
export interface CleavedMesh extends TetMesh {
  /** The size that was used. */
  size: number;
  /** The range of its dihedral angles, in degrees; absent with `sharp`, or if the image's box is so flat or skewed that the lattice itself is outside it. */
  guarantee: { dihedral?: readonly [number, number] };
}

let pool: WorkerPool<Indicators, IndicatorSampler> | undefined;

function cleavingJob(
  indicators: Indicators,
  options: CleaveOptions,
): Job<Indicators, IndicatorSampler, CleavedMesh> {
  const size = sizeFor(indicators, options);
  requireRoom(indicators, size, TETS_PER_CUBE, options);
  return {
    setup: indicators,
    *steps(scope) {
      const materials = new MaterialMesher(indicators, size, options);
      const { skipped } = materials;
      if (options.sharp) {
        const blocks = meshBlocks(indicators, size, skipped, options);
        return { ...materials.finish(blocks), size, guarantee: {} };
      }
      const grid = makeGrid(indicators, size, options);
      const small = new SmallLabels(materials, grid, options);
      const mayRefine = options.size === undefined && grid.level === 0;
      const background = makeBackground(indicators, mayRefine ? small.refine() : grid);
      // A draft whose volumes are off changes the sampler's bias, and the grid is cleaved again.
      for (;;) {
        small.fit();
        const { cleaver, holds } = yield* cleaveBackground(
          background,
          materials.sampler,
          scope,
          options,
        );
        const draft = cleaver.emit(skipped);
        const inVoxels = materials.volumesOf(draft);
        if (!materials.accepts(inVoxels)) continue;
        materials.closePinches(draft);
        if (options.mend !== false) {
          const { sizing, maxVolume } = options;
          const volumes = inVoxels.map((count) => count * Math.abs(voxelVolume(indicators)));
          mend(draft, { indicators, skipped, size, volumes, sizing, maxVolume }, options);
        }
        return {
          ...materials.finish(draft),
          size,
          guarantee: holds ? { dihedral: [LEAST_ANGLE, 180 - LEAST_ANGLE] } : {},
        };
      }
    },
  };
}

/**
 * Meshes all materials of an image by lattice cleaving (Bronson, Levine and Whitaker 2012). They fit together
 * face to face, keep their labels, and are closed flat at the image's border. Interfaces come as patches.
 *
 * @example
 * ```ts
 * import { cleave } from '@tetkit/cleaving';
 * import { fromLabels } from '@tetkit/fields';
 *
 * // 4³ voxels: label 1 below, and label 2 above.
 * const values = new Uint8Array(64).fill(1).fill(2, 32);
 * const image = { values, shape: [4, 4, 4] as const, affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
 * const mesh = cleave(fromLabels(image), { size: 2 });
 * console.log([...new Set(mesh.materials)].sort()); // [ 1, 2 ]
 * ```
 */
export function cleave(
  indicators: Indicators,
  givenOptions: WithLengths<CleaveOptions> = {},
): CleavedMesh {
  const options = resolveLengths(givenOptions, () => boxOfImage(indicators));
  return runJob(program, cleavingJob(indicators, options), options);
}

/** {@link cleave} on this thread and the pool's. */
export async function cleaveOnPool(
  indicators: Indicators,
  givenOptions: WithLengths<CleaveOptions & PoolOptions>,
): Promise<CleavedMesh> {
  const options = resolveLengths(givenOptions, () => boxOfImage(indicators));
  pool ??= new WorkerPool(program, {
    base: import.meta.url,
    path: './worker.js',
    startInBrowser: () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
  });
  return pool.run(cleavingJob(indicators, options), options);
}
