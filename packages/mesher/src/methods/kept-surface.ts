import { TetkitError, type Surface } from '@tetkit/core';
import { fillSurface, type FillOptions } from '@tetkit/envelope';
import type { SurfaceReference } from '../audit/reference.js';
import { withPatches } from '../naming/name-made.js';
import type { MesherOptions } from '../options.js';
import type { Made } from './method.js';

/** Whether the options ask for any of the input's triangles to be kept. */
export function keepsTriangles({ keepSurface, keepPatches }: MesherOptions<1 | 2>): boolean {
  return Boolean(keepSurface) || Boolean(keepPatches?.length);
}

/** Throws `bad-option` if there are no surfaces whose triangles can be kept, or if the options disagree. */
export function requireKeepable(
  surfaces: Surface[] | undefined,
  { keepSurface, keepPatches }: MesherOptions<1 | 2>,
): void {
  if (keepSurface && keepPatches?.length) {
    throw new TetkitError(
      'bad-option',
      'keepSurface keeps every triangle, and keepPatches only some; give one of them',
    );
  }
  if (surfaces) return;
  throw new TetkitError(
    'bad-option',
    'only a surface has triangles to keep, not a field or an image',
  );
}

/** Each material is a part of the solid that the audit compares with. */
function solidOf(surface: Surface & { patches: Int32Array }): SurfaceReference['solid'] {
  return {
    surface: { points: surface.points, triangles: surface.triangles },
    partOf: surface.patches.map((material) => material - 1),
    partCount: surface.patches.reduce((a, b) => Math.max(a, b), 1),
    materialOf: (inside) => inside.lastIndexOf(true) + 1,
  };
}

/** Fills surfaces whose triangles stay. `resolved` has the options with their lengths in model units. */
export function fillKeptSurfaces(
  surfaces: Surface[],
  resolved: FillOptions,
  options: MesherOptions<1 | 2>,
): Made {
  const { size, epsilon, solids, ...mesh } = fillSurface(surfaces, resolved);
  // Rules name whole faces, since a kept triangle cannot be cut at a border. With no field, second-order faces stay flat.
  const made = withPatches({ mesh, size, guarantee: {}, isImproved: true }, options);
  const reference: SurfaceReference = {
    kind: 'surface',
    inputs: surfaces,
    solid: solidOf(solids),
    epsilon,
    hasInnerWalls: true,
  };
  return { ...made, reference };
}
