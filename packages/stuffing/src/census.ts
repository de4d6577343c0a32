import type { Sampler } from '@tetkit/fields';
import type { Lattice } from '@tetkit/lattice';
import { warpInPlace } from '@tetkit/lattice/internal';
import { PRESETS, type AngleRange, type Preset } from '@tetkit/stencils';
import type { JobScope, Steps } from '@tetkit/workers';
import type { Census } from './count-tets.js';
import { STUFF_DEFAULTS } from './options.js';
import type { Rules } from './rules.js';

/** The angles that a tet with four zeros must be checked for. A preset without dihedral bounds borrows the default's. */
function requiredAngles(preset: Preset): AngleRange | null {
  if (preset.doubleSided) return null;
  return preset.bounds.dihedral ?? PRESETS[STUFF_DEFAULTS.preset].bounds.dihedral;
}

/** Warps a lattice, and decides which of its tets give output. */
export function* countWarped(
  { allocate }: JobScope<Sampler>,
  lattice: Lattice,
  { preset, quadrupleZero }: Rules,
  { bandOnly, wanted }: { bandOnly?: boolean; wanted?: Uint8Array },
): Steps<Census> {
  warpInPlace(lattice, preset);
  const census: Census = {
    lattice,
    quadrupleZero,
    wanted,
    dihedral: requiredAngles(preset),
    tetStarts: allocate(Int32Array, lattice.blocks.length / 3 + 1),
    keptZeros: allocate(Uint16Array, lattice.signs.length / 2),
    keptPoints: allocate(Uint8Array, lattice.signs.length),
    band: bandOnly ? allocate(Uint16Array, lattice.signs.length / 2) : undefined,
    unresolved: allocate(Uint8Array, 1),
  };
  yield { kernel: 'countTets', count: lattice.sampledBlocks, input: census, stage: 'counting' };
  return census;
}
