import { TetkitError } from '@tetkit/core';
import { requireChoice } from '@tetkit/core/internal';
import type { FieldLike, Sampler } from '@tetkit/fields';
import {
  placeLattice,
  sampleLatticeSteps,
  warpInPlace,
  type Placement,
} from '@tetkit/lattice/internal';
import { PRESETS, type Preset, type PresetName } from '@tetkit/stencils';
import type { Job, JobScope, Steps } from '@tetkit/workers';
import type { Census } from './count-tets.js';
import { fillUniform } from './fill-uniform.js';
import {
  STUFF_DEFAULTS,
  type QuadrupleZero,
  type StuffedMesh,
  type StuffOptions,
} from './options.js';
import { refuseHugeMesh, tetLimit } from './tet-limit.js';

const MAX_HALVINGS = 3;

/** Samples, cuts and warps the lattice, and decides which of its tets give output. */
function* survey(
  scope: JobScope<Sampler>,
  placement: Placement,
  preset: Preset,
  quadrupleZero: QuadrupleZero,
): Steps<Census> {
  const { allocate } = scope;
  const lattice = yield* sampleLatticeSteps(scope, placement);
  warpInPlace(lattice, preset);
  const census: Census = {
    lattice,
    quadrupleZero,
    dihedral: preset.doubleSided
      ? null
      : (preset.bounds.dihedral ?? PRESETS[STUFF_DEFAULTS.preset].bounds.dihedral),
    tetStarts: allocate(Int32Array, lattice.blocks.length / 3 + 1),
    keptZeros: allocate(Uint16Array, lattice.signs.length / 2),
    keptPoints: allocate(Uint8Array, lattice.signs.length),
    unresolved: allocate(Uint8Array, 1),
  };
  yield { kernel: 'countTets', count: lattice.sampledBlocks, input: census, stage: 'counting' };
  return census;
}

/** Isosurface stuffing (Labelle 2007, chapter 3) as a job for one thread or for the pool. */
export function stuffingJob(
  input: FieldLike,
  options: StuffOptions,
): Job<FieldLike, Sampler, StuffedMesh> {
  const name = requireChoice(
    'preset',
    options.preset ?? STUFF_DEFAULTS.preset,
    Object.keys(PRESETS) as PresetName[],
  );
  const preset = PRESETS[name];
  const quadrupleZero = requireChoice<QuadrupleZero>(
    'quadrupleZero',
    options.quadrupleZero ?? STUFF_DEFAULTS.quadrupleZero,
    ['heuristic', 'discard', 'keep', 'refine'],
  );
  if (quadrupleZero === 'keep' && !preset.doubleSided) {
    throw new TetkitError(
      'bad-option',
      `keeping every quadruple-zero tet needs a preset whose name starts with "double-", not ${name}`,
    );
  }
  const maxTets = tetLimit(options.maxTets ?? STUFF_DEFAULTS.maxTets);
  const { field, placement } = placeLattice(input, options);

  function* steps(scope: JobScope<Sampler>): Steps<StuffedMesh> {
    for (let halvings = 0, size = placement.size; ; halvings++, size /= 2) {
      refuseHugeMesh(scope.context, { ...placement, size }, maxTets);
      const census = yield* survey(scope, { ...placement, size }, preset, quadrupleZero);
      if (
        quadrupleZero === 'refine' &&
        (census.unresolved[0] || !census.lattice.signs.includes(-1))
      ) {
        if (halvings < MAX_HALVINGS) continue;
        const message = `the surface is not resolved even at size ${size}; it may have sharp edges, which no size resolves`;
        options.onWarning?.({ code: 'unresolved', message });
      }
      const mesh = yield* fillUniform(scope, census, maxTets);
      if (mesh.tets.length > 0) return { ...mesh, guarantee: preset.bounds, size };
      throw new TetkitError(
        'no-volume',
        `no tet fits inside the shape at size ${Number(size.toPrecision(3))}; use a smaller size, and check that the field is negative inside`,
      );
    }
  }
  return { setup: field, steps };
}
