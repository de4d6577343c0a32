import type { Engine } from '@tetkit/core/internal';
import type { Lattice } from '@tetkit/lattice';
import { warpInPlace } from '@tetkit/lattice/internal';
import { PRESETS, type AngleRange, type Preset } from '@tetkit/stencils';
import type { Steps } from '@tetkit/workers';
import type { Counting } from './count-tets.js';
import { cubeTables } from './cube-tables.js';
import { STUFF_DEFAULTS } from './options.js';
import type { Census } from './portable/cube.js';
import type { Rules } from './rules.js';
import { PAYING_MS } from './scope.js';

/** The angles that a tet with four zeros must be checked for. A preset without dihedral bounds borrows the default's. */
function requiredAngles(preset: Preset): AngleRange | null {
  if (preset.doubleSided) return null;
  return preset.bounds.dihedral ?? PRESETS[STUFF_DEFAULTS.preset].bounds.dihedral;
}

/** Warps a lattice, and decides which of its tets give output. */
export function* countWarped(
  engine: Engine,
  lattice: Lattice,
  { preset, quadrupleZero }: Rules,
  { bandOnly, bothSides, wanted }: Pick<Census, 'wanted' | 'bothSides'> & { bandOnly?: boolean },
): Steps<Census> {
  const { allocate } = engine;
  yield* warpInPlace(engine, lattice, preset);
  const census: Census = {
    lattice,
    tables: cubeTables(),
    wanted,
    bothSides,
    tetStarts: allocate(Int32Array, lattice.blocks.length / 3 + 1),
    keptZeros: allocate(Uint16Array, lattice.signs.length / 2),
    keptPoints: allocate(Uint8Array, lattice.signs.length),
    band: bandOnly ? allocate(Uint16Array, lattice.signs.length / 2) : undefined,
    unresolved: allocate(Uint8Array, 1),
  };
  const input: Counting = { census, quadrupleZero, dihedral: requiredAngles(preset) };
  yield {
    kernel: 'countTets',
    count: lattice.sampledBlocks,
    input,
    stage: 'counting',
    leastMs: PAYING_MS,
  };
  return census;
}
