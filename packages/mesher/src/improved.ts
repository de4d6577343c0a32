import { boundingBox } from '@tetkit/core';
import { resolveLength } from '@tetkit/core/internal';
import { qualityReport } from '@tetkit/quality';
import { improve } from '@tetkit/remesh';
import type { Made } from './methods/method.js';
import { MESHER_DEFAULTS, type MesherOptions } from './options.js';

/** How many times as many tets improving may leave. A mesh that is being made has no count to keep to, only a size, so this is generous. */
const MAX_GROWTH = 1.5;

/** Raises a method's result to a least dihedral angle. Neither extreme angle gets worse, so its dihedral guarantee still holds. */
export function improved(made: Made, minDihedral: number, options: MesherOptions<1 | 2>): Made {
  const { notPositive, measures } = qualityReport(made.mesh, { measures: ['dihedral'] });
  const least = measures.dihedral.min;
  if (notPositive === 0 && least >= minDihedral) return made;
  const before = { mesh: made.mesh, reached: false, dihedral: [least] };
  const { onProgress, onWarning, signal } = options;
  const { field, pinned } = made;
  const epsilon = resolveLength(
    options.epsilon ?? made.epsilon ?? MESHER_DEFAULTS.epsilon,
    boundingBox(made.mesh.points),
  );
  const { mesh, reached, dihedral } = made.isImproved
    ? before
    : improve(made.mesh, {
        minDihedral,
        epsilon,
        field,
        pinned,
        maxVolume: options.maxVolume,
        maxGrowth: MAX_GROWTH,
        onProgress,
        // The audit tells of poor angles, and knows what in the shape forces them.
        onWarning: onWarning && ((found) => found.code !== 'poor-angles' && onWarning(found)),
        signal,
      });
  if (!reached) {
    const remedy = options.keepSurface
      ? 'the kept triangles limit it, and the default method remeshes them'
      : 'a smaller size or a larger epsilon may help';
    // Rounding to the nearest could show the target itself.
    const roundedDown = Math.floor(100 * dihedral[0]) / 100;
    onWarning?.({
      code: 'target-missed',
      message: `the least dihedral angle is ${roundedDown.toFixed(2)}°, not ${minDihedral}°; ${remedy}`,
    });
  }
  return { ...made, mesh, guarantee: { dihedral: made.guarantee.dihedral } };
}
