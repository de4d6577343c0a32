import { cleave } from '@tetkit/cleaving';
import type { Surface } from '@tetkit/core';
import type { Indicators } from '@tetkit/fields';
import { withPatches } from '../naming/name-made.js';
import type { MesherOptions } from '../options.js';

/** Whether a name is that of a patch which the options make. */
export function isRuleName({ patches = [] }: MesherOptions<1 | 2>, name: string): boolean {
  return patches.some((rule) => rule.name === name);
}

/** The faces of a quick mesh of an image, with the patches that the options make. Voxels could not say where those are, since a rule may ask for normals. */
export function draftedPatches(
  image: Indicators,
  size: number | undefined,
  options: MesherOptions<1 | 2>,
): Surface {
  const { background, sharp, maxTets, signal } = options;
  const quick = { graded: true, keepVolumes: false, mend: false };
  const draft = cleave(image, { size, background, sharp, maxTets, signal, ...quick });
  const made = { mesh: draft, size: draft.size, guarantee: {} };
  const { mesh } = withPatches(made, { ...options, onWarning: undefined });
  return { points: mesh.points, triangles: new Int32Array(0), ...mesh.boundary };
}
