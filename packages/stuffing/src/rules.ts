import { TetkitError } from '@tetkit/core';
import { requireChoice, requirePositive } from '@tetkit/core/internal';
import { PRESETS, type Preset, type PresetName } from '@tetkit/stencils';
import { STUFF_DEFAULTS, type QuadrupleZero, type StuffOptions } from './options.js';

/** Half-face numbers, four to a tet, must fit 31 bits. */
const HARD_MAX_TETS = 2 ** 29 - 1;

/** The options that decide which tets there are, checked. */
export interface Rules {
  preset: Preset;
  quadrupleZero: QuadrupleZero;
  maxTets: number;
}

/** What in the request needs bounds that cover tets with four warped vertices, if anything does. */
function reasonForDouble(options: StuffOptions, quadrupleZero: QuadrupleZero): string | undefined {
  if (options.bothSides) return 'meshing both sides';
  return quadrupleZero === 'keep' ? 'keeping every quadruple-zero tet' : undefined;
}

function choosePreset(options: StuffOptions, quadrupleZero: QuadrupleZero): Preset {
  const reason = reasonForDouble(options, quadrupleZero);
  const name = options.preset ?? (reason ? 'double-min-dihedral' : STUFF_DEFAULTS.preset);
  const preset = PRESETS[requireChoice('preset', name, Object.keys(PRESETS) as PresetName[])];
  if (!reason || preset.doubleSided) return preset;
  throw new TetkitError(
    'bad-option',
    `${reason} needs a preset whose name starts with "double-", not ${name}`,
  );
}

export function rulesOf(options: StuffOptions): Rules {
  const quadrupleZero = requireChoice<QuadrupleZero>(
    'quadrupleZero',
    options.quadrupleZero ?? STUFF_DEFAULTS.quadrupleZero,
    ['heuristic', 'discard', 'keep', 'refine'],
  );
  const preset = choosePreset(options, quadrupleZero);
  const maxTets = requirePositive('maxTets', options.maxTets ?? STUFF_DEFAULTS.maxTets);
  return { preset, quadrupleZero, maxTets: Math.min(maxTets, HARD_MAX_TETS) };
}
