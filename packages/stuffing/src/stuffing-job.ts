/* Isosurface stuffing (Labelle 2007, chapter 3) as jobs for one thread or for the pool. */
import { TetkitError, type WarningOptions } from '@tetkit/core';
import type { FieldLike, Sampler } from '@tetkit/fields';
import { placeLattice, sampleLatticeSteps, type Placement } from '@tetkit/lattice/internal';
import type { Job, JobScope, Steps } from '@tetkit/workers';
import { countWarped } from './census.js';
import type { Census } from './count-tets.js';
import { exposedTriangles } from './exposed-triangles.js';
import { fillByOctree } from './fill-by-octree.js';
import { fillUniform } from './fill-uniform.js';
import type { StuffedMesh, StuffedSurface, StuffOptions, SurfaceOptions } from './options.js';
import { rulesOf, type Rules } from './rules.js';
import { limitArea, limitBox, limitVolume } from './tet-limit.js';

/** `refine` gives up after this many halvings. Each costs up to eight times the tets, and no number of them resolves a sharp edge. */
const MAX_HALVINGS = 3;

/**
 * Steps 1 to 3 of section 3.1: sample, cut and warp; then count the tets. `placeAt` gives the
 * placement for a size, or throws if that would clearly pass the tet limit.
 */
function* survey(
  scope: JobScope<Sampler>,
  placeAt: (size: number) => Placement,
  rules: Rules,
  options: WarningOptions & { size: number },
): Steps<Census> {
  for (let halvings = 0; ; halvings++) {
    const size = options.size / (1 << halvings);
    const placement = placeAt(size);
    const lattice = yield* sampleLatticeSteps(scope, placement);
    const census = yield* countWarped(scope, lattice, rules, placement);
    const isEmpty = census.tetStarts.every((count) => count === 0);
    if (rules.quadrupleZero === 'refine' && (census.unresolved[0] || isEmpty)) {
      if (halvings < MAX_HALVINGS) continue;
      const message = `the surface is not resolved even at size ${size}; it may have sharp edges, which no size resolves`;
      options.onWarning?.({ code: 'unresolved', message });
    }
    if (!isEmpty) return census;
    throw new TetkitError(
      'no-volume',
      `no tet fits inside the shape at size ${Number(size.toPrecision(3))}; use a smaller size, and check that the field is negative inside`,
    );
  }
}

export function meshJob(
  input: FieldLike,
  options: StuffOptions,
): Job<FieldLike, Sampler, StuffedMesh> {
  const rules = rulesOf(options);
  const { preset, maxTets } = rules;
  const { field, placement } = placeLattice(input, options);
  // An octree fills all but the band round the surface, so the lattice is needed only there.
  const usesOctree = Boolean(options.graded || options.bothSides);

  function placeAt(sampler: Sampler, size: number): Placement {
    const sized = { ...placement, size, bandOnly: usesOctree };
    if (options.graded) return limitArea(sized, maxTets);
    if (options.bothSides) return limitBox(sized, options.bounds ?? placement.bounds, maxTets);
    return limitVolume(sampler, sized, maxTets);
  }

  return {
    setup: field,
    *steps(scope) {
      const sampler = scope.context;
      const census = yield* survey(scope, (size) => placeAt(sampler, size), rules, options);
      const promised = { guarantee: preset.bounds, size: census.lattice.size };
      if (usesOctree) {
        return { ...fillByOctree(sampler, census, { ...options, maxTets }), ...promised };
      }
      const { mesh } = yield* fillUniform(scope, census, maxTets, options.markSurface);
      return { ...mesh, ...promised };
    },
  };
}

export function surfaceJob(
  input: FieldLike,
  options: SurfaceOptions,
): Job<FieldLike, Sampler, StuffedSurface> {
  const rules = rulesOf(options);
  const { field, placement } = placeLattice(input, options);
  const placeAt = (size: number): Placement =>
    limitArea({ ...placement, size, bandOnly: true }, rules.maxTets);
  return {
    setup: field,
    *steps(scope) {
      const census = yield* survey(scope, placeAt, rules, options);
      const surface = exposedTriangles(census, options);
      return { ...surface, guarantee: rules.preset.bounds, size: census.lattice.size };
    },
  };
}

/** The survey of a graded mesh, and nothing after it. */
export function surveyBand(
  input: FieldLike,
  options: StuffOptions,
): Job<FieldLike, Sampler, Census> {
  const rules = rulesOf(options);
  const { field, placement } = placeLattice(input, options);
  const placeAt = (size: number): Placement =>
    limitArea({ ...placement, size, bandOnly: true }, rules.maxTets);
  return { setup: field, steps: (scope) => survey(scope, placeAt, rules, options) };
}
