import type { TetMesh } from '@tetkit/core';
import { requirePositive } from '@tetkit/core/internal';
import type { Indicators, MaterialOptions } from '@tetkit/fields';
import { meshMaterials, requireRoom, spacingOf, voxelLength } from '@tetkit/fields/internal';
import { makeBackground } from './background.js';
import { Cleaver, LEAST_ANGLE } from './cleaver.js';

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
  const thinnest = Math.min(
    ...spacingOf(indicators).map((spacing, axis) => spacing * indicators.shape[axis]),
  );
  // Cubes are fitted to the box, and would be flattened by a side that is shorter than they are.
  const size = Math.min(
    thinnest,
    requirePositive('size', options.size ?? DEFAULT_VOXELS * voxelLength(indicators)),
  );
  requireRoom(indicators, size, TETS_PER_CUBE, options);
  const background = makeBackground(indicators, size, options.graded === true),
    skipped = options.background ? -1 : indicators.labels.indexOf(0);
  let holds = true;
  const mesh = meshMaterials(indicators, size, options, (sampler) => {
    const cleaver = new Cleaver(background, sampler, options);
    holds = cleaver.ease(options);
    return cleaver.emit(skipped);
  });
  return { ...mesh, size, guarantee: holds ? { dihedral: [LEAST_ANGLE, 180 - LEAST_ANGLE] } : {} };
}
