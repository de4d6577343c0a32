import type { TetMesh } from '@tetkit/core';
import { requirePositive } from '@tetkit/core/internal';
import type { Indicators, MaterialOptions } from '@tetkit/fields';
import {
  MaterialMesher,
  requireRoom,
  spacingOf,
  voxelLength,
  type IndicatorSampler,
} from '@tetkit/fields/internal';
import {
  runJob,
  WorkerPool,
  type Job,
  type JobScope,
  type PoolOptions,
  type Steps,
} from '@tetkit/workers';
import { makeBackground, type Background } from './background.js';
import { Cleaver, LEAST_ANGLE } from './cleaver.js';
import { InterfacePoints, listInterfacePoints } from './interface-points.js';
import { CHUNK, program, type Shared } from './program.js';

/** Options of {@link cleave}. `size` is the width of the finest cube, and two voxels by default. */
export interface CleaveOptions extends MaterialOptions {
  /** Let tets grow away from the interfaces. Default: false. */
  graded?: boolean;
}

/** The result of {@link cleave}. */
export interface CleavedMesh extends TetMesh {
  /** The size that was used. */
  size: number;
  /** The range of its dihedral angles, in degrees; absent only if the image's box is so flat or skewed that the lattice itself is outside it. */
  guarantee: { dihedral?: readonly [number, number] };
}

const DEFAULT_VOXELS = 2,
  TETS_PER_CUBE = 16;

let pool: WorkerPool<Indicators, IndicatorSampler> | undefined;

function* findInterfacePoints(
  { homes, tets, lattice }: Background,
  sampler: IndicatorSampler,
  { allocate }: JobScope<IndicatorSampler>,
): Steps<InterfacePoints> {
  const vertices = allocate(Float64Array, homes.length),
    materials = allocate(Uint16Array, homes.length / 3),
    { bias } = sampler;
  vertices.set(homes);
  yield {
    kernel: 'label',
    stage: 'sampling',
    count: Math.ceil(materials.length / CHUNK),
    input: { vertices, materials, bias },
  };
  const listed = listInterfacePoints(tets, materials),
    { length } = listed.simplices;
  const input: Shared = {
    vertices,
    materials,
    bias,
    simplices: allocate(Int32Array, length),
    weights: allocate(Float64Array, length),
  };
  input.simplices.set(listed.simplices);
  yield { kernel: 'locate', stage: 'finding cuts', count: Math.ceil(length / 4 / CHUNK), input };
  return new InterfacePoints(input, sampler, listed.table, lattice);
}

function cleavingJob(
  indicators: Indicators,
  options: CleaveOptions,
): Job<Indicators, IndicatorSampler, CleavedMesh> {
  const thinnest = Math.min(
    ...spacingOf(indicators).map((spacing, axis) => spacing * indicators.shape[axis]),
  );
  // Cubes are fitted to the box, and would be flattened by a side that is shorter than they are.
  const size = Math.min(
    thinnest,
    requirePositive('size', options.size ?? DEFAULT_VOXELS * voxelLength(indicators)),
  );
  requireRoom(indicators, size, TETS_PER_CUBE, options);
  return {
    setup: indicators,
    *steps(scope) {
      const background = makeBackground(indicators, size, options.graded === true),
        materials = new MaterialMesher(indicators, size, options);
      for (;;) {
        const cleaver = new Cleaver(
          background,
          materials.sampler,
          yield* findInterfacePoints(background, materials.sampler, scope),
        );
        const holds = cleaver.ease(options),
          draft = cleaver.emit(materials.skipped);
        if (materials.accepts(draft))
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
 * const mesh = cleave(fromLabels(image), { size: 2, graded: true });
 * ```
 */
export function cleave(indicators: Indicators, options: CleaveOptions = {}): CleavedMesh {
  return runJob(program, cleavingJob(indicators, options), options);
}

/** {@link cleave} on several threads, with the same bytes out. */
export async function cleaveAsync(
  indicators: Indicators,
  options: CleaveOptions & PoolOptions = {},
): Promise<CleavedMesh> {
  pool ??= new WorkerPool(program, {
    base: import.meta.url,
    path: './worker.js',
    startInBrowser: () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
  });
  return pool.run(cleavingJob(indicators, options), options);
}
