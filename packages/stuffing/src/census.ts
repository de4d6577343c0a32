import { TetkitError } from '@tetkit/core';
import { requireChoice } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { Lattice } from '@tetkit/lattice';
import { warpInPlace } from '@tetkit/lattice/internal';
import { PRESETS, type Preset, type PresetName } from '@tetkit/stencils';
import type { JobScope, Steps } from '@tetkit/workers';
import type { Census } from './count-tets.js';
import { STUFF_DEFAULTS, type QuadrupleZero, type StuffOptions } from './options.js';
import { tetLimit } from './tet-limit.js';

/** The options that decide which tets there are, checked. */
export interface Rules {
  preset: Preset;
  quadrupleZero: QuadrupleZero;
  maxTets: number;
}

function choosePreset(options: StuffOptions, quadrupleZero: QuadrupleZero): Preset {
  const needsDouble = options.bothSides
    ? 'meshing both sides'
    : quadrupleZero === 'keep' && 'keeping every quadruple-zero tet';
  const name = options.preset ?? (needsDouble ? 'double-min-dihedral' : STUFF_DEFAULTS.preset);
  const preset = PRESETS[requireChoice('preset', name, Object.keys(PRESETS) as PresetName[])];
  if (!needsDouble || preset.doubleSided) return preset;
  throw new TetkitError(
    'bad-option',
    `${needsDouble} needs a preset whose name starts with "double-", not ${name}`,
  );
}

export function rulesOf(options: StuffOptions): Rules {
  const quadrupleZero = requireChoice<QuadrupleZero>(
    'quadrupleZero',
    options.quadrupleZero ?? STUFF_DEFAULTS.quadrupleZero,
    ['heuristic', 'discard', 'keep', 'refine'],
  );
  const preset = choosePreset(options, quadrupleZero);
  return { preset, quadrupleZero, maxTets: tetLimit(options.maxTets ?? STUFF_DEFAULTS.maxTets) };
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
    dihedral: preset.doubleSided
      ? null
      : (preset.bounds.dihedral ?? PRESETS[STUFF_DEFAULTS.preset].bounds.dihedral),
    tetStarts: allocate(Int32Array, lattice.blocks.length / 3 + 1),
    keptZeros: allocate(Uint16Array, lattice.signs.length / 2),
    keptPoints: allocate(Uint8Array, lattice.signs.length),
    band: bandOnly ? allocate(Uint16Array, lattice.signs.length / 2) : undefined,
    unresolved: allocate(Uint8Array, 1),
  };
  yield { kernel: 'countTets', count: lattice.sampledBlocks, input: census, stage: 'counting' };
  return census;
}
